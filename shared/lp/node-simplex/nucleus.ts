import * as tolerance from '../../model/tolerances.ts';
import type { EtaFile } from './eta-file.ts';

/** A pivot is at least this share of the largest entry left in its column. */
const threshold = 0.1;

/**
 * Gaussian elimination on what is left of a basis without its singletons. It pivots in a shortest column, on its shortest
 * stable row (after Markowitz 1957). Values are held densely, and bit sets mark the entries still to be eliminated.
 */
export class Nucleus {
  /** By column: the row that it pivoted on, or -1 if it depends on the others. */
  pivotRows = new Int32Array();
  /** The columns, in the order of their pivots. */
  order = new Int32Array();
  private size = 0;
  private words = 0;
  /** Column after column. Only the marked entries mean anything. */
  private entries = new Float64Array();
  private byColumn = new Int32Array();
  private byRow = new Int32Array();
  /** Marks by column the entries that have gone into U. */
  private above = new Int32Array();
  private columnCounts = new Int32Array();
  private rowCounts = new Int32Array();
  private pivotColumn = new Int32Array();
  private pivotRow = new Int32Array();

  reset(size: number): void {
    this.size = size;
    this.words = (size + 31) >> 5;
    if (size > this.order.length) {
      const room = Math.ceil(1.25 * size) + 32;
      const [list, marks] = [() => new Int32Array(room), () => new Int32Array(room * ((room + 31) >> 5))];
      this.entries = new Float64Array(room * room);
      [this.byColumn, this.byRow, this.above] = [marks(), marks(), marks()];
      [this.pivotRows, this.order, this.columnCounts, this.rowCounts] = [list(), list(), list(), list()];
      [this.pivotColumn, this.pivotRow] = [list(), list()];
    }
    for (let word = 0; word < size * this.words; word++) this.byColumn[word] = this.byRow[word] = this.above[word] = 0;
    for (let line = 0; line < size; line++) {
      this.columnCounts[line] = this.rowCounts[line] = 0;
      this.order[line] = line;
    }
  }

  set(row: number, column: number, value: number): void {
    this.entries[column * this.size + row] = value;
    this.byColumn[column * this.words + (row >> 5)] |= 1 << row;
    this.byRow[row * this.words + (column >> 5)] |= 1 << column;
    this.columnCounts[column]++;
    this.rowCounts[row]++;
  }

  /** Writes L to the file. `positions` gives each row's place in the basis. */
  eliminate(etas: EtaFile, positions: Int32Array): void {
    const { size, words, entries, byColumn, byRow, columnCounts, rowCounts, pivotColumn, pivotRow } = this;
    for (let step = 0; step < size; step++) {
      const column = this.shortestColumn(step);
      const height = this.list(byColumn, column, pivotColumn);
      for (let at = 0; at < height; at++) {
        byRow[pivotColumn[at] * words + (column >> 5)] &= ~(1 << column);
        rowCounts[pivotColumn[at]]--;
      }
      const row = this.takePivot(column, height);
      this.pivotRows[column] = row;
      if (row < 0) continue;
      const base = column * size;
      etas.reserve(height);
      for (let at = 0; at < height - 1; at++) {
        entries[base + pivotColumn[at]] /= entries[base + row];
        etas.add(positions[pivotColumn[at]], entries[base + pivotColumn[at]]);
      }
      etas.close(positions[row], 1);

      for (let outer = this.list(byRow, row, pivotRow) - 1; outer >= 0; outer--) {
        const other = pivotRow[outer];
        byColumn[other * words + (row >> 5)] &= ~(1 << row);
        columnCounts[other]--;
        const factor = entries[other * size + row];
        if (Math.abs(factor) < tolerance.sameSum) continue;
        this.above[other * words + (row >> 5)] |= 1 << row;
        for (let at = 0; at < height - 1; at++) {
          const below = pivotColumn[at];
          const change = -factor * entries[base + below];
          if (byColumn[other * words + (below >> 5)] & (1 << below)) entries[other * size + below] += change;
          else this.set(below, other, change);
        }
      }
    }
  }

  /** Adds a column of U to the eta that is being written, and returns its pivot. */
  addUpper(column: number, etas: EtaFile, positions: Int32Array): number {
    const { entries, size, pivotColumn } = this;
    for (let at = this.list(this.above, column, pivotColumn) - 1; at >= 0; at--)
      etas.add(positions[pivotColumn[at]], entries[column * size + pivotColumn[at]]);
    return entries[column * size + this.pivotRows[column]];
  }

  private shortestColumn(step: number): number {
    const { order, columnCounts, size } = this;
    let [best, least] = [step, columnCounts[order[step]]];
    for (let at = step + 1; at < size && least > 1; at++) {
      if (columnCounts[order[at]] >= least) continue;
      best = at;
      least = columnCounts[order[at]];
    }
    const column = order[best];
    order[best] = order[step];
    order[step] = column;
    return column;
  }

  /** Takes the pivot's row out of the listed column. */
  private takePivot(column: number, height: number): number {
    const { entries, pivotColumn, rowCounts } = this;
    const base = column * this.size;
    let largest = 0;
    for (let at = 0; at < height; at++) largest = Math.max(largest, Math.abs(entries[base + pivotColumn[at]]));
    if (largest < tolerance.zero) return -1;
    let best = -1;
    let leastScore = Infinity;
    for (let at = 0; at < height; at++) {
      const share = Math.abs(entries[base + pivotColumn[at]]) / largest;
      const score = rowCounts[pivotColumn[at]] - share;
      if (share < threshold || score >= leastScore) continue;
      best = at;
      leastScore = score;
    }
    const row = pivotColumn[best];
    pivotColumn[best] = pivotColumn[height - 1];
    return row;
  }

  private list(marks: Int32Array, line: number, into: Int32Array): number {
    let count = 0;
    for (let word = 0; word < this.words; word++) {
      for (let bits = marks[line * this.words + word]; bits !== 0; bits &= bits - 1)
        into[count++] = (word << 5) + 31 - Math.clz32(bits & -bits);
    }
    return count;
  }
}
