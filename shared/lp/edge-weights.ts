import { Accumulator } from './accumulator.ts';
import type { BasisInverse } from './basis-inverse.ts';
import { Journal } from './journal.ts';

/** Rounding in the updates must not make a row look infinitely steep. */
const leastWeight = 1e-4;

/** The squared norms of the inverse's rows, by position, updated as in Forrest and Goldfarb (1992). */
export class EdgeWeights extends Journal {
  private readonly products: Accumulator;

  constructor(
    private readonly inverse: BasisInverse,
    size: number,
  ) {
    super(size);
    this.products = new Accumulator(size);
  }

  /** Before the inverse takes the pivot. `row` is its row for `leaving`, and `column` it times the entering column. */
  update(leaving: number, row: Accumulator, column: Accumulator): void {
    const { products, cells } = this;
    let norm = 0;
    for (let entry = 0; entry < row.count; entry++) norm += row.values[row.indices[entry]] ** 2;
    const pivot = column.values[leaving];
    products.clear();
    this.inverse.solve(row, products);
    for (let entry = 0; entry < column.count; entry++) {
      const position = column.indices[entry];
      const ratio = column.values[position] / pivot;
      const weight = cells[position] + ratio * (ratio * norm - 2 * products.values[position]);
      this.write(position, Math.max(leastWeight, position === leaving ? norm / pivot ** 2 : weight));
    }
  }
}
