import type { Basis } from '../../lp/node-simplex/basis.ts';
import * as tolerance from '../../model/tolerances.ts';

/** A row is looked at while it has credit. Each look costs 1, and a deduction earns some. */
const [startingCredit, reward, mostCredit] = [100, 40, 2000];
/** A row without credit gets another look after being passed over this often. */
const retryAfter = 200;

/** Narrows the integers of a node to what the rows leave them. Rows that never deduce anything drop out. */
export class Propagator {
  private readonly queue: Int32Array;
  private queued = 0;
  private readonly isQueued: Uint8Array;
  private readonly credit: Int32Array;

  constructor(private readonly basis: Basis) {
    this.queue = new Int32Array(basis.rowCount);
    this.isQueued = new Uint8Array(basis.rowCount);
    this.credit = new Int32Array(basis.rowCount).fill(startingCredit);
  }

  /** Follow it with `propagate`. */
  narrow(column: number, lower: number, upper: number): void {
    const { basis, credit, isQueued } = this;
    const { starts, indices, values } = basis.columns;
    const { rowLower, rowUpper } = basis.model;
    const hasRisen = lower > basis.lower[column];
    basis.narrow(column, lower, upper);
    for (let entry = starts[column], stop = starts[column + 1]; entry < stop; entry++) {
      const row = indices[entry];
      if (isQueued[row] || (values[entry] > 0 === hasRisen ? rowUpper[row] : -rowLower[row]) === Infinity) continue;
      if (credit[row] <= 0 && --credit[row] > -retryAfter) continue;
      credit[row] = Math.max(0, credit[row] - 1);
      isQueued[row] = 1;
      this.queue[this.queued++] = row;
    }
  }

  /** False if some row cannot be kept. */
  propagate(): boolean {
    let isFeasible = true;
    // Unbounded integers could push each other on for ever.
    for (let looks = 10 * this.queue.length + 100; this.queued > 0; looks--) {
      const row = this.queue[--this.queued];
      if (isFeasible && looks > 0) isFeasible = this.look(row);
      this.isQueued[row] = 0;
    }
    return isFeasible;
  }

  private look(row: number): boolean {
    const { lower, upper, model } = this.basis;
    const { starts, indices, values } = model.rows;
    let least = 0;
    let most = 0;
    let widest = 0;
    for (let entry = starts[row], stop = starts[row + 1]; entry < stop; entry++) {
      const column = indices[entry];
      const value = values[entry];
      const low = value * (value > 0 ? lower[column] : upper[column]);
      const high = value * (value > 0 ? upper[column] : lower[column]);
      least += low;
      most += high;
      if (high - low > widest && model.integer[column]) widest = high - low;
    }
    const above = model.rowUpper[row] - least + tolerance.feasibility * (1 + Math.abs(least));
    const below = most - model.rowLower[row] + tolerance.feasibility * (1 + Math.abs(most));
    if (!(above < widest || below < widest)) return true;
    this.credit[row] = Math.min(mostCredit, this.credit[row] + reward);
    if (above < 0 || below < 0) return false;
    const sign = below < above ? -1 : 1;
    const room = Math.min(below, above);
    for (let entry = starts[row], stop = starts[row + 1]; entry < stop; entry++) {
      const column = indices[entry];
      if (!model.integer[column] || !(Math.abs(values[entry]) * (upper[column] - lower[column]) > room)) continue;
      const reach = Math.floor(room / Math.abs(values[entry]));
      if (sign * values[entry] > 0) this.narrow(column, lower[column], lower[column] + reach);
      else this.narrow(column, upper[column] - reach, upper[column]);
    }
    return true;
  }
}
