import { difference, ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import type { Model } from '../../../model/model.ts';
import { type Arc, addArcs, addExits, arriving, forbidSubtours, type Walk } from '../../../planning/sequences/walks.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Line } from './line.ts';
import { addLoadingHours, weighted } from './loading-model.ts';
import type { Loading } from './loadings.ts';
import { addClashes, addMouldLevels, type Figure, figures, type Stint } from './mould-rows.ts';
import { addStock } from './stock.ts';

/** Whose setups the relaxation counts: only the arrangements', also those of products that clash, or those of all moulds. */
export type Detail = 'arrangements' | 'clashes' | 'moulds';

export interface PeriodModel {
  model: Model;
  /** By conveyor and period, between the arrangements. */
  walks: Walk[][];
}

/**
 * A relaxation without subperiods. It knows how long each loading runs in a period and which setups that takes at
 * least, but not in what order, nor which loadings run side by side. Every plan has a solution that costs no more.
 */
export function periodModel(line: Line, detail: Detail): PeriodModel {
  const { stopCost, stopHours, runsPerPeriod } = line.data;
  const builder = new ModelBuilder();
  const periods = line.hours.map((available, period) => {
    const tags = { period };
    const hours = builder.continuous();
    const stops = builder.continuous({ cost: stopCost, upper: runsPerPeriod - Number(period === 0) });
    const stints = addLoadingHours(builder, line, hours, tags).map((running): Stint => {
      const spent = { mouldCost: builder.continuous({ cost: 1 }), mouldHours: builder.continuous() };
      return { tags, available, running, stops, spent };
    });
    const used: Term[] = [...terms([hours, ...stints.map(({ spent }) => spent.mouldHours)]), [stopHours, stops]];
    return { stints, used };
  });
  const walks = line.loadings.map((loadings, conveyor) => {
    const stints = periods.map((period) => period.stints[conveyor]);
    const { states, walks: own, hours } = addArrangementWalks(builder, line, loadings, stints);
    for (const [period, row] of hours.entries()) periods[period].used.push(...row);
    if (detail === 'moulds') addMouldLevels(builder, line, loadings, stints, states);
    return own;
  });
  orderAlikeConveyors(builder, line, walks);
  if (detail === 'clashes') for (const { stints } of periods) addClashes(builder, line, stints);
  for (const [period, { used }] of periods.entries()) builder.atMost(used, line.hours[period]);
  addStock(builder, line, (product, period) =>
    periods[period].stints.flatMap(({ running }) => weighted(running, ({ moulds }) => moulds[product])),
  );
  return { model: builder.build(), walks };
}

/** Conveyors with as many faces can trade places, so their first arrangements may as well ascend. */
function orderAlikeConveyors(builder: ModelBuilder, { loadings }: Line, walks: Walk[][]): void {
  walks.forEach(([{ entry }], conveyor) => {
    const next = walks[loadings.indexOf(loadings[conveyor], conveyor + 1)]?.[0].entry;
    for (let count = 1; next && count < entry.length; count++)
      builder.atLeast([...terms(entry.slice(0, count)), ...terms(next.slice(0, count), -1)], 0);
  });
}

/** What the moulds take at least between two arrangements: those of each width must change in number by so many. */
function leastRemounting(
  { data: { products } }: Line,
  loadings: Loading[],
  from: number,
  to: number,
  figure: Figure,
): number {
  const widths = [...new Set(products.map(({ width }) => width))];
  return sum(
    widths.map((width) => {
      const alike = range(products.length).filter((product) => products[product].width === width);
      const [before, after] = [from, to].map((arrangement) =>
        loadings.flatMap((loading) =>
          loading.arrangement === arrangement ? [sum(alike.map((product) => loading.moulds[product]))] : [],
        ),
      );
      if (before.length === 0 || after.length === 0) return 0;
      const moved = Math.max(0, Math.min(...after) - Math.max(...before), Math.min(...before) - Math.max(...after));
      return moved * Math.min(...alike.map((product) => products[product][figure]));
    }),
  );
}

/** Returns the conveyor's arrangement at each border of a period, and by period the hours of its changeovers. */
function addArrangementWalks(
  builder: ModelBuilder,
  line: Line,
  loadings: Loading[],
  stints: Stint[],
): { states: number[][]; walks: Walk[]; hours: Term[][] } {
  const { arrangements, changeoverCost, changeoverHours, data } = line;
  const states = [arrangements.map(() => builder.binary())];
  builder.equal(terms(states[0]), 1);
  const walks: Walk[] = [];
  const hours = stints.map(({ tags, available, running, stops, spent }, period) => {
    const entry = states[period];
    const arcs = addArcs(arrangements.length, (from, to) =>
      from === to ? undefined : builder.integer({ cost: changeoverCost[from][to], upper: data.runsPerPeriod }),
    );
    const changing = (chosen: Arc[]): Term[] =>
      chosen.map(({ from, to, column }) => [changeoverHours[from][to], column]);
    const visited = entry.map((entered, index) => {
      const column = builder.binary();
      builder.atMost([[1, column], ...terms([entered, ...arriving(arcs, index)], -1)], 0);
      builder.atMost(difference(entered, column), 0);
      const own = weighted(running, ({ arrangement }) => arrangement === index);
      builder.atMost(
        [...own, ...changing(arcs.filter(({ from, to }) => from === index || to === index)), [-available, column]],
        0,
      );
      return column;
    });
    const walk = { entry, arcs, visited };
    walks.push(walk);
    states.push(addExits(builder, walk, tags, () => ({})));
    if (arrangements.length > 2) forbidSubtours(builder, walk, arrangements.length - 1, tags);
    builder.atMost([...terms(arcs.map(({ column }) => column)), [-1, stops]], 0);
    for (const figure of figures) {
      const least = arcs.map(
        ({ from, to, column }): Term => [leastRemounting(line, loadings, from, to, figure), column],
      );
      builder.atMost([...least, [-1, spent[figure]]], 0);
    }
    return changing(arcs);
  });
  return { states, walks, hours };
}
