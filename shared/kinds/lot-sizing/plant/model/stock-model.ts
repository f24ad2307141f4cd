import { type ModelBuilder, scaled, type Term, terms } from '../../../../model/builder.ts';
import { addStockBalance } from '../../../../planning/stock/stock-balance.ts';
import { range, sum } from '../../../../support/arrays.ts';
import type { Product } from '../plant.ts';

/** A product's columns by period. Those of a rule that it does not use are empty. */
export interface StockColumns {
  held: number[];
  owed: number[];
  purchases: number[];
  waste: number[];
  missingSafety: number[];
  isLate: number[];
}

/** What a product's stock gains and loses in each period, beside demand, purchases and waste. */
export interface Flows {
  made(period: number): Term[];
  used(period: number): Term[];
  settledArrivals: number[];
  settledUses: number[];
}

export function addStock(builder: ModelBuilder, data: Product, product: number, flows: Flows): StockColumns {
  const { demand, holdingCost, leadTime, shelfLife, stale } = data;
  const { made, used, settledArrivals, settledUses } = flows;
  const periods = range(demand.length);
  const columns = (name: string, cost: number | undefined, count = periods.length): number[] =>
    cost === undefined
      ? []
      : range(count).map((period) => builder.continuous({ name, cost, tags: { product, period } }));
  const purchases = columns('buy', data.purchaseCost, Math.max(0, periods.length - leadTime));
  const waste = columns('waste', shelfLife < Infinity ? data.wasteCost : undefined);
  const arriving = (period: number): Term[] =>
    period < leadTime
      ? []
      : [...made(period - leadTime), ...terms(purchases.slice(period - leadTime, period - leadTime + 1))];
  const { held, owed } = addStockBalance(builder, {
    periods: periods.length,
    tags: { product },
    due: periods.map((period) => demand[period] + settledUses[period] - settledArrivals[period]),
    flow: (period) => [...arriving(period), ...scaled(used(period), -1), ...terms(waste.slice(period, period + 1), -1)],
    holdingCost,
    backlogCost: sum(demand) > 0 ? data.backlogCost : undefined,
  });

  // Lots and the bin take stock that exists, so backlog grows by demand alone.
  if (data.assemblies.length > 0 || waste.length > 0)
    for (const [period, column] of owed.entries())
      builder.atMost([[1, column], ...terms(period > 0 ? [owed[period - 1]] : [], -1)], demand[period], {
        product,
        period,
      });
  // The oldest units go first, so all is well if no more is held than has lately arrived.
  for (const period of periods.filter((each) => each >= shelfLife || stale[each] > 0)) {
    const fresh = periods.slice(Math.max(0, period + 1 - shelfLife), period + 1);
    const settled = sum(fresh.map((each) => settledArrivals[each])) - stale[period];
    builder.atMost([[1, held[period]], ...scaled(fresh.flatMap(arriving), -1)], settled, { product, period });
  }
  return { held, owed, purchases, waste, ...addSafetyStock(builder, data, product, held, owed) };
}

function addSafetyStock(
  builder: ModelBuilder,
  { safetyStock, safetyCost, holdingCost, backlogCost = Infinity, assemblies, demand }: Product,
  product: number,
  held: number[],
  owed: number[],
): Pick<StockColumns, 'missingSafety' | 'isLate'> {
  if (safetyStock * safetyCost === 0) return { missingSafety: [], isLate: [] };
  const missingSafety = held.map((column, period) => {
    const missing = builder.continuous({
      name: 'missingSafety',
      cost: safetyCost,
      upper: safetyStock,
      tags: { product, period },
    });
    builder.atLeast(terms([missing, column]), safetyStock, { product, period });
    return missing;
  });
  // Units that are owed are no safety stock. That takes a binary only where some may be held while others are owed.
  const mayHoldBack = safetyCost > holdingCost + backlogCost || assemblies.length > 0;
  let dueSoFar = 0;
  const isLate = (mayHoldBack ? owed : []).map((column, period) => {
    const tags = { product, period };
    const late = builder.binary({ name: 'isLate', tags });
    dueSoFar += demand[period];
    builder.atLeast(
      [...terms([missingSafety[period], held[period]]), [-1, column], [dueSoFar, late]],
      safetyStock,
      tags,
    );
    builder.atLeast([...terms([missingSafety[period]]), [-safetyStock, late]], 0, tags);
    return late;
  });
  return { missingSafety, isLate };
}
