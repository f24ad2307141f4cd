import * as tolerance from '../model/tolerances.ts';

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

  /** After `values` were written directly. Entries that have cancelled are dropped. */
  relist(): void {
    const { values, indices, listed } = this;
    let count = 0;
    for (let index = 0; index < values.length; index++) {
      const isKept = Math.abs(values[index]) > tolerance.tiny;
      listed[index] = isKept ? 1 : 0;
      if (isKept) indices[count++] = index;
      else values[index] = 0;
    }
    this.count = count;
  }

  /** The last entry takes its place. */
  removeAt(entry: number): void {
    this.values[this.indices[entry]] = 0;
    this.listed[this.indices[entry]] = 0;
    this.indices[entry] = this.indices[--this.count];
  }

  clear(): void {
    for (let entry = 0; entry < this.count; entry++) {
      this.values[this.indices[entry]] = 0;
      this.listed[this.indices[entry]] = 0;
    }
    this.count = 0;
  }
}
