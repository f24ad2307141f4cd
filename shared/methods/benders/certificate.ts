import type { Model } from '../../model/model.ts';
import * as tolerance from '../../model/tolerances.ts';
import { isFractional } from '../tree/pruning.ts';

/**
 * An affine function of the links that no solution of a subproblem undercuts, `constant + slopes · links`. It is
 * worked out here from the subproblem's own rows, so it holds whichever solver supplied the multipliers.
 */
export class Minorant {
  constant = 0;
  /** The reduced costs of all columns, the links first. */
  readonly slopes: Float64Array;
  private readonly magnitudes: Float64Array;

  constructor(
    columns: number,
    readonly links: number,
  ) {
    this.slopes = new Float64Array(columns);
    this.magnitudes = new Float64Array(columns);
  }

  /**
   * Takes the Lagrangian bound for the row multipliers `duals`, and returns whether it is finite. With `costWeight` 0
   * they are a Farkas ray, and the function is at most 0 wherever the subproblem has a solution.
   */
  derive(model: Model, duals: Float64Array, costWeight: 0 | 1): boolean {
    const { slopes, magnitudes } = this;
    const { starts, indices, values } = model.rows;
    for (let column = 0; column < slopes.length; column++) {
      slopes[column] = costWeight * model.cost[column];
      magnitudes[column] = costWeight ? 1 : 0.01;
    }
    let constant = costWeight * model.offset;
    for (let row = 0; row < duals.length; row++) {
      const dual = duals[row];
      if (dual === 0) continue;
      const side = dual > 0 ? model.rowLower[row] : model.rowUpper[row];
      if (!Number.isFinite(side)) continue;
      constant += dual * side;
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        const term = dual * values[entry];
        slopes[indices[entry]] -= term;
        magnitudes[indices[entry]] += Math.abs(term);
      }
    }
    for (let column = this.links; column < slopes.length; column++) {
      const side = slopes[column] > 0 ? model.lower[column] : model.upper[column];
      if (Number.isFinite(side)) constant += slopes[column] * side;
      else if (Math.abs(slopes[column]) > tolerance.recomputedDual * magnitudes[column]) return false;
    }
    this.constant = constant;
    return Number.isFinite(constant);
  }

  /** Whether `duals` prove that a checked solution of this cost is optimal at `links`. */
  provesOptimal(model: Model, duals: Float64Array, links: Float64Array, cost: number): boolean {
    return (
      cost < Infinity &&
      this.derive(model, duals, 1) &&
      cost - this.at(links) <= tolerance.duality * (1 + Math.abs(cost))
    );
  }

  /** Whether `ray`, which it scales in place, proves that there is no solution at `links`. */
  provesInfeasible(model: Model, ray: Float64Array, links: Float64Array): boolean {
    let largest = tolerance.tiny;
    for (let row = 0; row < ray.length; row++) largest = Math.max(largest, Math.abs(ray[row]));
    for (let row = 0; row < ray.length; row++) ray[row] /= largest;
    return this.derive(model, ray, 0) && this.at(links) > tolerance.strictFeasibility;
  }

  at(links: Float64Array): number {
    let value = this.constant;
    for (let link = 0; link < this.links; link++) value += this.slopes[link] * links[link];
    return value;
  }
}

/** The cost of `values`, or Infinity if they break a row or a bound of the columns after the links. */
export function checkedCost(model: Model, links: number, values: Float64Array): number {
  const { starts, indices, values: coefficients } = model.rows;
  let cost = model.offset;
  for (let column = 0; column < values.length; column++) {
    const value = values[column];
    if (column >= links && !isWithin(value, model.lower[column], model.upper[column], value)) return Infinity;
    cost += model.cost[column] * value;
  }
  for (let row = 0; row < model.rowLower.length; row++) {
    let activity = 0;
    let magnitude = 0;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const term = coefficients[entry] * values[indices[entry]];
      activity += term;
      magnitude += Math.abs(term);
    }
    if (!isWithin(activity, model.rowLower[row], model.rowUpper[row], magnitude)) return Infinity;
  }
  return cost;
}

function isWithin(value: number, lower: number, upper: number, magnitude: number): boolean {
  const margin = tolerance.feasibility * (1 + tolerance.rowSizeShare * Math.abs(magnitude));
  return value >= lower - margin && value <= upper + margin;
}

/** Whether the integer columns from `first` on have whole values. */
export function isIntegral(model: Model, values: Float64Array, first = 0): boolean {
  for (let column = first; column < model.integer.length; column++) {
    if (model.integer[column] && isFractional(values[column])) return false;
  }
  return true;
}
