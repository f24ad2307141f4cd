import { range, sum, zeros } from '../../../../support/arrays.ts';
import type { Plant } from '../plant.ts';
import { pricedSafety, type Requirement } from '../requirements.ts';

/** By period: the cost of each unit by which a product's output is ahead of its requirement, or behind it. */
export interface EchelonPrices {
  ahead: number[];
  /** Infinity where it cannot be. */
  behind: number[];
  /** Of holding the stock that is there anyway. */
  spareCost: number;
}

/** Of the price of being late, what a product hands down to its components. */
const handedDown = 0.5;

/**
 * Shares the costs of stock and lateness out among the levels, so that together they charge no more than a plan pays.
 *
 * A component is ahead by at most its own stock and what its assemblies are ahead by. So it may be charged up to its
 * holding cost, if the assemblies are let off as much. That fails where units can vanish: into the bin, past the horizon,
 * or into a product that could be bought. Likewise it is behind by at most its own backlog and theirs.
 */
export function echelonPrices(plant: Plant, requirements: Requirement[]): EchelonPrices[] {
  const { products, periods } = plant;
  const [holding, lateness] = [zeros(products.length, periods), zeros(products.length, periods)];
  const isMade = (product: number): boolean =>
    products[product].purchaseCost === undefined && products[product].rates.length > 0;
  const partsOf = products.map(({ components }) => components.filter(({ product }) => isMade(product)));
  const inParts = partsOf.map((parts) =>
    sum(parts.map(({ product, quantity }) => quantity * products[product].holdingCost)),
  );
  for (const index of plant.assembliesFirst.filter(isMade)) {
    const product = products[index];
    const { holdingCost, backlogCost, safetyCost, shelfLife, stale, assemblies, demand } = product;
    const keeps = shelfLife >= periods && !stale.some(Boolean);
    const ownLateness = Math.min(
      sum(demand) > 0 ? (backlogCost ?? Infinity) : Infinity,
      pricedSafety(product) > 0 ? safetyCost - holdingCost : Infinity,
    );
    for (const period of range(periods)) {
      let [share, late] = [Number(keeps), ownLateness];
      for (const { product: user, quantity } of assemblies) {
        const arrival = period + products[user].leadTime;
        share = Math.min(share, inParts[user] > 0 ? (holding[user][arrival] ?? 0) / inParts[user] : 0);
        const price = lateness[user][Math.min(arrival, periods - 1)];
        const offered =
          arrival < periods || price === Infinity ? (handedDown * price) / (quantity * partsOf[user].length) : 0;
        if (products[user].purchaseCost === undefined) late = Math.min(late, offered);
      }
      holding[index][period] = share * holdingCost;
      // A need that was set in an earlier period can be missed now only if it could be then, and at no price now.
      const setIn = requirements[index].setIn[period];
      if (setIn === period) lateness[index][period] = late;
      else if (setIn < 0 || lateness[index][setIn] === Infinity) lateness[index][period] = Infinity;
    }
  }
  return products.map(({ leadTime }, index) => {
    const netOfParts = (prices: number[][]): number[] =>
      prices[index].map((price, period) => {
        const passedOn = partsOf[index].map(
          ({ product, quantity }) => quantity * (prices[product][period - leadTime] ?? 0),
        );
        return price === Infinity ? price : Math.max(0, price - sum(passedOn.filter(Number.isFinite)));
      });
    const spareCost = sum(requirements[index].spare.map((units, period) => units * holding[index][period]));
    return { ahead: netOfParts(holding), behind: netOfParts(lateness), spareCost };
  });
}
