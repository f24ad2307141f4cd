import type { Formulation } from '../../../methods/problem.ts';
import { limits } from '../../../support/limits.ts';
import { cuttingPlaces } from './frame.ts';
import { restrictedMaster } from './master.ts';
import { type Cut, howManyFit, type Mill, merged, planOf, solutionOf } from './mill.ts';
import type { MillPlan } from './schema.ts';

/** Surplus rolls may cost more than trim, so patterns with room for another roll count too. */
function* patternsOf(widths: number[], width: number): Generator<number[]> {
  const counts = widths.map(() => 0);
  for (let place = 0; place >= 0; ) {
    yield counts.slice();
    // As on an odometer, the last count that can rise does, and those after it start again.
    let room = counts.reduce((left, count, at) => left - count * widths[at], width);
    for (place = widths.length - 1; place >= 0 && howManyFit(widths[place], room) === 0; place--) {
      room += counts[place] * widths[place];
      counts[place] = 0;
    }
    if (place >= 0) counts[place]++;
  }
}

/** Every pattern in every period. Undefined if there are more than `most`, or too many to hold. */
export function allCuts(mill: Mill, most: number): Cut[] | undefined {
  const cuts: Cut[] = [];
  let counted = 0;
  for (const { jumbo, period } of cuttingPlaces(mill)) {
    const { products, width } = mill.jumbos[jumbo];
    const widths = products.map((product) => mill.products[product].width);
    for (const counts of patternsOf(widths, width)) {
      counted += counts.length;
      if (cuts.push({ jumbo, period, counts, times: 0 }) > most || counted > limits.cells) return undefined;
    }
  }
  return cuts;
}

/** The pattern-oriented model of Leao et al. (2017), written out with `allCuts`. */
export function patternModel(mill: Mill, cuts: Cut[]): Formulation<MillPlan> {
  const { model, uses, totals, lots, solutionAt } = restrictedMaster(mill, 'pattern', { cuts, schedules: [] }, 'mip');
  return {
    model,
    decode: (values) => planOf(mill, solutionAt(values.map(Math.round))),
    encode(plan) {
      const given = solutionOf(mill, plan);
      const values = new Float64Array(model.cost.length);
      const used = merged([...cuts, ...given.cuts]);
      for (const [index, column] of uses.entries()) values[column] = used[index].times;
      for (const { jumbo, times } of given.cuts) values[totals[jumbo]] += times;
      for (const { jumbo, period, made, isSetUp } of lots) {
        values[made] = given.lots.find((lot) => lot.jumbo === jumbo && lot.period === period)?.count ?? 0;
        values[isSetUp] = Math.min(1, values[made]);
      }
      return values;
    },
  };
}
