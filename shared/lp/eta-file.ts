import * as tolerance from '../model/tolerances.ts';
import type { Accumulator } from './accumulator.ts';

/** Pivots in product form. Eta `k` takes `factors` times the entry at `pivots[k]` from the entries at `positions`. */
export class EtaFile {
  count = 0;
  /** The etas and entries that solves have passed. Whoever reads it may reset it. */
  work = 0;
  readonly pivots: number[] = [];
  readonly starts = [0];
  readonly positions: number[] = [];
  readonly factors: number[] = [];
  /** The entries at one position are chained, the latest first, so that a sparse row meets only those it needs. */
  private readonly latest: Int32Array;
  private readonly earlier: number[] = [];
  private readonly etaOf: number[] = [];
  private readonly products: number[] = [];

  constructor(size: number) {
    this.latest = new Int32Array(size).fill(-1);
  }

  /** `column` is the inverse times the entering column. */
  push(leaving: number, column: Accumulator): void {
    const pivot = column.values[leaving];
    let end = this.starts[this.count];
    for (let entry = 0; entry < column.count; entry++) {
      const position = column.indices[entry];
      const factor = (position === leaving ? pivot - 1 : column.values[position]) / pivot;
      if (Math.abs(factor) < tolerance.cancellation) continue;
      this.positions[end] = position;
      this.factors[end] = factor;
      this.etaOf[end] = this.count;
      this.earlier[end] = this.latest[position];
      this.latest[position] = end++;
    }
    this.pivots[this.count] = leaving;
    this.products[this.count] = 0;
    this.starts[++this.count] = end;
  }

  /** Keeps the first `count`. */
  truncate(count: number): void {
    for (let entry = this.starts[this.count] - 1; entry >= this.starts[count]; entry--)
      this.latest[this.positions[entry]] = this.earlier[entry];
    this.count = count;
  }

  applyToColumn(column: Accumulator): void {
    const { pivots, starts, positions, factors } = this;
    const { values } = column;
    // Listing each entry as it comes costs more than one pass at the end, once the etas are long.
    const isDense = starts[this.count] > 2 * values.length && 30 * column.count > values.length;
    this.work += this.count;
    for (let eta = 0; eta < this.count; eta++) {
      const atPivot = values[pivots[eta]];
      if (Math.abs(atPivot) < tolerance.cancellation) continue;
      const end = starts[eta + 1];
      this.work += end - starts[eta];
      if (isDense)
        for (let entry = starts[eta]; entry < end; entry++) values[positions[entry]] -= factors[entry] * atPivot;
      else for (let entry = starts[eta]; entry < end; entry++) column.add(positions[entry], -factors[entry] * atPivot);
    }
    if (isDense) column.relist();
  }

  applyToRow(row: Accumulator): void {
    const { pivots, products } = this;
    for (let entry = 0; entry < row.count; entry++)
      this.spread(row.indices[entry], row.values[row.indices[entry]], this.count);
    for (let eta = this.count - 1; eta >= 0; eta--) {
      const product = products[eta];
      products[eta] = 0;
      if (Math.abs(product) < tolerance.cancellation) continue;
      row.add(pivots[eta], -product);
      this.spread(pivots[eta], -product, eta);
    }
  }

  /** Adds what `amount` at a position gives to the row's products with the etas before `end`. */
  private spread(position: number, amount: number, end: number): void {
    const { earlier, etaOf, factors, products } = this;
    for (let entry = this.latest[position]; entry >= 0; entry = earlier[entry])
      if (etaOf[entry] < end) products[etaOf[entry]] += factors[entry] * amount;
  }
}
