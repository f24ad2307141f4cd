import type { Pricer } from '../../../methods/dantzig-wolfe/index.ts';
import type { Holder } from './plant.ts';

const mostCells = 250_000;

/**
 * A dynamic program for the knapsack with a weight and a volume. The block's variables are the trip and then the
 * products. Sizes that are not whole, a large table and narrowed bounds are left to HiGHS.
 */
export function cargoPricer({ limits, fits }: Holder): Pricer {
  const [weights, volumes] = limits.map(({ sizes }) => sizes);
  const [height, width] = limits.map(({ room }) => Math.floor(room) + 1);
  const isTabulated = height * width <= mostCells && [...weights, ...volumes].every(Number.isInteger);
  return {
    price({ costs, lower, upper }) {
      const isFree = lower.every((least) => least === 0) && [1, ...fits].every((most, at) => upper[at] >= most);
      if (!isTabulated || !isFree) return undefined;
      const least = new Float64Array(height * width);
      const lastAdded = new Int32Array(least.length).fill(-1);
      const stepOf = (product: number): number => weights[product] * width + volumes[product];
      for (const product of fits.keys()) {
        const [cost, step] = [costs[1 + product], stepOf(product)];
        for (let weight = weights[product]; weight < height && cost < 0; weight++) {
          for (let cell = weight * width + volumes[product]; cell < (weight + 1) * width; cell++) {
            if (least[cell - step] + cost >= least[cell]) continue;
            least[cell] = least[cell - step] + cost;
            lastAdded[cell] = product;
          }
        }
      }
      const point = new Float64Array(costs.length);
      const bound = costs[0] + least[least.length - 1];
      if (bound >= 0) return { points: [point], bound: 0 };
      point[0] = 1;
      for (let cell = least.length - 1; lastAdded[cell] >= 0; cell -= stepOf(lastAdded[cell]))
        point[1 + lastAdded[cell]]++;
      return { points: [point], bound };
    },
  };
}
