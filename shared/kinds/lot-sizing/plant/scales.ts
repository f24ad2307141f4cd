import { clamp, mean, sum } from '../../../support/arrays.ts';
import type { Plant, Product } from './plant.ts';
import { requirementsOf } from './requirements.ts';

/** The usual sizes of things in a plant, by which the search sets its steps and the model its spans. */
export interface Scales {
  /** By product: what is needed in a period, on average. */
  usage: number[];
  /** By rate: what a changeover to it usually costs. */
  setupCosts: number[];
  /** By product: the periods that an economic lot lasts. */
  cycles: number[];
  /** What one decision is worth. */
  cost: number;
  /** The most that it costs to have one product's usage late for a period. */
  lateness: number;
  /** What a usual lot can save at most, by being on time. */
  stake: number;
}

/** Unlike the mean, it is not moved by a few prohibitive numbers. */
function median(values: number[]): number {
  return values.toSorted((one, other) => one - other)[(values.length - 1) >> 1] ?? 0;
}

export function scalesOf(plant: Plant): Scales {
  const { products, machines, rates, periods } = plant;
  const usage = requirementsOf(plant).map(({ soFar }, index) => {
    const needed = Math.max(soFar[periods - 1], sum(products[index].demand));
    return needed > 0 ? needed / periods : 1;
  });
  const setupCosts = rates.map(({ machine, setup }) =>
    median(machines[machine].changeovers.flatMap((row, from) => (from === setup ? [] : row[setup].cost))),
  );
  const cycles = products.map(({ rates: own, holdingCost, shelfLife }, index) => {
    const economic = Math.sqrt((2 * mean(own.map((rate) => setupCosts[rate.index]))) / (holdingCost * usage[index]));
    return Math.round(clamp(economic || 1, 1, Math.min(shelfLife + 1, periods)));
  });
  const holding = median(rates.map(({ product }) => products[product].holdingCost * usage[product]).filter(Boolean));
  const cost = median(setupCosts.filter(Boolean)) || holding / 4 || 1;
  const most = (price: (product: Product) => number): number =>
    products.reduce((high, product, index) => Math.max(high, price(product) * usage[index]), 0);
  const lateness = most(({ backlogCost = 0 }) => backlogCost);
  return {
    usage,
    setupCosts,
    cycles,
    cost,
    lateness,
    stake:
      periods *
      Math.max(
        cost,
        lateness,
        most(({ holdingCost }) => holdingCost),
      ),
  };
}
