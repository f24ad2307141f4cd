import * as tolerance from '../../../model/tolerances.ts';
import type { Product, Shop } from './shop.ts';

const sweeps = 40;

/**
 * Plans each product anew in the hours that the others leave, again and again, so lots that fit go on fitting. The
 * `prices` of the hours keep one product from taking what is worth more to another, and fade to nothing.
 */
export function fittedLots({ hours, products }: Shop, start: number[][], prices: Float64Array): number[][] {
  const made = [...start];
  const spare = Float64Array.from(hours);
  const book = (product: number, sign: number): void => {
    const { setupHours, hoursPerUnit } = products[product];
    made[product].forEach((units, period) => {
      if (units > 0) spare[period] -= sign * (setupHours + hoursPerUnit * units);
    });
  };
  for (const product of products.keys()) book(product, 1);
  for (let sweep = 1; sweep <= sweeps; sweep++) {
    const faded = prices.map((price) => price * (1 - (sweep / sweeps) ** 3));
    for (const [product, rates] of products.entries()) {
      book(product, -1);
      made[product] = cheapestWithin(rates, spare, faded) ?? made[product];
      book(product, 1);
    }
  }
  return made;
}

/** Among lots that cover whole periods and fit the spare hours. Undefined if there are none. */
function cheapestWithin(rates: Product, spare: Float64Array, prices: Float64Array): number[] | undefined {
  const { demand, hoursPerUnit, setupHours, setupCost, holdingCost } = rates;
  const periods = demand.length;
  const least = new Array<number>(periods + 1).fill(Infinity).fill(0, 0, 1);
  const lastLot = new Array<number>(periods + 1).fill(0);
  const consider = (first: number, last: number, cost: number): void => {
    if (cost >= least[last + 1]) return;
    least[last + 1] = cost;
    lastLot[last + 1] = first;
  };
  for (let first = 0; first < periods; first++) {
    if (demand[first] === 0) consider(first, first, least[first]);
    let cost = least[first] + setupCost + setupHours * prices[first];
    for (let last = first, used = setupHours; last < periods; last++) {
      used += hoursPerUnit * demand[last];
      if (used > spare[first] + tolerance.primal) break;
      cost += (hoursPerUnit * prices[first] + holdingCost * (last - first)) * demand[last];
      consider(first, last, cost);
    }
  }
  if (least[periods] === Infinity) return undefined;
  const made = new Array<number>(periods).fill(0);
  for (let end = periods; end > 0; end = lastLot[end])
    for (let period = lastLot[end]; period < end; period++) made[lastLot[end]] += demand[period];
  return made;
}
