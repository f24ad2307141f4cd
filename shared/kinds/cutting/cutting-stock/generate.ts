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

const sawmills = {
  tiny: { materials: 2, orders: 3, mostDemand: 2, offcuts: 1 },
  small: { materials: 3, orders: 8, mostDemand: 6, offcuts: 2 },
  medium: { materials: 5, orders: 15, mostDemand: 12, offcuts: 4 },
  large: { materials: 8, orders: 40, mostDemand: 20, offcuts: 8 },
};
const timbers = ['Oak', 'Pine', 'Ash', 'Beech', 'Larch', 'Birch', 'Elm', 'Maple'];

/** Each material has two lengths of board and a few free offcuts. `orders` and `offcuts` are for each material. */
export function generateSawmill(size: Size, random: Random): CuttingData {
  const { materials, orders, mostDemand, offcuts } = sawmills[size];
  const named = timbers.slice(0, materials);
  const stock = named.flatMap((material) => {
    const price = random.integer(4, 12);
    const boards = [4800, 3600].map((width) => ({
      stock: `${material} ${width}`,
      width,
      cost: Math.round((price * width) / 1000),
    }));
    const rests = range(offcuts).map((offcut) => ({
      stock: `${material} offcut ${offcut + 1}`,
      width: 10 * random.integer(50, 200),
      cost: 0,
      available: 1,
    }));
    return [...boards, ...rests].map((roll) => ({ ...roll, material }));
  });
  const lines = named.flatMap((material) =>
    range(orders).map(() => ({ width: 5 * random.integer(50, 480), demand: random.integer(1, mostDemand), material })),
  );
  return {
    kerf: 3,
    trim: 10,
    minimumOffcut: 500,
    stock,
    orders: lines.map((line, index) => ({ order: `Order ${index + 1}`, ...line })),
  };
}
