import { type ModelBuilder, terms } from '../../../model/builder.ts';
import { type Item, stockTerms } from '../../../planning/stock/item.ts';
import { addStockBalance, type StockBalance } from '../../../planning/stock/stock-balance.ts';
import type { Filling } from './filling.ts';
import type { Plant } from './plant.ts';

function makersOf({ machines }: Plant, product: number): { machine: number; setup: number }[] {
  return machines.flatMap(({ setups }, machine) =>
    setups.flatMap((one, setup) => (one.product === product ? [{ machine, setup }] : [])),
  );
}

/** Each product's balances, (3) and (19) in Ferreira et al. (2012), and its cover (40). */
export function addStock(
  builder: ModelBuilder,
  plant: Plant,
  made: (machine: number, period: number, setup: number) => number[],
): StockBalance[] {
  return plant.products.map(({ holdingCost, backlogCost, opening, demand, cover }, product) =>
    addStockBalance(builder, {
      periods: plant.periods,
      tags: { product },
      opening,
      due: demand,
      holdingCost,
      backlogCost,
      flow: (period) => terms(makersOf(plant, product).flatMap(({ machine, setup }) => made(machine, period, setup))),
      limits: (period) => ({ lower: cover[period] }),
    }),
  );
}

/** The products as the lot-sizing inequalities see them. */
export function itemsOf(plant: Plant, lines: Filling[][], stock: StockBalance[]): Item[] {
  return plant.products.map(({ opening, demand, cover }, product) => ({
    tags: { product },
    opening,
    demand,
    reserve: cover,
    ...stockTerms(stock[product]),
    sources: makersOf(plant, product).map(({ machine, setup }) => {
      const { hours, setups } = plant.machines[machine];
      const { hoursPerUnit, minimumLot, maximumLot } = setups[setup];
      return lines[machine].map(({ entry, visited, lots, quantity }, period) => ({
        made: terms([quantity[setup]]),
        setUp: visited[setup],
        carriedIn: entry[setup],
        atMost: { units: Math.min(maximumLot, hours[period] / hoursPerUnit), times: [lots[setup]] },
        atLeast: { units: minimumLot, times: [lots[setup]] },
      }));
    }),
  }));
}
