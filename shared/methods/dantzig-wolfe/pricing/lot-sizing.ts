import type { Pricer } from './pricer.ts';
import { WagnerWhitin } from './wagner-whitin.ts';

/** A block that is one item without capacities. By period: its demand, and the block's variables. */
export interface LotSizingBlock {
  demand: readonly number[];
  setup: readonly number[];
  made: readonly number[];
  /** At the end of the period. There is none before the first, and none may be left after the last. */
  stock: readonly number[];
}

/**
 * A setup that is forced, or that pays, is taken whether or not anything is made, which gives the columns that branching
 * on setups needs (Degraeve and Jans 2007).
 */
export function lotSizingPricer({ demand, setup, made, stock }: LotSizingBlock): Pricer {
  const program = new WagnerWhitin(Float64Array.from(demand));
  return {
    price({ costs, lower, upper }) {
      const point = new Float64Array(costs.length);
      let taken = 0;
      for (const [period, column] of setup.entries()) {
        if (lower[column] > upper[column]) return { points: [], bound: Infinity };
        const cost = upper[column] < 1 ? Infinity : costs[column];
        point[column] = Number(lower[column] > 0 || cost < 0);
        taken += point[column] ? cost : 0;
        program.setupCost[period] = point[column] ? 0 : cost;
        program.unitCost[period] = costs[made[period]];
        program.holdingCost[period] = costs[stock[period]];
      }
      const bound = taken + program.solve();
      if (bound === Infinity) return { points: [], bound };
      program.trace((period, units, left) => {
        point[made[period]] = units;
        point[stock[period]] = left;
        if (units > 0) point[setup[period]] = 1;
      });
      return { points: [point], bound };
    },
  };
}
