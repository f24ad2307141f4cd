import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import type { Model } from '../../../model/model.ts';
import { addArcs, arriving, leaving } from '../../../planning/sequences/walks.ts';
import { range } from '../../../support/arrays.ts';
import { type Line, type Plant, shiftsPerDay } from './plant.ts';

/** One product on one line, over all days. */
interface Total {
  product: number;
  /** Its filling periods. */
  count: number;
  /** The same by staffed shift. */
  periods: number[];
  made: Term[];
}

/** By line: for how many periods it fills each product. */
export type Allotment = { product: number; periods: number }[][];

export interface TotalsModel {
  model: Model;
  allotmentAt(values: Float64Array): Allotment;
}

/**
 * A relaxation for given shifts, which counts periods and changeovers without placing them in time. Any plan gives a
 * solution that costs no more: it only leaves out the changeovers that do not lie between two filling periods.
 */
export function totalsModel(plant: Plant, shifts: number[]): TotalsModel {
  const builder = new ModelBuilder();
  const shortages = plant.products.map(({ shortageCost }) => builder.continuous({ cost: shortageCost }));
  const byLine = addTotals(builder, plant, shifts, shortages);
  return {
    model: builder.build(),
    allotmentAt: (values) =>
      byLine.map((totals) => totals.map(({ product, count }) => ({ product, periods: Math.round(values[count]) }))),
  };
}

/** `shortages` are columns by product. Returns the totals by line. */
export function addTotals(builder: ModelBuilder, plant: Plant, shifts: number[], shortages: number[]): Total[][] {
  const { products, moulds, mostSyrups } = plant;
  const byLine = plant.lines.map((line, index) =>
    shifts[index] > 0 ? addLine(builder, plant, line, shifts[index]) : [],
  );
  const all = byLine.flat();
  products.forEach(({ demand }, product) => {
    const made = all.filter((total) => total.product === product).flatMap((total) => total.made);
    builder.atLeast([...made, [1, shortages[product]]], demand);
  });

  const periods = plant.days * plant.periodsPerShift;
  for (const shift of range(shiftsPerDay)) {
    const using = (totals: Total[], what: 'mould' | 'syrup', which: number): Term[] =>
      terms(
        totals
          .filter(({ product }) => products[product][what] === which)
          .flatMap((total) => total.periods.slice(shift, shift + 1)),
      );
    for (const [mould, available] of moulds.entries()) builder.atMost(using(all, 'mould', mould), available * periods);
    const prepared = range(plant.syrups).map((syrup) => {
      const column = builder.continuous();
      for (const totals of byLine) builder.atMost([...using(totals, 'syrup', syrup), [-1, column]], 0);
      return column;
    });
    builder.atMost(terms(prepared), mostSyrups * periods);
  }
  return byLine;
}

/**
 * Filling periods that follow each other form a spell, which is a walk from a free setup. A spell starts when the line
 * opens, each morning unless it never closes, or else after an idle period.
 */
function addLine(builder: ModelBuilder, plant: Plant, line: Line, shifts: number): Total[] {
  const { days, periodsPerShift, hoursPerPeriod, hourCost, changeovers } = plant;
  const staffed = days * shifts * periodsPerShift;
  const openings = shifts === shiftsPerDay ? 1 : days;
  const arcs = addArcs(line.products.length, (from, to) =>
    from === to ? undefined : builder.integer({ upper: staffed }),
  );
  const [counts, spells]: number[][] = [[], []];

  const totals = line.products.map((product, setup): Total => {
    const count = builder.integer({ cost: hourCost * hoursPerPeriod, upper: staffed });
    const started = builder.integer({ upper: staffed });
    const periods = range(shifts).map(() => builder.continuous());
    counts.push(count);
    spells.push(started);
    builder.equal([...terms(periods), [-1, count]], 0);
    const runs = [started, ...arriving(arcs, setup)];
    builder.atLeast([...terms(runs), ...terms(leaving(arcs, setup), -1)], 0);
    builder.atLeast([[1, count], ...terms(runs, -1)], 0);
    builder.atMost([[1, count], ...terms(runs, -staffed / openings)], 0);

    // Units beyond the demand are of no use, so no line need be credited with more.
    const { demand } = plant.products[product];
    const made = builder.continuous({ upper: demand });
    const lost = arcs
      .filter(({ to }) => to === setup)
      .map(({ from, column }): Term => [changeovers[line.products[from]][product], column]);
    builder.atMost([[1 / line.rates[product], made], ...lost, [-hoursPerPeriod, count]], 0);
    // Whether the line fills the product at all is the best thing to branch on.
    const isUsed = builder.binary();
    builder.atMost([...terms([made]), [-demand, isUsed]], 0);
    builder.atMost([...terms([count]), [-staffed, isUsed]], 0);
    builder.atLeast([...terms(runs), [-1, isUsed]], 0);
    return { product, count, periods, made: [[1, made]] };
  });
  for (const shift of range(shifts))
    builder.atMost(terms(totals.map(({ periods }) => periods[shift])), staffed / shifts);
  builder.atMost(terms([...counts, ...spells]), staffed + openings);
  return totals;
}
