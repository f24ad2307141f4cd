import { coarse } from '../../../methods/subproblem.ts';
import { type ModelBuilder, terms } from '../../../model/builder.ts';
import { addStockBalance } from '../../../planning/stock/stock-balance.ts';
import { range } from '../../../support/arrays.ts';
import type { Plant } from './plant.ts';

/** Columns by product, then period. */
export interface Stock {
  held: number[][];
  owed: number[][];
}

/**
 * Stock balances and the warehouse, (2) and (3) in Araujo et al. (2021). `made` gives the columns that produce on
 * a machine's setup in a period. With `overflowCost`, the warehouse may be overfilled at that price per unit.
 */
export function addStock(
  builder: ModelBuilder,
  plant: Plant,
  made: (machine: number, setup: number, period: number) => number[],
  overflowCost?: number,
): Stock {
  const periods = range(plant.periods);
  const stock: Stock = { held: [], owed: [] };
  plant.products.forEach(({ holdingCost, backlogCost, demand, opening }, product) => {
    const makers = makersOf(plant, product);
    const { held, owed } = addStockBalance(builder, {
      periods: plant.periods,
      tags: { product },
      opening,
      due: demand,
      flow: (period) => terms(makers.flatMap(({ machine, setup }) => made(machine, setup, period))),
      holdingCost,
      backlogCost,
    });
    stock.held.push(held);
    stock.owed.push(owed);
  });
  for (const period of plant.warehouseCapacity < Infinity ? periods : []) {
    const overflow = overflowCost ? [builder.continuous({ cost: overflowCost })] : [];
    builder.atMost(
      [...terms(stock.held.map((held) => held[period])), ...terms(overflow, -1)],
      plant.warehouseCapacity,
      { period, ...coarse },
    );
  }
  return stock;
}

export function makersOf(plant: Plant, product: number): { machine: number; setup: number }[] {
  return plant.machines
    .map(({ setups }, machine) => ({ machine, setup: setups.findIndex((setup) => setup.product === product) }))
    .filter(({ setup }) => setup >= 0);
}
