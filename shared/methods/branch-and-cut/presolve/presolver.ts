import type { Model } from '../../../model/model.ts';
import * as tolerance from '../../../model/tolerances.ts';
import type { Substitution } from './reduction.ts';

const mostPasses = 10;
/** A continuous column takes an implied bound only if it has none or loses this share of its range. */
const worthwhileShrink = 0.1;
const largestImpliedBound = 1e8;
/** A row implies nothing about a column whose entry is this small beside the row's terms. */
const faintShare = 1e-9;

/**
 * The reductions of Savelsbergh (1994), made in place on a copy. Rows end up without limits, and columns fixed or
 * without entries, but all keep their numbers. Some best solution is always kept.
 */
export class Presolver {
  readonly model: Model;
  readonly substitutions: Substitution[] = [];
  private hasChanged = true;
  private isInfeasible = false;

  constructor(model: Model) {
    const { cost, lower, upper, rowLower, rowUpper, rows, integer } = model;
    this.model = {
      ...model,
      cost: cost.slice(),
      lower: lower.map((bound, column) => (integer[column] ? Math.ceil(bound - tolerance.rounding) : bound)),
      upper: upper.map((bound, column) => (integer[column] ? Math.floor(bound + tolerance.rounding) : bound)),
      rowLower: rowLower.slice(),
      rowUpper: rowUpper.slice(),
      rows: { ...rows, values: rows.values.slice() },
    };
  }

  /** False if the model seems to have no solution, which is not a proof. */
  run(): boolean {
    const { rowLower, lower, upper } = this.model;
    for (let pass = 0; this.hasChanged && pass < mostPasses && !this.isInfeasible; pass++) {
      this.hasChanged = false;
      this.reduceColumns();
      for (let place = 0; place < rowLower.length; place++) {
        // Back and forth, so that a bound travels along a chain of stock rows in either direction.
        const row = pass % 2 === 0 ? place : rowLower.length - 1 - place;
        this.reduceSide(row, 1);
        this.reduceSide(row, -1);
      }
    }
    return !this.isInfeasible && lower.every((bound, column) => bound <= upper[column]);
  }

  /** For the row read as `sign · activity ≤ limit`. */
  private reduceSide(row: number, sign: number): void {
    const { lower, upper, rowLower, rowUpper, integer } = this.model;
    const { starts, indices, values } = this.model.rows;
    const sides = sign > 0 ? rowUpper : rowLower;
    const limit = sign * sides[row];
    if (limit === Infinity) return;
    let [least, most, size, unbounded, free] = [0, 0, Math.abs(limit), 0, 0];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const weight = sign * values[entry];
      const column = indices[entry];
      if (weight === 0) continue;
      const term = weight * (weight > 0 ? lower[column] : upper[column]);
      most += weight * (weight > 0 ? upper[column] : lower[column]);
      if (lower[column] < upper[column]) free++;
      if (term === -Infinity) unbounded++;
      else {
        least += term;
        size += Math.abs(term);
      }
    }
    if (most <= limit + tolerance.sameSum * size) {
      sides[row] = sign * Infinity;
      this.hasChanged = true;
      return;
    }
    const margin = tolerance.feasibility + tolerance.tiny * size;
    if (unbounded === 0 && least > limit + margin) this.isInfeasible = true;
    if (rowLower[row] === -Infinity || rowUpper[row] === Infinity) if (this.tightenEntries(row, sign, most)) return;

    for (let entry = starts[row]; entry < starts[row + 1] && unbounded < 2; entry++) {
      const weight = sign * values[entry];
      const column = indices[entry];
      const own = weight * (weight > 0 ? lower[column] : upper[column]);
      if (Math.abs(weight) <= faintShare * size || (unbounded === 1 && own !== -Infinity)) continue;
      // As an upper bound on the column, or on its negative.
      const room = limit - least + (unbounded === 1 ? 0 : own);
      const near = weight > 0 ? lower[column] : -upper[column];
      const far = weight > 0 ? upper[column] : -lower[column];
      const reach = integer[column] ? Math.floor((room + margin) / Math.abs(weight)) : room / Math.abs(weight);
      const isWorthwhile = integer[column] || free === 1 || !(far - reach < worthwhileShrink * (far - near));
      if (!(reach < far) || !isWorthwhile || Math.abs(reach) > largestImpliedBound) continue;
      const bound = reach - near <= tolerance.sameSum * Math.abs(reach) ? near : reach;
      if (bound === far) continue;
      if (weight > 0) upper[column] = bound;
      else lower[column] = 0 - bound;
      this.hasChanged = true;
    }
  }

  /** An integer whose first step off its worst bound already makes the row slack needs no larger entry than that takes. */
  private tightenEntries(row: number, sign: number, most: number): boolean {
    const { lower, upper, integer } = this.model;
    const { starts, indices, values } = this.model.rows;
    const sides = sign > 0 ? this.model.rowUpper : this.model.rowLower;
    const excess = most - sign * sides[row];
    let hasChanged = false;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const weight = sign * values[entry];
      const column = indices[entry];
      const gain = Math.abs(weight) - excess;
      if (!integer[column] || lower[column] === upper[column]) continue;
      if (!(gain > tolerance.violation * Math.abs(weight)) || excess < tolerance.violation * Math.abs(weight)) continue;
      sides[row] -= sign * gain * (weight > 0 ? upper[column] : -lower[column]);
      values[entry] = Math.sign(values[entry]) * excess;
      hasChanged = true;
    }
    this.hasChanged ||= hasChanged;
    return hasChanged;
  }

  /** Fixes the columns that neither cost nor rows keep off a bound, and turns lone columns of equations into slacks. */
  private reduceColumns(): void {
    const { cost, lower, upper, rowLower, rowUpper, integer } = this.model;
    const { starts, indices, values } = this.model.rows;
    const [counts, lastRows, cannotFall, cannotRise] = [0, 1, 2, 3].map(() => new Int32Array(cost.length));
    for (let row = 0; row < rowLower.length; row++) {
      const [hasLower, hasUpper] = [rowLower[row] > -Infinity, rowUpper[row] < Infinity];
      for (let entry = starts[row]; entry < starts[row + 1] && (hasLower || hasUpper); entry++) {
        const column = indices[entry];
        if (values[entry] === 0) continue;
        counts[column]++;
        lastRows[column] = row;
        if (values[entry] > 0 ? hasLower : hasUpper) cannotFall[column] = 1;
        if (values[entry] > 0 ? hasUpper : hasLower) cannotRise[column] = 1;
      }
    }
    for (let column = 0; column < cost.length; column++) {
      const row = lastRows[column];
      if (!(lower[column] < upper[column])) continue;
      if (!cannotFall[column] && cost[column] >= 0 && lower[column] > -Infinity) upper[column] = lower[column];
      else if (!cannotRise[column] && cost[column] <= 0 && upper[column] < Infinity) lower[column] = upper[column];
      else if (counts[column] === 1 && !integer[column] && rowLower[row] === rowUpper[row]) this.makeSlack(column, row);
      this.hasChanged ||= lower[column] === upper[column];
    }
  }

  private makeSlack(column: number, row: number): void {
    const { model } = this;
    const { cost, lower, upper, rowLower, rowUpper } = model;
    const { starts, indices, values } = model.rows;
    const own = indices.indexOf(column, starts[row]);
    const [entry, limit] = [values[own], rowLower[row]];
    const others = values.subarray(starts[row], starts[row + 1]);
    if (others.some((value) => Math.abs(entry) < tolerance.violation * Math.abs(value))) return;
    values[own] = 0;
    const terms = {
      indices: indices.slice(starts[row], starts[row + 1]),
      values: others.map((value) => -value / entry),
    };
    this.substitutions.push({ column, constant: limit / entry, terms });
    const price = cost[column];
    for (const [at, other] of terms.indices.entries()) cost[other] += price * terms.values[at];
    model.offset += (price * limit) / entry;
    rowLower[row] = limit - entry * (entry > 0 ? upper[column] : lower[column]);
    rowUpper[row] = limit - entry * (entry > 0 ? lower[column] : upper[column]);
    cost[column] = lower[column] = upper[column] = 0;
  }
}
