import * as tolerance from '../../../model/tolerances.ts';
import { sum } from '../../../support/arrays.ts';
import { settledFlows } from './opening.ts';
import type { Plant, Product } from './plant.ts';

/** What must enter stock of a product, from new lots or purchases, for nothing that it goes into to fall short. */
export interface Requirement {
  /** By period. */
  units: number[];
  /** The same, added up. */
  soFar: number[];
  /** The period, up to each, whose need `soFar` is. A receipt after it leaves that need as it was. -1 before the first. */
  setIn: number[];
  /** Until the first need, what is left of the stock that is there anyway. */
  spare: number[];
}

/** The period at whose end a lot of `assembly` from `period` is in stock, or the last. */
export function arrivalOf({ periods }: Plant, { leadTime }: Product, period: number): number {
  return Math.min(periods - 1, period + leadTime);
}

/** The safety stock that costs more to miss than to hold. */
export function pricedSafety({ safetyStock, safetyCost, holdingCost }: Product): number {
  return safetyCost > holdingCost ? safetyStock : 0;
}

/**
 * Nets demand against stock, level by level. A product that can be bought asks nothing of its components. `firm` leaves
 * out what a plan may miss at a price: safety stock, and demand that may be late.
 */
export function requirementsOf(plant: Plant, which: 'all' | 'firm' = 'all'): Requirement[] {
  const { arrivals, uses } = settledFlows(plant);
  const requirements = new Array<Requirement>(plant.products.length);
  for (const index of plant.assembliesFirst) {
    const product = plant.products[index];
    const countsDemand = which === 'all' || product.backlogCost === undefined;
    const requirement: Requirement = { units: [], soFar: [], setIn: [], spare: [] };
    const supplied = sum(arrivals[index]);
    let [own, most, setIn] = [which === 'all' ? pricedSafety(product) : 0, 0, -1];
    for (let period = 0; period < plant.periods; period++) {
      own += (countsDemand ? product.demand[period] : 0) + uses[index][period] - arrivals[index][period];
      let need = own;
      for (const { product: user, quantity } of product.assemblies) {
        const assembly = plant.products[user];
        if (assembly.purchaseCost === undefined)
          need += quantity * requirements[user].soFar[arrivalOf(plant, assembly, period)];
      }
      // What rounding leaves of a stock that is just enough must not call for a setup.
      const more = need - most > tolerance.tie * (supplied + most) ? need - most : 0;
      requirement.units.push(more);
      if (more > 0) most = need;
      if (need >= most && most > 0) setIn = period;
      requirement.soFar.push(most);
      requirement.setIn.push(setIn);
      requirement.spare.push(most > 0 ? 0 : Math.max(0, -need));
    }
    requirements[index] = requirement;
  }
  return requirements;
}
