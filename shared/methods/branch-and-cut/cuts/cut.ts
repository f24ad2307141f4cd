import type { Accumulator } from '../../../lp/accumulator.ts';
import type { SparseVector } from '../../../model/model.ts';
import { dot } from '../../../model/sparse.ts';
import * as tolerance from '../../../model/tolerances.ts';
import type { Vertex } from './vertex.ts';

/** The terms are at most `limit`. */
export interface Cut extends SparseVector {
  limit: number;
  norm: number;
}

/** A cut's entries differ in size by no more than this. */
const mostDynamism = 1e5;

/** How far the cut is from a point that it cuts off. */
export function depthOf(cut: Cut, point: Float64Array): number {
  return (dot(cut, point) - cut.limit) / cut.norm;
}

/**
 * From `sum ≤ most`, over the model's columns. Small entries give way to their columns' bounds, and the limit is eased
 * by what rounding may have cost. Undefined if that leaves it shallow.
 */
export function cutFrom(sum: Accumulator, most: number, vertex: Vertex): Cut | undefined {
  let largest = 0;
  for (let at = 0; at < sum.count; at++) largest = Math.max(largest, Math.abs(sum.values[sum.indices[at]]));
  if (largest < tolerance.used) return undefined;
  const indices: number[] = [];
  const values: number[] = [];
  let limit = most / largest;
  let squares = 0;
  for (let at = 0; at < sum.count; at++) {
    const column = sum.indices[at];
    const entry = sum.values[column] / largest;
    if (Math.abs(entry) < tolerance.lastPlaces) continue;
    if (Math.abs(entry) * mostDynamism < 1) limit -= entry * vertex.boundOn(column, entry);
    else {
      indices.push(column);
      values.push(entry);
      squares += entry * entry;
    }
  }
  limit += tolerance.lastPlaces * (1 + Math.abs(limit));
  const cut = { indices: new Int32Array(indices), values: new Float64Array(values), limit, norm: Math.sqrt(squares) };
  return depthOf(cut, vertex.values) > tolerance.violation ? cut : undefined;
}
