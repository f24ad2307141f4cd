import type { Model } from './model.ts';
import * as tolerance from './tolerances.ts';

type Rows = Pick<Model, 'rows' | 'rowLower' | 'rowUpper' | 'integer' | 'lower' | 'upper'>;

const mostPasses = 5;

/**
 * Tightens the bounds of integer variables, in place, to what the rows leave them. Returns false if that is nothing.
 * A column stands for `copies` variables that add up in the rows, and its bounds hold for each.
 */
export function propagate(model: Rows, copies?: Float64Array): boolean {
  const { rows, rowLower, rowUpper, integer, lower, upper } = model;
  const { starts, indices, values } = rows;

  /** For the row read as `sign · activity ≤ limit`. */
  function tighten(row: number, sign: number, limit: number): boolean {
    let slack = limit;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const column = indices[entry];
      const weight = sign * values[entry] * (copies ? copies[column] : 1);
      if (weight !== 0) slack -= weight * (weight > 0 ? lower[column] : upper[column]);
    }
    // A violated row is left to the LP, whose tolerances decide.
    if (!Number.isFinite(slack) || slack < -tolerance.feasibility) return false;
    slack += tolerance.feasibility * Math.max(1, Math.abs(limit));
    let changed = false;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const column = indices[entry];
      const room = Math.floor(slack / Math.abs(values[entry]));
      if (!integer[column] || copies?.[column] === 0 || !(room < upper[column] - lower[column])) continue;
      if (sign * values[entry] > 0) upper[column] = lower[column] + room;
      else lower[column] = upper[column] - room;
      changed = true;
    }
    return changed;
  }

  if (lower.some((least, column) => least > upper[column])) return false;
  for (let pass = 0, changed = true; changed && pass < mostPasses; pass++) {
    changed = false;
    for (let row = 0; row < rowLower.length; row++) {
      if (rowUpper[row] < Infinity && tighten(row, 1, rowUpper[row])) changed = true;
      if (rowLower[row] > -Infinity && tighten(row, -1, -rowLower[row])) changed = true;
    }
  }
  return true;
}
