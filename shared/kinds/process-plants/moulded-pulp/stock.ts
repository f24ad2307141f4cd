import type { ModelBuilder, Term } from '../../../model/builder.ts';
import { addStockBalance } from '../../../planning/stock/stock-balance.ts';
import type { Line } from './line.ts';

/** Stock is counted in what one mould makes in an hour, which keeps the coefficients near 1. */
export function addStock(
  builder: ModelBuilder,
  { data: { products, periods, speed }, demand }: Line,
  mouldHours: (product: number, period: number) => Term[],
): void {
  products.forEach(({ openingStock, holdingCost, backlogCost }, product) => {
    addStockBalance(builder, {
      periods,
      tags: { product },
      opening: openingStock / speed,
      due: demand[product].map((units) => units / speed),
      flow: (period) => mouldHours(product, period),
      holdingCost: holdingCost * speed,
      backlogCost: backlogCost * speed,
    });
  });
}
