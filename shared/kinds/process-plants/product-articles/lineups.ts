import { tidy } from '../../../planning/checks.ts';
import { stretchesOf } from '../../../planning/runs/runs.ts';
import { groupBy, range, sum } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { Allocation } from './allocation.ts';
import type { Plant } from './plant.ts';
import type { ArticlesPlan } from './schema.ts';

/** By period, the products that the plant is set up for in turn. No period is empty, and neighbours in one differ. */
export type Lineups = number[][];

export function lineupOf(products: readonly number[]): number[] {
  return stretchesOf(products).map(({ content }) => content);
}

export function productBefore(plant: Plant, lineups: Lineups, period: number): number {
  return lineups[period - 1]?.at(-1) ?? plant.openingProduct;
}

export function lineupsOf(plant: Plant, plan: ArticlesPlan): Lineups {
  const productNamed = indexBy(plant.products, 'name');
  const lotsIn = groupBy(plan.lots, ({ period }) => period - 1);
  const lineups: Lineups = [];
  for (const period of range(plant.periods)) {
    const products = lotsIn.get(period)?.map(({ product }) => productNamed(product));
    lineups.push(lineupOf(products ?? [productBefore(plant, lineups, period)]));
  }
  return lineups;
}

/** Splits each period's total of a product over its lots: to each what its minimum asks, and the rest to the last. */
export function planOf(
  plant: Plant,
  lineups: Lineups,
  { made, sold, caughtUp }: Allocation,
  value: (column: number) => number,
): ArticlesPlan {
  const unitsOf = (row: Allocation['sold'][number][number]): number =>
    tidy(Math.max(0, sum(row.map(([units, column]) => units * value(column)))));
  const plan: ArticlesPlan = { lots: [], allocations: [] };
  let unfinished = 0;
  lineups.forEach((lineup, period) => {
    const left = plant.products.map(() => 0);
    plant.articles.forEach(({ name, product }, article) => {
      const units = {
        made: lineup.includes(product) ? unitsOf(made[period][article]) : 0,
        sold: unitsOf(sold[period][article]),
        caughtUp: period === 0 ? unitsOf(caughtUp[article]) : 0,
      };
      left[product] += units.made;
      if (sum(Object.values(units)) > 0) plan.allocations.push({ period: period + 1, article: name, ...units });
    });
    lineup.forEach((product, position) => {
      const goesOn = position === 0 && product === productBefore(plant, lineups, period);
      const least = goesOn ? unfinished : plant.products[product].minimumLot;
      const quantity = position === lineup.lastIndexOf(product) ? left[product] : Math.min(left[product], least);
      left[product] -= quantity;
      unfinished = goesOn ? 0 : Math.max(0, least - quantity);
      if (goesOn && lineup.length === 1 && quantity === 0) return;
      plan.lots.push({ period: period + 1, product: plant.products[product].name, quantity: tidy(quantity) });
    });
  });
  return plan;
}
