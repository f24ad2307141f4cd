import * as tolerance from '../model/tolerances.ts';
import { Accumulator } from './accumulator.ts';

/**
 * An explicit basis inverse, with the pivots on trial kept beside it in product form. Most trials are rejected, and
 * those never touch the inverse. For the near-networks of lot sizing it is mostly zeros, so bit sets mark the
 * entries of each row and column.
 */
export class BasisInverse {
  /** Entry (position, row) is at `position * size + row`. */
  private readonly entries: Float64Array;
  private readonly words: number;
  /** A set bit may mark a zero, and is cleared when it is next read. */
  private readonly byPosition: Int32Array;
  private readonly byRow: Int32Array;
  /** Pivot `k` takes `etaFactors` times the row at `etaPivots[k]` from the rows at `etaPositions`. */
  private readonly etaPivots: number[] = [];
  private readonly etaStarts = [0];
  private readonly etaPositions: number[] = [];
  private readonly etaFactors: number[] = [];
  private readonly work: Accumulator;

  constructor(private readonly size: number) {
    this.entries = new Float64Array(size * size);
    this.words = (size + 31) >> 5;
    this.byPosition = new Int32Array(size * this.words);
    this.byRow = new Int32Array(size * this.words);
    this.work = new Accumulator(size);
  }

  /** The inverse of the slack basis, which is minus the identity. */
  reset(): void {
    this.entries.fill(0);
    for (let row = 0; row < this.size; row++) {
      this.entries[row * this.size + row] = -1;
      this.mark(row, row);
    }
    this.undo();
  }

  /** Adds `factor` times the committed inverse's column for `row` to `target`. Finish with `applyTrial`. */
  addColumn(row: number, factor: number, target: Accumulator): void {
    this.addLine(this.byRow, row, row, this.size, factor, target);
  }

  /** Of the committed inverse's row for `position`. */
  squaredNorm(position: number): number {
    const { entries, size } = this;
    let total = 0;
    for (let entry = position * size; entry < (position + 1) * size; entry++) total += entries[entry] * entries[entry];
    return total;
  }

  applyTrial(column: Accumulator): void {
    const { etaPivots, etaStarts, etaPositions, etaFactors } = this;
    for (let eta = 0; eta < etaPivots.length; eta++) {
      const atPivot = column.values[etaPivots[eta]];
      if (Math.abs(atPivot) < tolerance.cancellation) continue;
      for (let entry = etaStarts[eta]; entry < etaStarts[eta + 1]; entry++) {
        column.add(etaPositions[entry], -etaFactors[entry] * atPivot);
      }
    }
  }

  /** Adds `factor` times the trial inverse's row for `position` to `target`. */
  addRow(position: number, target: Accumulator, factor = 1): void {
    const { etaPivots, etaStarts, etaPositions, etaFactors, work } = this;
    work.clear();
    work.add(position, factor);
    for (let eta = etaPivots.length - 1; eta >= 0; eta--) {
      let product = 0;
      for (let entry = etaStarts[eta]; entry < etaStarts[eta + 1]; entry++) {
        product += etaFactors[entry] * work.values[etaPositions[entry]];
      }
      if (product !== 0) work.add(etaPivots[eta], -product);
    }
    for (let entry = 0; entry < work.count; entry++) {
      const line = work.indices[entry];
      const weight = work.values[line];
      if (Math.abs(weight) >= tolerance.cancellation)
        this.addLine(this.byPosition, line, line * this.size, 1, weight, target);
    }
  }

  /** `column` is the trial inverse times the entering column. */
  pivot(leaving: number, column: Accumulator): void {
    const pivot = column.values[leaving];
    let end = this.etaStarts[this.etaPivots.length];
    for (let entry = 0; entry < column.count; entry++) {
      const position = column.indices[entry];
      const factor = (position === leaving ? pivot - 1 : column.values[position]) / pivot;
      if (Math.abs(factor) < tolerance.cancellation) continue;
      this.etaPositions[end] = position;
      this.etaFactors[end++] = factor;
    }
    this.etaStarts[this.etaPivots.push(leaving)] = end;
  }

  commit(): void {
    const { etaPivots, etaStarts, entries, size, work: row } = this;
    for (let eta = 0; eta < etaPivots.length; eta++) {
      row.clear();
      this.addLine(this.byPosition, etaPivots[eta], etaPivots[eta] * size, 1, 1, row);
      for (let outer = etaStarts[eta]; outer < etaStarts[eta + 1]; outer++) {
        const position = this.etaPositions[outer];
        const factor = this.etaFactors[outer];
        for (let inner = 0; inner < row.count; inner++) {
          const index = row.indices[inner];
          const before = entries[position * size + index];
          const after = before - factor * row.values[index];
          if (before === 0) this.mark(position, index);
          entries[position * size + index] = Math.abs(after) < tolerance.cancellation ? 0 : after;
        }
      }
    }
    this.undo();
  }

  undo(): void {
    this.etaPivots.length = 0;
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
    const { entries } = this;
    for (let word = 0; word < this.words; word++) {
      const address = line * this.words + word;
      for (let bits = marks[address]; bits !== 0; bits &= bits - 1) {
        const lowest = bits & -bits;
        const index = (word << 5) + 31 - Math.clz32(lowest);
        const value = entries[first + index * stride];
        if (value !== 0) target.add(index, factor * value);
        else marks[address] &= ~lowest;
      }
    }
  }
}
