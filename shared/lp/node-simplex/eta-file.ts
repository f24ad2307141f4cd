import * as tolerance from '../../model/tolerances.ts';

/** Where a basis inverse lies in the file. */
export interface EtaSpan {
  first: number;
  /** Where its LU factors end, and its updates begin. */
  factored: number;
  end: number;
}

/**
 * A basis inverse as a product of elementary matrices: LU factors, then one for each pivot since. The file only ever
 * grows at its end, so a depth-first search gets an ancestor's inverse back by cutting the file short.
 */
export class EtaFile implements EtaSpan {
  first = 0;
  factored = 0;
  end = 0;
  /** A saved inverse needs all before this. */
  private kept = 0;
  private pivots = new Int32Array(256);
  private reciprocals = new Float64Array(256);
  private starts = new Int32Array(256);
  private indices = new Int32Array(4096);
  private values = new Float64Array(4096);
  private size = 0;

  get factorEntries(): number {
    return this.starts[this.factored] - this.starts[this.first] + this.factored - this.first;
  }

  get updateEntries(): number {
    return this.size - this.starts[this.factored];
  }

  save(into: EtaSpan): void {
    into.first = this.first;
    into.factored = this.factored;
    into.end = this.kept = this.end;
  }

  /** Spans that were saved after this one are lost. */
  restore({ first, factored, end }: EtaSpan): void {
    this.first = first;
    this.factored = factored;
    this.end = this.kept = end;
    this.size = this.starts[end];
  }

  /** Starts a new inverse from the identity. */
  restart(): void {
    this.first = this.factored = this.end = this.kept;
    this.size = this.starts[this.end];
  }

  /** Makes room for one more eta with up to so many entries. */
  reserve(entries: number): void {
    if (this.end + 2 > this.pivots.length) {
      this.pivots = grown(this.pivots, new Int32Array(2 * this.pivots.length));
      this.starts = grown(this.starts, new Int32Array(this.pivots.length));
      this.reciprocals = grown(this.reciprocals, new Float64Array(this.pivots.length));
    }
    if (this.size + entries > this.indices.length) {
      this.indices = grown(this.indices, new Int32Array(2 * (this.size + entries)));
      this.values = grown(this.values, new Float64Array(this.indices.length));
    }
  }

  add(position: number, value: number): void {
    this.indices[this.size] = position;
    this.values[this.size++] = value;
  }

  /** Ends an eta: the inverse of the identity with the entries just added, and `pivot`, as its column at `position`. */
  close(position: number, pivot: number): void {
    if (pivot === 1 && this.size === this.starts[this.end]) return;
    this.pivots[this.end] = position;
    this.reciprocals[this.end] = 1 / pivot;
    this.starts[++this.end] = this.size;
  }

  /** Multiplies a column by the inverse, in place. */
  forward(column: Float64Array): void {
    const { pivots, reciprocals, starts, indices, values, end } = this;
    const negligible = tolerance.sameSum;
    for (let eta = this.first; eta < end; eta++) {
      const position = pivots[eta];
      if (Math.abs(column[position]) < negligible) continue;
      const factor = column[position] * reciprocals[eta];
      column[position] = factor;
      for (let entry = starts[eta], stop = starts[eta + 1]; entry < stop; entry++)
        column[indices[entry]] -= factor * values[entry];
    }
  }

  /** As `forward` on each, in one pass over the file. */
  forwardBoth(one: Float64Array, other: Float64Array): void {
    const { pivots, reciprocals, starts, indices, values, end } = this;
    const negligible = tolerance.sameSum;
    for (let eta = this.first; eta < end; eta++) {
      const position = pivots[eta];
      if (Math.abs(one[position]) + Math.abs(other[position]) < negligible) continue;
      const oneFactor = one[position] * reciprocals[eta];
      const otherFactor = other[position] * reciprocals[eta];
      one[position] = oneFactor;
      other[position] = otherFactor;
      for (let entry = starts[eta], stop = starts[eta + 1]; entry < stop; entry++) {
        const index = indices[entry];
        const value = values[entry];
        one[index] -= oneFactor * value;
        other[index] -= otherFactor * value;
      }
    }
  }

  /** Multiplies a row by the inverse, in place. */
  backward(row: Float64Array): void {
    const { pivots, reciprocals, starts, indices, values, first } = this;
    const negligible = tolerance.sameSum;
    for (let eta = this.end - 1; eta >= first; eta--) {
      let total = row[pivots[eta]];
      for (let entry = starts[eta], stop = starts[eta + 1]; entry < stop; entry++)
        total -= values[entry] * row[indices[entry]];
      row[pivots[eta]] = Math.abs(total) < negligible ? 0 : total * reciprocals[eta];
    }
  }
}

function grown<Numbers extends Int32Array | Float64Array>(old: ArrayLike<number>, larger: Numbers): Numbers {
  larger.set(old);
  return larger;
}
