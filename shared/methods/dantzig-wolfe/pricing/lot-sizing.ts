import type { Pricer } from './pricer.ts';

/** A block that is one item without capacities. By period: its demand, and the block's variables. */
export interface LotSizingBlock {
  demand: readonly number[];
  setup: readonly number[];
  made: readonly number[];
  /** At the end of the period. There is none before the first, and none may be left after the last. */
  stock: readonly number[];
}

/**
 * The dynamic program of Wagner and Whitin (1958). Whatever the signs of the costs, some best plan makes a lot only
 * when the stock is empty. A setup that is forced, or that pays, is taken whether or not anything is made, which
 * gives the columns that branching on setups needs (Degraeve and Jans 2007).
 */
export function lotSizingPricer({ demand, setup, made, stock }: LotSizingBlock): Pricer {
  const periods = demand.length;
  /** The least cost of the first so many periods, and where the last lot of that plan is made. */
  const least = new Float64Array(periods + 1);
  const lastLot = new Int32Array(periods + 1);
  return {
    price({ costs, lower, upper }) {
      const point = new Float64Array(costs.length);
      least.fill(Infinity, 1);
      let taken = 0;
      for (let first = 0; first < periods; first++) {
        const column = setup[first];
        if (lower[column] > upper[column]) return { points: [], bound: Infinity };
        let setupCost = upper[column] < 1 ? Infinity : costs[column];
        if (lower[column] > 0 || setupCost < 0) {
          point[column] = 1;
          taken += setupCost;
          setupCost = 0;
        }
        for (let last = first, cost = least[first], unitCost = costs[made[first]]; last < periods; last++) {
          if (demand[last] > 0) {
            cost += setupCost + unitCost * demand[last];
            setupCost = 0;
          }
          if (cost < least[last + 1]) {
            least[last + 1] = cost;
            lastLot[last + 1] = first;
          }
          unitCost += costs[stock[last]];
        }
      }
      if (least[periods] === Infinity) return { points: [], bound: Infinity };

      for (let end = periods; end > 0; end = lastLot[end]) {
        const first = lastLot[end];
        for (let period = end - 1; period >= first; period--) {
          point[stock[period]] = point[made[first]];
          point[made[first]] += demand[period];
        }
        if (point[made[first]] > 0) point[setup[first]] = 1;
      }
      return { points: [point], bound: taken + least[periods] };
    },
  };
}
