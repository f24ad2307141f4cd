import * as tolerance from '../model/tolerances.ts';
import { Accumulator } from './accumulator.ts';
import type { BasisInverse } from './basis-inverse.ts';
import { EtaFile } from './eta-file.ts';

/**
 * An explicit basis inverse, with the pivots on trial kept beside it in product form. Most trials are rejected, and
 * those never touch the inverse. For the near-networks of lot sizing it is mostly zeros, so bit sets mark the
 * entries of each row and column.
 */
export class DenseInverse implements BasisInverse {
  /** Entry (position, row) is at `position * size + row`. */
  private readonly entries: Float64Array;
  private readonly words: number;
  /** A set bit may mark a zero, and is cleared when it is next read. */
  private readonly byPosition: Int32Array;
  private readonly byRow: Int32Array;
  private readonly etas: EtaFile;
  private readonly work: Accumulator;

  constructor(private readonly size: number) {
    this.entries = new Float64Array(size * size);
    this.words = (size + 31) >> 5;
    this.byPosition = new Int32Array(size * this.words);
    this.byRow = new Int32Array(size * this.words);
    this.etas = new EtaFile(size);
    this.work = new Accumulator(size);
  }

  reset(): void {
    this.entries.fill(0);
    for (let row = 0; row < this.size; row++) {
      this.entries[row * this.size + row] = -1;
      this.mark(row, row);
    }
    this.undo();
  }

  solve({ indices, values, count }: Accumulator, target: Accumulator): void {
    for (let entry = 0; entry < count; entry++) {
      const row = indices[entry];
      if (values[row] !== 0) this.addLine(this.byRow, row, row, this.size, values[row], target);
    }
    this.etas.applyToColumn(target);
  }

  squaredNorm(position: number): number {
    const { entries, size } = this;
    let total = 0;
    for (let entry = position * size; entry < (position + 1) * size; entry++) total += entries[entry] * entries[entry];
    return total;
  }

  solveTransposed(byPosition: Accumulator, target: Accumulator): void {
    this.etas.applyToRow(byPosition);
    for (let entry = 0; entry < byPosition.count; entry++) {
      const line = byPosition.indices[entry];
      const weight = byPosition.values[line];
      if (Math.abs(weight) >= tolerance.cancellation)
        this.addLine(this.byPosition, line, line * this.size, 1, weight, target);
    }
  }

  pivot(leaving: number, column: Accumulator): void {
    this.etas.push(leaving, column);
  }

  commit(): void {
    const { etas, entries, size, work: row } = this;
    for (let eta = 0; eta < etas.count; eta++) {
      row.clear();
      this.addLine(this.byPosition, etas.pivots[eta], etas.pivots[eta] * size, 1, 1, row);
      for (let outer = etas.starts[eta]; outer < etas.starts[eta + 1]; outer++) {
        const position = etas.positions[outer];
        const factor = etas.factors[outer];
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
    this.etas.truncate(0);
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
