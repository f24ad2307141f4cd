import * as tolerance from '../../../../model/tolerances.ts';

const buckets = 2048;
const mostSteps = 1e7;

/** The ways from one layer to the next, each with a bound on any schedule that takes it. */
export class Steps {
  size = 0;
  /** The least bound of the steps for which there was no room. */
  overflow = Infinity;
  /** `(state * setups + setup) * 2`, plus 1 if it makes an order. */
  readonly code: Int32Array;
  readonly bound: Float64Array;
  /** Positions by rising bound, to within a bucket. */
  readonly ranked: Int32Array;
  private readonly starts = new Int32Array(buckets + 1);

  constructor(wanted: number) {
    const capacity = Math.min(wanted, mostSteps);
    this.code = new Int32Array(capacity);
    this.bound = new Float64Array(capacity);
    this.ranked = new Int32Array(capacity);
  }

  add(code: number, bound: number): void {
    if (this.size === this.code.length) {
      this.overflow = Math.min(this.overflow, bound);
      return;
    }
    this.code[this.size] = code;
    this.bound[this.size++] = bound;
  }

  /** A counting sort, since a comparison sort would take most of the search's time. */
  rank(): void {
    const { bound, size, starts, ranked } = this;
    let [lowest, highest] = [Infinity, -Infinity];
    for (let step = 0; step < size; step++) {
      if (bound[step] < lowest) lowest = bound[step];
      if (bound[step] > highest) highest = bound[step];
    }
    const used = Math.min(buckets, 4 * size);
    const scale = (used - 1) / Math.max(tolerance.zero, highest - lowest);
    starts.fill(0, 0, used + 1);
    for (let step = 0; step < size; step++) starts[(((bound[step] - lowest) * scale) | 0) + 1]++;
    for (let bucket = 0; bucket < used; bucket++) starts[bucket + 1] += starts[bucket];
    for (let step = 0; step < size; step++) ranked[starts[((bound[step] - lowest) * scale) | 0]++] = step;
  }
}
