import type { Model } from '../../model/model.ts';
import * as tolerance from '../../model/tolerances.ts';
import { Random } from '../../support/random.ts';

/** Of a column's cost and a usual one together. */
const perturbation = 5e-7;

/** A column with a wide range gets no more than the dual tolerance, since a certificate pays for its whole range. */
export function perturbedCosts({ cost, lower, upper }: Model): Float64Array {
  const random = new Random(1);
  const sizes = cost.map(Math.abs).filter(Boolean).sort();
  const usual = sizes[sizes.length >> 1] ?? 1;
  return cost.map((own, column) => {
    const width = Math.max(1, upper[column] - lower[column]);
    const size = Math.max(tolerance.dual, (perturbation * (Math.abs(own) + usual)) / width ** 2);
    return own + (lower[column] === -Infinity ? -size : size) * random.uniform(0.5, 1);
  });
}
