import * as tolerance from '../model/tolerances.ts';
import { groupBy, sum } from '../support/arrays.ts';
import { formatAmount, listed } from '../support/words.ts';
import { exceeds } from './checks.ts';

interface Workload {
  /** By period. */
  hours: number[];
  products: { product: string; openingStock: number; hoursPerUnit: number; setupHours?: number }[];
  demand: { product: string; period: number; quantity: number }[];
}

/**
 * Where demand cannot wait: the first period by which it needs more hours than there have been. Each product that
 * must be made is counted with one setup, so no plan needs fewer.
 */
export function overload({ hours, products, demand }: Workload): string[] {
  const demandIn = groupBy(demand, ({ period }) => period);
  const short = new Map(products.map(({ product, openingStock }) => [product, -openingStock]));
  let available = 0;
  for (let period = 1; period <= hours.length; period++) {
    available += hours[period - 1];
    for (const { product, quantity } of demandIn.get(period) ?? [])
      short.set(product, (short.get(product) ?? 0) + quantity);
    const needs = products.flatMap(({ product, openingStock, hoursPerUnit, setupHours = 0 }) => {
      const units = short.get(product) ?? 0;
      return exceeds(openingStock + units, openingStock + tolerance.visible)
        ? [{ product, needed: setupHours + hoursPerUnit * units }]
        : [];
    });
    const total = sum(needs.map(({ needed }) => needed));
    if (!exceeds(total, available)) continue;
    const shares = needs
      .sort((one, other) => other.needed - one.needed)
      .map(({ product, needed }) => `"${product}" (${formatAmount(needed)} h)`);
    const horizon = period > 1 ? `periods 1 to ${period}` : 'period 1';
    return [
      `The demand of ${horizon} takes at least ${formatAmount(total)} hours, and there are only ${formatAmount(available)}.`,
      `The hours are needed for ${listed(shares, 5)}.`,
    ];
  }
  return [];
}
