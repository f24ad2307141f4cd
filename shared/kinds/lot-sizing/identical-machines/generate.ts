import { demandRows, pairRows } from '../../../planning/common-tables.ts';
import type { Size } from '../../../planning/kind.ts';
import { range, sum, zeros } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { MillData } from './schema.ts';

type Shape = [machines: number, products: number, periods: number];
const load = 0.95;

/**
 * The papers give no demands. Here each product has a few orders with random due dates, and machine-periods are dealt
 * to them until the machines are 95% full at `rates`, passing over orders that could not be met in time.
 */
function drawMill([machines, count, periods]: Shape, rates: number[], dearest: number, random: Random): MillData {
  const names = range(count).map((product) => String(product + 1));
  const orders = names.flatMap((_, product) => {
    const dates = [periods - 1, ...range(Math.floor(periods / 4)).map(() => random.below(periods))];
    return dates.map((period) => ({ product, period, weight: random.uniform(0.1, 1) ** 2 }));
  });
  const units = zeros(count, periods);
  const spare = range(periods).map((period) => machines * (period + 1));
  const weights = orders.map(({ weight }) => weight);
  while (spare[periods - 1] > Math.ceil((1 - load) * machines * periods)) {
    const { product, period } = orders[random.weighted(weights)];
    if (spare.slice(period).includes(0)) continue;
    units[product][period] += rates[product];
    for (let later = period; later < periods; later++) spare[later]--;
  }
  const owners = range(machines).map(() => random.below(count));
  return {
    periods,
    products: names.map((product, position) => ({
      product,
      rate: rates[position],
      initialMachines: sum(owners.map((owner) => Number(owner === position))),
    })),
    changeovers: pairRows(names, () => random.integer(1, dearest)),
    demand: demandRows(names, units),
    nodes: [],
    nodeRates: [],
    nodeChangeovers: [],
  };
}

/** After Beraldi et al. (2008). */
export function generate(size: Size, random: Random): MillData {
  const shapes: Record<Size, Shape> = {
    tiny: [4, 3, 4],
    small: [20, 6, 8],
    medium: [100, 12, 30],
    large: [100, 24, 30],
  };
  const rates = range(shapes[size][1]).map(() => random.integer(160, 240));
  return drawMill(shapes[size], rates, random.pick([10, 100, 1000]), random);
}

/** After Beraldi et al. (2006): a binary tree. In a consistent one, each first child is worst for all products. */
function generateTree(size: Size, random: Random, isConsistent: boolean): MillData {
  const shapes: Record<Size, Shape> = { tiny: [4, 3, 3], small: [30, 6, 3], medium: [30, 8, 5], large: [30, 10, 7] };
  const [, count, periods] = shapes[size];
  const lowest = range(count).map(() => random.integer(150, 175));
  const data = drawMill(shapes[size], lowest, 10, random);
  const chances = range(2 ** periods).map(() => random.integer(2, 8));
  for (let number = 1; number < 2 ** periods; number++) {
    const [node, parent, isFirst] = [String(number), number >> 1, number % 2 === 0];
    const tenths = isFirst ? chances[parent] : 10 - chances[parent];
    data.nodes.push(
      parent === 0 ? { node, probability: 1 } : { node, parent: String(parent), probability: tenths / 10 },
    );
    for (const { product, rate } of data.products) {
      data.nodeRates.push({ node, product, rate: rate + (isConsistent && isFirst ? 0 : random.integer(0, 70)) });
    }
  }
  return data;
}

export const variants = {
  tree: (size: Size, random: Random): MillData => generateTree(size, random, false),
  'consistent-tree': (size: Size, random: Random): MillData => generateTree(size, random, true),
};
