import type { Size } from '../../../planning/kind.ts';
import { range } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { CuttingData } from './schema.ts';

const classes = {
  tiny: { orders: 4, meanDemand: 2, rolls: [1000, 800] },
  small: { orders: 15, meanDemand: 10, rolls: [1000] },
  medium: { orders: 40, meanDemand: 50, rolls: [10_000, 8000, 6500] },
  large: { orders: 100, meanDemand: 100, rolls: [10_000] },
};

/** Widths and demands are uniform, after Gau and Wäscher (1995). A narrower roll costs a little more per width. */
export function generate(size: Size, random: Random): CuttingData {
  const { orders, meanDemand, rolls } = classes[size];
  return {
    stock: rolls.map((width) => ({
      stock: `Roll ${width}`,
      width,
      cost: rolls.length === 1 ? 1 : Math.round(5 + (95 * width) / rolls[0]),
    })),
    orders: range(orders).map((order) => ({
      order: `Order ${order + 1}`,
      width: random.integer(0.05 * rolls[0], 0.6 * rolls[0]),
      demand: random.integer(1, 2 * meanDemand - 1),
    })),
  };
}
