import { Journal } from './journal.ts';

/** Anything smaller is what rounding left of a cancellation. */
const dropTolerance = 1e-11;

/** A vector that is summed up densely and walked sparsely. */
export class Accumulator {
  readonly values: Float64Array;
  readonly indices: Int32Array;
  count = 0;
  private readonly listed: Uint8Array;

  constructor(size: number) {
    this.values = new Float64Array(size);
    this.indices = new Int32Array(size);
    this.listed = new Uint8Array(size);
  }

  add(index: number, amount: number): void {
    if (this.listed[index] === 0) {
      this.listed[index] = 1;
      this.indices[this.count++] = index;
    }
    this.values[index] += amount;
  }

  clear(): void {
    for (let entry = 0; entry < this.count; entry++) {
      this.values[this.indices[entry]] = 0;
      this.listed[this.indices[entry]] = 0;
    }
    this.count = 0;
  }
}

/**
 * An explicit basis inverse whose pivots can be undone. For the near-networks of lot sizing it is mostly zeros, so
 * bit sets mark the entries of each row and column, and a pivot touches only those.
 */
export class BasisInverse {
  /** Entry (position, row) is at `position * size + row`. */
  private readonly entries: Journal;
  private readonly words: number;
  /** A set bit may mark a zero, and is cleared when it is next read in a committed state. */
  private readonly byPosition: Int32Array;
  private readonly byRow: Int32Array;
  private changed = false;

  constructor(private readonly size: number) {
    this.entries = new Journal(size * size);
    this.words = (size + 31) >> 5;
    this.byPosition = new Int32Array(size * this.words);
    this.byRow = new Int32Array(size * this.words);
  }

  /** The inverse of the slack basis, which is minus the identity. */
  reset(): void {
    this.entries.cells.fill(0);
    for (let row = 0; row < this.size; row++) {
      this.entries.cells[row * this.size + row] = -1;
      this.mark(row, row);
    }
    this.commit();
  }

  /** Adds `factor` times the inverse's column for `row` to `target`, which is indexed by position. */
  addColumn(row: number, factor: number, target: Accumulator): void {
    this.addLine(this.byRow, row, row, this.size, factor, target);
  }

  /** Adds the inverse's row for `position` to `target`, which is indexed by row. */
  addRow(position: number, target: Accumulator): void {
    this.addLine(this.byPosition, position, position * this.size, 1, 1, target);
  }

  /** `column` is the inverse times the entering column, and `row` is the inverse's row for `leaving`. */
  pivot(leaving: number, column: Accumulator, row: Accumulator): void {
    const { entries, size } = this;
    const { cells } = entries;
    const pivot = column.values[leaving];
    this.changed = true;
    for (let outer = 0; outer < column.count; outer++) {
      const position = column.indices[outer];
      const factor = (position === leaving ? pivot - 1 : column.values[position]) / pivot;
      if (Math.abs(factor) < dropTolerance) continue;
      for (let inner = 0; inner < row.count; inner++) {
        const index = row.indices[inner];
        const before = cells[position * size + index];
        const after = before - factor * row.values[index];
        if (before === 0) this.mark(position, index);
        entries.write(position * size + index, Math.abs(after) < dropTolerance ? 0 : after);
      }
    }
  }

  commit(): void {
    this.entries.commit();
    this.changed = false;
  }

  undo(): void {
    this.entries.undo();
    this.changed = false;
  }

  private mark(position: number, row: number): void {
    this.byPosition[position * this.words + (row >> 5)] |= 1 << row;
    this.byRow[row * this.words + (position >> 5)] |= 1 << position;
  }

  private addLine(
    marks: Int32Array,
    line: number,
    first: number,
    stride: number,
    factor: number,
    target: Accumulator,
  ): void {
    const { cells } = this.entries;
    for (let word = 0; word < this.words; word++) {
      const address = line * this.words + word;
      for (let bits = marks[address]; bits !== 0; bits &= bits - 1) {
        const lowest = bits & -bits;
        const index = (word << 5) + 31 - Math.clz32(lowest);
        const value = cells[first + index * stride];
        if (value !== 0) target.add(index, factor * value);
        else if (!this.changed) marks[address] &= ~lowest;
      }
    }
  }
}
