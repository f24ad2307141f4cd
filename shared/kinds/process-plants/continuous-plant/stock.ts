import { difference, type ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { addStockRows } from '../../../planning/stock/stock-balance.ts';
import type { Plant, Quantities } from './plant.ts';

/** Columns and rows by period, then product. */
export interface Stock extends Quantities {
  /** What is left after the period's sales. */
  held: number[][];
  balanceRow: number[][];
}

/**
 * Production, stock and sales with all their costs and revenue, (11)-(13) and (15) in Erdirik-Dogan and Grossmann
 * (2006). Holding is charged for the whole period on its opening stock and its production. With `shortageCost`, a
 * product can be bought in at that price.
 */
export function addStock(builder: ModelBuilder, plant: Plant, shortageCost?: (product: number) => number): Stock {
  const holding = (period: number): number => plant.holdingCost * (plant.hours[period] ?? 0);
  const columns = plant.hours.map((_, period) =>
    plant.products.map(({ price, operatingCost, demand, opening }, product) => {
      const tags = { period, product };
      builder.offset += (period === 0 ? holding(0) * opening : 0) - price[period] * demand[period];
      return {
        made: builder.continuous({ name: 'make', cost: operatingCost[period] + holding(period), tags }),
        extra: builder.continuous({ name: 'extra', cost: -price[period], tags }),
        held: builder.continuous({ name: 'stock', cost: holding(period + 1), tags }),
        bought: shortageCost ? [builder.continuous({ cost: shortageCost(product) })] : [],
      };
    }),
  );
  const [made, extra, held] = (['made', 'extra', 'held'] as const).map((part) =>
    columns.map((own) => own.map((each) => each[part])),
  );
  const rows = plant.products.map(({ demand, opening }, product) => {
    const own = columns.map((each) => each[product]);
    const flows = own.map(({ made, extra, bought }) => [...difference(made, extra), ...terms(bought)]);
    const stocked = { tags: { product }, opening, due: demand, flow: (period: number) => flows[period] };
    return addStockRows(builder, stocked, { held: own.map((each) => each.held) });
  });
  return { made, extra, held, balanceRow: columns.map((_, period) => rows.map((own) => own[period])) };
}

/** The hours that each product runs, given a period's production columns. */
export function runningHours({ products }: Plant, made: number[]): Term[] {
  return made.map((column, product) => [1 / products[product].rate, column]);
}
