import type { Formulation } from '../../../methods/problem.ts';
import { difference, ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import type { Model } from '../../../model/model.ts';
import { range } from '../../../support/arrays.ts';
import { type Plant, planOf, type Roster, rosterOf, shiftOf, shiftsPerDay } from './plant.ts';
import type { BottlingPlan } from './schema.ts';
import { type Choice, paperSlot, tightSlot } from './slot-rows.ts';
import { addTotals } from './totals.ts';

export const shapes = ['tight', 'paper', 'linked'] as const;
export type Shape = (typeof shapes)[number];

export interface BottlingModel extends Formulation<BottlingPlan> {
  /** By line and shift: λ. */
  staffed: number[][];
  /** By line and period: one for each product that the line can fill. */
  choices: Choice[][][];
  /** By product and day: the units made. */
  output: Term[][][];
  rosterAt(values: Float64Array): Roster;
}

/**
 * The numbers are those of Sargut and Azizoğlu (2017). With `totalsFor`, the model holds only for those shifts, and has
 * their totals to branch on.
 */
export function bottlingModel(plant: Plant, shape: Shape, totalsFor?: number[]): BottlingModel {
  const { lines, products } = plant;
  const builder = new ModelBuilder();
  const periods = range(plant.periods);
  const staffed = lines.map(() => range(shiftsPerDay).map(() => builder.binary({ name: 'staffed' })));
  builder.atMost(terms(staffed.flat()), plant.crews); // (10)
  for (const own of staffed) {
    for (let shift = 1; shift < shiftsPerDay; shift++) builder.atMost(difference(own[shift], own[shift - 1]), 0); // (11)
  }

  const choices = lines.map((own, line) =>
    periods.map((period) =>
      own.products.map((product): Choice => {
        const tags = { period, line, product };
        return {
          product,
          setUp: builder.binary({ name: 'setUp', tags }),
          filling: builder.binary({ name: 'filling', tags, cost: fillingCost(plant, shape) }),
        };
      }),
    ),
  );
  const output = products.map(() => range(plant.days).map((): Term[] => []));
  choices.forEach((own, line) => {
    own.forEach((now, period) => {
      builder.equal(terms(now.map(({ setUp }) => setUp)), 1, { period }); // (2)
      const slot = {
        line: lines[line],
        now,
        before: period > 0 ? own[period - 1] : openingOf(builder, plant, line),
        tags: { period },
      };
      const made =
        shape === 'tight' ? tightSlot(builder, plant, slot) : paperSlot(builder, plant, slot, shape === 'linked');
      for (const [index, { product }] of now.entries())
        output[product][Math.floor(period / plant.periodsPerDay)].push(...made[index]);
    });
    // (12), which the paper sums over a shift.
    const together = shape === 'tight' ? 1 : plant.periodsPerShift;
    for (let period = 0; period < plant.periods; period += together) {
      const filling = own.slice(period, period + together).flatMap((now) => now.map((choice) => choice.filling));
      builder.atMost([...terms(filling), [-together, staffed[line][shiftOf(plant, period)]]], 0, { period });
    }
  });
  const syrups = periods.map((period) =>
    addSharing(
      builder,
      plant,
      choices.map((own) => own[period]),
      period,
      shape,
    ),
  );
  const shortages = products.map(({ demand, shortageCost }, product) => {
    const shortage = builder.continuous({ name: 'shortage', cost: shortageCost });
    builder.atLeast([...output[product].flat(), [1, shortage]], demand); // (4)
    return shortage;
  });
  // The periods are paid for above.
  const totals = totalsFor ? addTotals(builder, { ...plant, hourCost: 0 }, totalsFor, shortages) : [];
  totals.forEach((own, line) => {
    for (const [index, { count }] of own.entries())
      builder.equal([...terms(choices[line].map((now) => now[index].filling)), [-1, count]], 0);
  });

  const model = builder.build();
  const rosterAt = (values: Float64Array): Roster => ({
    shifts: staffed.map((own) => own.filter((column) => values[column] > 0.5).length),
    slots: choices.map((own) =>
      own.map((now) => {
        const { product, filling } = now.find(({ setUp }) => values[setUp] > 0.5) ?? now[0];
        return { product, isFilling: values[filling] > 0.5 };
      }),
    ),
  });
  function encode(plan: BottlingPlan): Float64Array {
    const { shifts, slots } = rosterOf(plant, plan);
    const values = new Float64Array(model.cost.length);
    slots.forEach((own, line) => {
      for (const column of staffed[line].slice(0, shifts[line])) values[column] = 1;
      own.forEach(({ product, isFilling }, period) => {
        const { setUp, filling } = choices[line][period][lines[line].products.indexOf(product)];
        values[setUp] = 1;
        if (isFilling) for (const column of [filling, syrups[period][products[product].syrup]]) values[column] = 1;
      });
    });
    return values;
  }
  return { model, staffed, choices, output, rosterAt, encode, decode: (values) => planOf(plant, rosterAt(values)) };
}

/** The model with each line's number of shifts fixed. */
export function withShifts({ model, staffed }: BottlingModel, shifts: number[]): Model {
  const [lower, upper] = [model.lower.slice(), model.upper.slice()];
  staffed.forEach((own, line) => {
    for (const [shift, column] of own.entries()) lower[column] = upper[column] = Number(shift < shifts[line]);
  });
  return { ...model, lower, upper };
}

/** The paper pays for a period through the production and setup hours with which (9) fills it. */
function fillingCost({ hourCost, hoursPerPeriod }: Plant, shape: Shape): number {
  return shape === 'tight' ? hourCost * hoursPerPeriod : 0;
}

function openingOf(builder: ModelBuilder, { lines }: Plant, line: number): Omit<Choice, 'filling'>[] {
  const product = lines[line].opening;
  return product === undefined ? [] : [{ product, setUp: builder.continuous({ lower: 1, upper: 1 }) }];
}

/** Moulds (13) and syrups (14), (15) in one period. Returns β by syrup. */
function addSharing(builder: ModelBuilder, plant: Plant, byLine: Choice[][], period: number, shape: Shape): number[] {
  const tags = { period };
  const using = (choices: Choice[], what: 'mould' | 'syrup', which: number): Term[] =>
    terms(choices.filter(({ product }) => plant.products[product][what] === which).map(({ filling }) => filling));
  for (const [mould, available] of plant.moulds.entries())
    builder.atMost(using(byLine.flat(), 'mould', mould), available, tags);
  const syrups = range(plant.syrups).map((syrup) => {
    const prepared = builder.binary({ name: 'prepared', tags });
    if (shape !== 'tight')
      builder.atMost([...using(byLine.flat(), 'syrup', syrup), [-byLine.length, prepared]], 0, tags);
    else for (const choices of byLine) builder.atMost([...using(choices, 'syrup', syrup), [-1, prepared]], 0, tags);
    return prepared;
  });
  builder.atMost(terms(syrups), plant.mostSyrups, tags);
  return syrups;
}
