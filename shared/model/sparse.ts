import type { Model, SparseMatrix, SparseVector } from './model.ts';
import * as tolerance from './tolerances.ts';

export function lineOf({ starts, indices, values }: SparseMatrix, line: number): SparseVector {
  const [from, to] = [starts[line], starts[line + 1]];
  return { indices: indices.subarray(from, to), values: values.subarray(from, to) };
}

/** The vectors as the lines of a matrix. */
export function stack(lines: readonly { indices: ArrayLike<number>; values: ArrayLike<number> }[]): SparseMatrix {
  const starts = new Int32Array(lines.length + 1);
  lines.forEach(({ indices }, line) => {
    starts[line + 1] = starts[line] + indices.length;
  });
  const size = starts[lines.length];
  const matrix = { starts, indices: new Int32Array(size), values: new Float64Array(size) };
  lines.forEach(({ indices, values }, line) => {
    matrix.indices.set(indices, starts[line]);
    matrix.values.set(values, starts[line]);
  });
  return matrix;
}

/** Without what rounding has left of a zero. */
export function nonZeros(dense: Float64Array): SparseVector {
  let count = 0;
  for (let index = 0; index < dense.length; index++) if (Math.abs(dense[index]) > tolerance.cancellation) count++;
  const sparse = { indices: new Int32Array(count), values: new Float64Array(count) };
  for (let index = 0, entry = 0; entry < count; index++) {
    if (!(Math.abs(dense[index]) > tolerance.cancellation)) continue;
    sparse.indices[entry] = index;
    sparse.values[entry++] = dense[index];
  }
  return sparse;
}

export function dot({ indices, values }: SparseVector, dense: ArrayLike<number>): number {
  let total = 0;
  for (let entry = 0; entry < indices.length; entry++) total += values[entry] * dense[indices[entry]];
  return total;
}

export function addScaled(dense: Float64Array, factor: number, { indices, values }: SparseVector): void {
  for (let entry = 0; entry < indices.length; entry++) dense[indices[entry]] += factor * values[entry];
}

export function valueAt({ indices, values }: SparseVector, index: number): number {
  for (let entry = 0; entry < indices.length; entry++) if (indices[entry] === index) return values[entry];
  return 0;
}

/** A value per column of the model. */
export function scatter(model: Model, entries: SparseVector | undefined): Float64Array {
  const values = new Float64Array(model.cost.length);
  if (entries) addScaled(values, 1, entries);
  return values;
}
