import * as tolerance from '../../../model/tolerances.ts';
import { tidy } from '../../../planning/checks.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { range, sum, zeros } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { LotsData, LotsPlan } from './schema.ts';

export interface Product {
  name: string;
  hoursPerUnit: number;
  setupHours: number;
  setupCost: number;
  holdingCost: number;
  /** By period, what the opening stock leaves to be made. */
  demand: number[];
}

/** An instance by position, with periods from 0 and the opening stock used up first. */
export interface Shop {
  hours: number[];
  products: Product[];
  /** What holding the opening stock costs, whatever the plan. */
  fixedCost: number;
}

/** By period, the hours of a resource, or without one the usual ones. */
export function hoursOf(data: LotsData, resource?: string): number[] {
  const usual = data.resources.find((row) => row.resource === resource)?.hours ?? data.hours;
  const hours = range(data.periods).map(() => usual);
  for (const row of data.availability) if (row.resource === resource) hours[row.period - 1] = row.hours;
  return hours;
}

export function shopOf(data: LotsData): Shop {
  const hours = hoursOf(data);
  const due = unitsByPeriod(data.products, data.periods, data.demand);

  let fixedCost = 0;
  const products = data.products.map(({ product: name, openingStock, ...rates }, product) => {
    let stock = openingStock;
    const demand = due[product].map((units) => {
      const taken = Math.min(stock, units);
      stock -= taken;
      fixedCost += rates.holdingCost * stock;
      // Decimal stock such as 0.3 against 0.1 and 0.2 must leave nothing to make.
      return units - taken < tolerance.zero ? 0 : units - taken;
    });
    return { name, ...rates, demand };
  });
  return { hours, products, fixedCost };
}

export function planOf({ hours, products }: Shop, made: (product: number, period: number) => number): LotsPlan {
  const lots = hours.flatMap((_, period) =>
    products.map(({ name }, product) => ({ period: period + 1, product: name, quantity: tidy(made(product, period)) })),
  );
  return { lots: lots.filter(({ quantity }) => quantity > 0) };
}

/** By product and period, 1 where the plan makes something. */
export function setupsOf({ hours, products }: Shop, plan: LotsPlan): number[][] {
  const setups = zeros(products.length, hours.length);
  const positionOf = indexBy(products, 'name');
  for (const { product, period, quantity } of plan.lots) if (quantity > 0) setups[positionOf(product)][period - 1] = 1;
  return setups;
}

/** No plan costs so much. */
export function costCeiling({ products, hours, fixedCost }: Shop): number {
  const dearest = products.map(
    ({ setupCost, holdingCost, demand }) => hours.length * (setupCost + holdingCost * sum(demand)),
  );
  return 1 + 1.01 * (fixedCost + sum(dearest));
}
