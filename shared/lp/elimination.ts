import { type SparseMatrix, transpose } from '../model/model.ts';
import * as tolerance from '../model/tolerances.ts';
import { Accumulator } from './accumulator.ts';

/** A square matrix as L D U, with unit triangles that are kept by column and indexed by the step of the elimination. */
export interface Triangles {
  lower: SparseMatrix;
  upper: SparseMatrix;
  diagonal: Float64Array;
  rowAt: Int32Array;
  columnAt: Int32Array;
  stepOfRow: Int32Array;
  stepOfColumn: Int32Array;
}

/** A pivot may be this much smaller than its column's largest entry, if that keeps the factors sparse. */
const pivotThreshold = 0.1;

class GrowingMatrix implements SparseMatrix {
  length = 0;
  readonly starts: Int32Array;
  indices: Int32Array;
  values: Float64Array;

  constructor(lines: number, room: number) {
    this.starts = new Int32Array(lines + 1);
    this.indices = new Int32Array(room);
    this.values = new Float64Array(room);
  }

  push(index: number, value: number): void {
    if (this.length === this.indices.length) {
      const { indices, values } = this;
      this.indices = new Int32Array(2 * this.length);
      this.values = new Float64Array(2 * this.length);
      this.indices.set(indices);
      this.values.set(values);
    }
    this.indices[this.length] = index;
    this.values[this.length++] = value;
  }

  build(): SparseMatrix {
    const { starts, indices, values, length } = this;
    return { starts, indices: indices.subarray(0, length), values: values.subarray(0, length) };
  }
}

/** Gaussian elimination of a matrix that is given by column. Undefined if it is singular. */
export function eliminate(columns: SparseMatrix): Triangles | undefined {
  return new Elimination(columns).triangles();
}

/** The bases of planning models are nearly triangular, so most steps are singletons, which need no arithmetic. */
class Elimination {
  private step = 0;
  private readonly size: number;
  private readonly rows: SparseMatrix;
  private readonly lower: GrowingMatrix;
  private readonly upper: GrowingMatrix;
  private readonly diagonal: Float64Array;
  private readonly rowAt: Int32Array;
  private readonly columnAt: Int32Array;
  /** -1 until it is eliminated. */
  private readonly stepOfRow: Int32Array;
  private readonly stepOfColumn: Int32Array;
  /** Entries in the part that is left, without fill. */
  private readonly inRow: Int32Array;
  private readonly inColumn: Int32Array;

  constructor(private readonly columns: SparseMatrix) {
    const size = columns.starts.length - 1;
    this.size = size;
    this.rows = transpose(columns, size);
    this.lower = new GrowingMatrix(size, size + 1);
    this.upper = new GrowingMatrix(size, columns.indices.length + 1);
    this.diagonal = new Float64Array(size);
    this.rowAt = new Int32Array(size);
    this.columnAt = new Int32Array(size);
    this.stepOfRow = new Int32Array(size).fill(-1);
    this.stepOfColumn = new Int32Array(size).fill(-1);
    this.inRow = new Int32Array(size);
    this.inColumn = new Int32Array(size);
  }

  triangles(): Triangles | undefined {
    const { columns, rows, diagonal, rowAt, columnAt, stepOfRow, stepOfColumn } = this;
    this.peel(columns, rows, this.inColumn, stepOfColumn, stepOfRow);
    this.peel(rows, columns, this.inRow, stepOfRow, stepOfColumn);
    if (!this.eliminateNucleus()) return undefined;
    const lower = this.lower.build();
    for (let entry = 0; entry < lower.indices.length; entry++) lower.indices[entry] = stepOfRow[lower.indices[entry]];
    return { lower, upper: this.upper.build(), diagonal, rowAt, columnAt, stepOfRow, stepOfColumn };
  }

  /** Pivots on the lines, columns or rows, that have one entry left, until there are none. */
  private peel(
    lines: SparseMatrix,
    across: SparseMatrix,
    counts: Int32Array,
    stepOfLine: Int32Array,
    stepAcross: Int32Array,
  ): void {
    const { columns } = this;
    const singletons = new Int32Array(this.size);
    let found = 0;
    for (let line = 0; line < this.size; line++) {
      counts[line] = lines.starts[line + 1] - lines.starts[line];
      if (counts[line] === 1 && stepOfLine[line] < 0) singletons[found++] = line;
    }
    for (let next = 0; next < found; next++) {
      const line = singletons[next];
      if (counts[line] !== 1) continue;
      let at = lines.starts[line];
      while (stepAcross[lines.indices[at]] >= 0) at++;
      const [crossing, pivot] = [lines.indices[at], lines.values[at]];
      if (Math.abs(pivot) < tolerance.cancellation) continue;
      const column = lines === columns ? line : crossing;
      const row = lines === columns ? crossing : line;
      for (let entry = columns.starts[column]; entry < columns.starts[column + 1]; entry++)
        if (columns.indices[entry] !== row) this.place(columns.indices[entry], columns.values[entry], pivot);
      this.endStep(row, column, pivot);
      for (let entry = across.starts[crossing]; entry < across.starts[crossing + 1]; entry++) {
        const other = across.indices[entry];
        if (--counts[other] === 1 && stepOfLine[other] < 0) singletons[found++] = other;
      }
    }
  }

  /** Column by column, the shortest first, each updated by the steps before it (Gilbert and Peierls 1988). */
  private eliminateNucleus(): boolean {
    const { columns, lower, stepOfRow, inRow, inColumn, rowAt } = this;
    const nucleus: number[] = [];
    for (let column = 0; column < this.size; column++) if (this.stepOfColumn[column] < 0) nucleus.push(column);
    nucleus.sort((one, other) => inColumn[one] - inColumn[other]);
    const first = this.step;
    const work = new Accumulator(this.size);
    for (const column of nucleus) {
      work.clear();
      for (let entry = columns.starts[column]; entry < columns.starts[column + 1]; entry++) {
        work.add(columns.indices[entry], columns.values[entry]);
        inRow[columns.indices[entry]]--;
      }
      for (let step = first; step < this.step; step++) {
        const value = work.values[rowAt[step]];
        if (value === 0) continue;
        for (let entry = lower.starts[step]; entry < lower.starts[step + 1]; entry++)
          work.add(lower.indices[entry], -lower.values[entry] * value);
      }
      let largest = 0;
      for (let entry = 0; entry < work.count; entry++)
        if (stepOfRow[work.indices[entry]] < 0) largest = Math.max(largest, Math.abs(work.values[work.indices[entry]]));
      if (largest < tolerance.cancellation) return false;
      let chosen = -1;
      for (let entry = 0; entry < work.count; entry++) {
        const row = work.indices[entry];
        const isEligible = stepOfRow[row] < 0 && Math.abs(work.values[row]) >= pivotThreshold * largest;
        if (isEligible && (chosen < 0 || inRow[row] < inRow[chosen])) chosen = row;
      }
      for (let entry = 0; entry < work.count; entry++) {
        const row = work.indices[entry];
        if (row === chosen || Math.abs(work.values[row]) < tolerance.tiny) continue;
        this.place(row, work.values[row], work.values[chosen]);
        // The row will meet every column that the pivot's row still has.
        if (stepOfRow[row] < 0) inRow[row] = Math.min(nucleus.length, inRow[row] + inRow[chosen]);
      }
      this.endStep(chosen, column, work.values[chosen]);
    }
    return true;
  }

  private place(row: number, value: number, pivot: number): void {
    const step = this.stepOfRow[row];
    if (step < 0) this.lower.push(row, value / pivot);
    else this.upper.push(step, value / this.diagonal[step]);
  }

  private endStep(row: number, column: number, pivot: number): void {
    const step = this.step++;
    this.diagonal[step] = pivot;
    this.rowAt[step] = row;
    this.columnAt[step] = column;
    this.stepOfRow[row] = this.stepOfColumn[column] = step;
    this.lower.starts[step + 1] = this.lower.length;
    this.upper.starts[step + 1] = this.upper.length;
  }
}
