import { range } from '../support/arrays.ts';

export interface SparseVector {
  indices: Int32Array;
  values: Float64Array;
}

/** Line `k` (a row, or a column once transposed) holds the entries from `starts[k]` up to `starts[k + 1]`. */
export interface SparseMatrix extends SparseVector {
  starts: Int32Array;
}

/** For each tag (period, product, machine, ...) its value on every column or row, from 0, or `untagged`. */
export type TagTable = Record<string, Int32Array>;
export const untagged = -1;

/** While a binary column has this value, a row is at most `limit`. The row has no limits of its own, and the column's entry. */
export interface Implication {
  column: number;
  value: 0 | 1;
  row: number;
  limit: number;
}

/** Minimise `offset + cost · x` subject to `rowLower ≤ rows · x ≤ rowUpper` and `lower ≤ x ≤ upper`. */
export interface Model {
  offset: number;
  cost: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  integer: Uint8Array;
  rowLower: Float64Array;
  rowUpper: Float64Array;
  rows: SparseMatrix;
  columnTags: TagTable;
  rowTags: TagTable;
  /** Only `solveModel` keeps these. To all else the model is a relaxation. */
  implications?: Implication[];
  /** What `withNames` starts each name with. */
  stems?: Record<'columns' | 'rows', (string | undefined)[]>;
  columnNames?: string[];
  rowNames?: string[];
}

export function integerColumns(model: Model): number[] {
  return range(model.cost.length).filter((column) => model.integer[column]);
}

export function tagOf(tags: TagTable, tag: string, index: number): number {
  return tags[tag]?.[index] ?? untagged;
}

export function relaxed(model: Model): Model {
  return { ...model, integer: new Uint8Array(model.integer.length) };
}

/** The entries of `values` at `indices`. */
export function gather(values: ArrayLike<number>, indices: ArrayLike<number>): SparseVector {
  return { indices: Int32Array.from(indices), values: Float64Array.from(indices, (index) => values[index]) };
}

/** Rows to columns or back. `width` is the number of lines in the result. */
export function transpose(matrix: SparseMatrix, width: number): SparseMatrix {
  const starts = new Int32Array(width + 1);
  for (const index of matrix.indices) starts[index + 1]++;
  for (let line = 0; line < width; line++) starts[line + 1] += starts[line];
  const next = starts.slice();
  const indices = new Int32Array(matrix.indices.length);
  const values = new Float64Array(matrix.indices.length);
  for (let line = 0; line < matrix.starts.length - 1; line++) {
    for (let entry = matrix.starts[line]; entry < matrix.starts[line + 1]; entry++) {
      const target = next[matrix.indices[entry]]++;
      indices[target] = line;
      values[target] = matrix.values[entry];
    }
  }
  return { starts, indices, values };
}
