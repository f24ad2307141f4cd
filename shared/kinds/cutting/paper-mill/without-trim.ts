import { overload } from '../../../planning/overload.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Mill } from './mill.ts';

/** By product. Even without trim, a roll takes its width's share of the cost or hours of some jumbo that holds it. */
function leastPerRoll({ jumbos, products }: Mill, measure: 'cost' | 'hours'): number[] {
  const least = products.map(() => Infinity);
  for (const jumbo of jumbos) {
    for (const product of jumbo.products)
      least[product] = Math.min(least[product], (jumbo[measure] * products[product].width) / jumbo.width);
  }
  return least;
}

/** The cost of the paper that is ordered. No other cost is negative. */
export function paperBound(mill: Mill): number {
  return sum(leastPerRoll(mill, 'cost').map((cost, product) => cost * sum(mill.products[product].due)));
}

/** Whether the paper that is ordered takes more hours than all machines have together. */
export function obstacles(mill: Mill): string[] {
  const hoursPerRoll = leastPerRoll(mill, 'hours');
  return overload({
    hours: range(mill.periods).map((period) => sum(mill.hours.map((own) => own[period]))),
    products: mill.products.map(({ product }, row) => ({ product, openingStock: 0, hoursPerUnit: hoursPerRoll[row] })),
    demand: mill.data.demand,
  });
}
