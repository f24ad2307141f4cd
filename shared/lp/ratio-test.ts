import * as tolerance from '../model/tolerances.ts';
import { minBy } from '../support/arrays.ts';
import type { Accumulator } from './accumulator.ts';

/**
 * Chooses the entering variable of a dual simplex, or -1 if there is none. The arrays are the simplex's own, by
 * variable. `direction` is 1 if the leaving variable is above its bounds, and -1 if below.
 */
export class RatioTest {
  constructor(
    private readonly lower: Float64Array,
    private readonly upper: Float64Array,
    private readonly values: Float64Array,
    private readonly reducedCosts: Float64Array,
  ) {}

  /** Among near ties the larger pivot wins, for stability. */
  shortest(pivotRow: Accumulator, direction: number): number {
    let chosen = -1;
    let leastRatio = Infinity;
    let chosenSize = 0;
    for (let entry = 0; entry < pivotRow.count; entry++) {
      const variable = pivotRow.indices[entry];
      const slope = direction * pivotRow.values[variable];
      const size = Math.abs(slope);
      if (size < tolerance.pivot || this.isBlocked(variable, slope)) continue;
      const ratio = this.reducedCosts[variable] / slope;
      if (ratio < leastRatio - tolerance.zero || (ratio < leastRatio + tolerance.zero && size > chosenSize)) {
        chosen = variable;
        leastRatio = ratio;
        chosenSize = size;
      }
    }
    return chosen;
  }

  /** After Harris (1973), for long solves: the largest pivot whose step wrongs no reduced cost beyond `noise`. */
  sturdiest(pivotRow: Accumulator, direction: number, noise: number): number {
    const { reducedCosts } = this;
    const near: number[] = [];
    let longest = Infinity;
    for (let entry = 0; entry < pivotRow.count; entry++) {
      const variable = pivotRow.indices[entry];
      const slope = direction * pivotRow.values[variable];
      const size = Math.abs(slope);
      const room = Math.max(0, slope > 0 ? reducedCosts[variable] : -reducedCosts[variable]);
      if (size < tolerance.pivot || room > longest * size || this.isBlocked(variable, slope)) continue;
      longest = Math.min(longest, (room + noise) / size);
      near.push(variable);
    }
    const within = near.filter(
      (variable) => reducedCosts[variable] / (direction * pivotRow.values[variable]) <= longest,
    );
    return minBy(within, (variable) => -Math.abs(pivotRow.values[variable])) ?? -1;
  }

  private isBlocked(variable: number, slope: number): boolean {
    return this.values[variable] === (slope > 0 ? this.upper : this.lower)[variable];
  }
}
