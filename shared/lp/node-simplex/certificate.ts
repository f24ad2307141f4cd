import * as tolerance from '../../model/tolerances.ts';
import { type Basis, farBound } from './basis.ts';

/** Over a wider range than this, a reduced cost within the dual tolerance counts as 0, as it does in any solver. */
const wideRange = 1e3;

/**
 * Bounds from row multipliers and the model's own numbers (after Neumaier and Shcherbina 2004). They hold whatever the
 * multipliers, so neither a worn factorisation nor a perturbed cost can spoil them.
 */
export class Certificate {
  /** Fill these in first. */
  readonly multipliers: Float64Array;
  /** By column: by how much the latest bound rises for each unit that it moves off its bound. */
  readonly slopes: Float64Array;
  /** Of the terms of the latest sum, for its rounding error. */
  private size = 0;

  constructor(private readonly basis: Basis) {
    this.multipliers = new Float64Array(basis.rowCount);
    this.slopes = new Float64Array(basis.columnCount);
  }

  bound(): number {
    const { offset, cost } = this.basis.model;
    this.slopes.set(cost);
    return offset + this.least(tolerance.recomputedDual) - tolerance.lastPlaces * this.size;
  }

  /** Whether the multipliers show that no point within the bounds keeps the rows (Farkas 1902). */
  provesInfeasible(): boolean {
    this.slopes.fill(0);
    return this.least(tolerance.zero) > tolerance.strictPrimal + tolerance.tiny * this.size;
  }

  private least(noise: number): number {
    const { multipliers, slopes } = this;
    const { lower, upper, values, columnCount, model } = this.basis;
    const { starts, indices, values: entries } = model.rows;
    let total = 0;
    let size = 0;
    for (let row = 0; row < multipliers.length; row++) {
      const multiplier = multipliers[row];
      if (multiplier === 0) continue;
      const term = -multiplier * (multiplier > 0 ? upper[columnCount + row] : lower[columnCount + row]);
      // A multiplier of the wrong sign is left out.
      if (term === -Infinity) continue;
      total += term;
      size += Math.abs(term);
      for (let entry = starts[row], stop = starts[row + 1]; entry < stop; entry++)
        slopes[indices[entry]] -= multiplier * entries[entry];
    }
    for (let column = 0; column < columnCount; column++) {
      const slope = slopes[column];
      let value = slope > 0 ? lower[column] : upper[column];
      if (Math.abs(slope) <= noise && !(Math.abs(value - values[column]) <= wideRange)) {
        value = Math.abs(values[column]) < farBound / 2 || slope === 0 ? values[column] : value;
        slopes[column] = 0;
      }
      total += slope * value;
      size += Math.abs(slope * value);
    }
    this.size = size;
    return total;
  }
}
