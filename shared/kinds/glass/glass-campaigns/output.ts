import { coarse } from '../../../methods/subproblem.ts';
import { type ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { addStockBalance, type StockBalance } from '../../../planning/stock/stock-balance.ts';
import type { Furnace } from './furnace.ts';

export interface Output {
  /** By period and family: the days for which it runs. */
  running: number[][];
  /** By period and product: the days given to it. */
  made: number[][];
  /** By product. */
  stock: StockBalance[];
}

/**
 * What each family makes of its days: rows (1), (2), (4) and (5) of Kalay and Taşkın (2020). Their price for demand
 * that is never met is its backlog up to the last period, so a plain stock balance has the same cost. Every column but
 * `running` is tagged with a product, and with those days fixed the rows fall into one LP for each family.
 */
export function addOutput(
  builder: ModelBuilder,
  { days, families, products }: Pick<Furnace, 'days' | 'families' | 'products'>,
): Output {
  const running = days.map((upper, period) =>
    families.map((_, family) => builder.continuous({ name: 'running', upper, tags: { period, family } })),
  );
  const made = days.map((_, period) =>
    products.map((_, product) => builder.continuous({ name: 'make', tags: { period, product } })),
  );
  made.forEach((given, period) => {
    families.forEach(({ products: own, yields }, family) => {
      const tags = { period, family, ...coarse };
      builder.equal([...terms(own.map((product) => given[product])), [-1, running[period][family]]], 0, tags);
      const fastest = Math.max(...own.map((product) => products[product].rate));
      for (const { isCounted, share } of yields) {
        const excess = own.map(
          (product, place): Term => [
            ((Number(isCounted[place]) - share) * products[product].rate) / fastest,
            given[product],
          ],
        );
        builder.atMost(excess, 0, tags);
      }
    });
  });
  const stock = products.map(({ openingStock, demand, holdingCost, backlogCost }, product) =>
    addStockBalance(builder, {
      periods: days.length,
      tags: { product },
      opening: openingStock,
      due: demand,
      flow: (period) => [[1, made[period][product]]],
      holdingCost,
      backlogCost,
    }),
  );
  return { running, made, stock };
}
