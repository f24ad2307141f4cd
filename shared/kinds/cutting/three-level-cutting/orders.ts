import type { z } from 'zod';
import { setting } from '../../../methods/settings.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Setup } from './levels.ts';
import type { Plant } from './plant.ts';

export const orderSettings = {
  window: setting.count('periods or products whose setups are whole at a time').optional(),
  step: setting.count('how many of those are then fixed').optional(),
  sort: setting.choice('the order of the products', ['demand', 'listed', 'eoq']).default('demand'),
};
type Settings = z.infer<z.ZodObject<typeof orderSettings>>;

/** How relax-and-fix goes through the setups. A last step, in which all are whole, follows those listed. */
export interface Order {
  rank(setup: Setup): number;
  steps: { wholeBefore: number; fixedBefore: number }[];
}

/** The default windows are in the proportions of Melega et al.: 14 and 4 of 20 periods, 25 and 10 of 30 products. */
export const orders: Record<string, (plant: Plant, settings: Settings) => Order> = {
  period: ({ periods }, { window = Math.ceil(0.7 * periods), step = Math.ceil(periods / 5) }) => ({
    rank: ({ period }) => period,
    steps: sliding(periods, window, step),
  }),
  product(plant, { window, step, sort }) {
    const count = plant.products.length;
    const sorted = sortProducts(plant, sort);
    return {
      // A pattern comes with its first product. Objects and suppliers have none, and wait for the last step.
      rank: ({ products }) => Math.min(...products.map((product) => sorted.indexOf(product))),
      steps: sliding(count, window ?? Math.ceil((5 * count) / 6), step ?? Math.ceil(count / 3)),
    };
  },
  ...Object.fromEntries(
    ['123', '213', '231', '321'].map((levels) => [
      levels,
      (): Order => ({ rank: ({ level }) => levels.indexOf(String(level)), steps: sliding(3, 1, 1) }),
    ]),
  ),
};

function sliding(count: number, window: number, step: number): Order['steps'] {
  const stride = Math.min(step, window);
  return range(Math.max(0, Math.ceil((count - window) / stride))).map((before) => ({
    wholeBefore: before * stride + window,
    fixedBefore: (before + 1) * stride,
  }));
}

/** The largest demand or economic order quantity first. */
function sortProducts({ products, due }: Plant, sort: Settings['sort']): number[] {
  const sizes = products.map(({ setupCost, holdingCost }, product) => {
    const demand = sum(due[product]);
    return { listed: 0, demand, eoq: Math.sqrt((2 * demand * setupCost) / Math.max(holdingCost, tolerance.tiny)) }[
      sort
    ];
  });
  return range(products.length).sort((one, other) => sizes[other] - sizes[one]);
}
