import { expect } from 'vitest';
import { activityOf } from '../../shared/model/extend.ts';
import { relaxed } from '../../shared/model/model.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';

/** Separates corners of the LP, under its own and random costs, and checks that `solution` keeps every cut. Returns their number. */
export function expectCutsKept({ model, separators }, solution) {
  const random = new Random(1);
  const cuts = range(3).flatMap((round) => {
    const cost = model.cost.map((each) => (round === 0 ? each : each * random.uniform(0, 3)));
    const { values } = solveModel({ ...relaxed(model), cost });
    return range(separators.all.parts).flatMap((part) => separators.all.separate(values, part, () => false));
  });
  for (const { terms, least } of cuts) expect(activityOf(terms, solution)).toBeGreaterThan(least - 1e-4);
  return cuts.length;
}
