import type { Size } from '../../../planning/kind.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { PlantData } from './schema.ts';

const shapes: Record<Size, { products: number; periods: number }> = {
  tiny: { products: 3, periods: 3 },
  small: { products: 5, periods: 4 },
  medium: { products: 5, periods: 8 },
  large: { products: 5, periods: 24 },
};

const hoursPerPeriod = 168;
const longestChangeover = 2;

/** Erdirik-Dogan and Grossmann (2006) print examples and no generator, so this draws from the ranges of their data. */
export function generate(size: Size, random: Random): PlantData {
  const { products: count, periods } = shapes[size];
  const products = range(count).map((index) => {
    const cents = random.integer(19, 55);
    return {
      product: String.fromCharCode(65 + index),
      rate: 100 * random.integer(8, 12),
      price: (cents + random.integer(6, 10)) / 100,
      operatingCost: cents / 100,
      openingStock: 0,
    };
  });
  const changeovers = products.flatMap(({ product: from }) =>
    products
      .filter(({ product }) => product !== from)
      .map(({ product: to }) => ({
        from,
        to,
        hours: random.integer(2, 4 * longestChangeover) / 4,
        cost: 5 * random.integer(148, 154),
      })),
  );
  // From their low demand to their high. Every period fits even with a changeover after each product.
  const load = random.uniform(0.45, 0.8) * (hoursPerPeriod - count * longestChangeover);
  const demand = range(periods).flatMap((period) => {
    const shares = products.map(() => (random.chance(0.1) ? 0 : random.uniform(1, 4)));
    return products
      .map(({ product, rate }, index) => ({
        product,
        period: period + 1,
        quantity: 1000 * Math.floor((rate * load * shares[index]) / Math.max(1, sum(shares)) / 1000),
      }))
      .filter(({ quantity }) => quantity > 0);
  });
  return { periods, hoursPerPeriod, holdingCost: 3.06e-5, products, changeovers, demand, prices: [], calendar: [] };
}
