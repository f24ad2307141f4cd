import { coarse } from '../../../methods/subproblem.ts';
import { type ModelBuilder, type Term, terms } from '../../../model/builder.ts';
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
  const stock: Stock = { made: [], extra: [], held: [], balanceRow: [] };
  const holding = (period: number): number => plant.holdingCost * (plant.hours[period] ?? 0);
  for (const period of plant.hours.keys()) {
    for (const table of Object.values(stock)) table.push([]);
    plant.products.forEach(({ price, operatingCost, demand, opening }, product) => {
      const tags = { period, product };
      const made = builder.continuous({ name: 'make', cost: operatingCost[period] + holding(period), tags });
      const extra = builder.continuous({ name: 'extra', cost: -price[period], tags });
      const held = builder.continuous({ name: 'stock', cost: holding(period + 1), tags });
      const supply = period > 0 ? [made, stock.held[period - 1][product]] : [made];
      if (shortageCost) supply.push(builder.continuous({ cost: shortageCost(product) }));
      const inherited = period > 0 ? 0 : opening;
      const balance = [...terms(supply), ...terms([extra, held], -1)];
      stock.balanceRow[period].push(builder.equal(balance, demand[period] - inherited, { ...tags, ...coarse }));
      builder.offset += holding(period) * inherited - price[period] * demand[period];
      stock.made[period].push(made);
      stock.extra[period].push(extra);
      stock.held[period].push(held);
    });
  }
  return stock;
}

/** The hours that each product runs, given a period's production columns. */
export function runningHours({ products }: Plant, made: number[]): Term[] {
  return made.map((column, product) => [1 / products[product].rate, column]);
}
