import type { Model } from '../../../model/model.ts';
import { addScaled, lineOf } from '../../../model/sparse.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { minBy, range } from '../../../support/arrays.ts';
import { Knapsack } from './knapsack.ts';
import type { Pricer } from './pricer.ts';

/**
 * Recognises a block of bounded integers in one inequality, with any signs. Other rows may be there if that one
 * implies them, as `Σ w x ≤ C y` implies `x ≤ y`.
 */
export function knapsackPricer(model: Model): Pricer | undefined {
  const { rows, rowLower, rowUpper, lower, upper, integer } = model;
  if (!integer.every((isInteger, variable) => isInteger && Number.isFinite(upper[variable] - lower[variable]))) return;
  const sides = range(rowLower.length).flatMap((row) =>
    [
      { row, sign: 1, limit: rowUpper[row] },
      { row, sign: -1, limit: -rowLower[row] },
    ].filter(({ limit }) => limit < Infinity),
  );
  const weightsOf = ({ row, sign }: (typeof sides)[number], factor = 1): Float64Array => {
    const weights = new Float64Array(lower.length);
    addScaled(weights, factor * sign, lineOf(rows, row));
    return weights;
  };
  const main = minBy(sides, ({ row }) => rows.starts[row] - rows.starts[row + 1]);
  if (!main) return;
  const knapsack = new Knapsack(weightsOf(main), main.limit);
  const isImplied = (side: typeof main): boolean => {
    const problem = { costs: weightsOf(side, -1), lower, upper, charges: [], exact: false, wanted: 1 };
    return -(knapsack.price(problem, 1)?.bound ?? -Infinity) <= side.limit + tolerance.rounding;
  };
  return sides.every((side) => side === main || isImplied(side)) ? knapsack : undefined;
}
