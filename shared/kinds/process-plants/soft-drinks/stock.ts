import { type ModelBuilder, terms } from '../../../model/builder.ts';
import type { Walk } from '../../../planning/sequences/walks.ts';
import { coverDemand } from '../../../planning/stock/coverage.ts';
import { netStock } from '../../../planning/stock/net-stock.ts';
import { addStockBalance, type StockBalance } from '../../../planning/stock/stock-balance.ts';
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

/** Cover is demand that falls due early. Where the two together fall, only what is still needed later counts as due. */
export function addCoverage(builder: ModelBuilder, plant: Plant, lines: Walk[][], stock: StockBalance[]): void {
  plant.products.forEach(({ opening, demand, cover }, product) => {
    const demandSoFar = netStock(0, demand);
    const needed = demandSoFar.map((units, period) => units + cover[period]);
    const lasting = needed.map((_, period) => Math.min(...needed.slice(period)));
    coverDemand(builder, {
      ...stock[product],
      product,
      opening,
      demand: lasting.map((units, period) => units - (lasting[period - 1] ?? 0)),
      heldAnyway: lasting.map((units, period) => units - demandSoFar[period]),
      makers: makersOf(plant, product).map(({ machine, setup }) => ({ walks: lines[machine], setup })),
    });
  });
}
