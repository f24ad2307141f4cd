import { pairRows } from '../../../planning/common-tables.ts';
import type { Size } from '../../../planning/kind.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { PlantData } from './schema.ts';

/** `large` is the plant of Transchel et al. (2010), section 4. */
const shapes = {
  tiny: { periods: 3, products: 3, articles: 4, lotsPerPeriod: 2 },
  small: { periods: 5, products: 6, articles: 9, lotsPerPeriod: 3 },
  medium: { periods: 8, products: 10, articles: 16, lotsPerPeriod: 4 },
  large: { periods: 13, products: 15, articles: 24, lotsPerPeriod: 4 },
};
const hours = 720;

/** The paper gives the ranges of changeovers and minimum lots. Its demand, rates and money are confidential. */
export function generate(size: Size, random: Random): PlantData {
  const { periods, lotsPerPeriod, ...counts } = shapes[size];
  const products = range(counts.products).map((product) => {
    const hoursPerUnit = random.integer(15, 40) / 100;
    const minimumLot = Math.round((random.uniform(0.03, 0.14) * hours) / hoursPerUnit);
    return { product: `P${product + 1}`, hoursPerUnit, minimumLot };
  });
  const load = random.uniform(0.85, 1.1);
  const weights = range(counts.articles).map(() => 10 ** random.next());
  const demand: PlantData['demand'] = [];
  const articles = weights.map((weight, index) => {
    const { product, hoursPerUnit } = products[index] ?? random.pick(products);
    const article = `A${index + 1}`;
    const usual = (load * hours * weight) / sum(weights) / hoursPerUnit;
    for (const period of range(periods))
      demand.push({ article, period: period + 1, quantity: Math.round(usual * random.uniform(0.5, 1.5)) });
    const [margin, holdingCost] = [random.integer(150, 450), random.integer(8, 20)];
    const openingStock = Math.round(usual * random.uniform(-0.2, Math.min(3, periods / 4)));
    return { article, product, margin, holdingCost, lostSaleCost: 0, openingStock: openingStock || 0 };
  });
  const names = products.map(({ product }) => product);
  return {
    periods,
    hours,
    lotsPerPeriod,
    openingProduct: random.pick(names),
    frozenPeriods: 0,
    products,
    articles,
    changeovers: pairRows(names, () => 0).map((pair) => ({ ...pair, hours: random.integer(0, 0.05 * hours) })),
    demand,
    availability: [],
    blocked: [],
    frozen: [],
  };
}
