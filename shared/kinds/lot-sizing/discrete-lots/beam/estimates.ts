import { fillerCost, type Line } from '../line.ts';
import type { Counts } from './counts.ts';

/**
 * By a count's entry, a product's share of the cost of the periods before that boundary. Summed over the products,
 * with `ready` for the setup of the next period and `away` for the rest, they never exceed the true cost.
 */
export interface Estimates {
  ready: Float64Array;
  away: Float64Array;
}

/**
 * The Dantzig-Wolfe bound by product, for every state at once. Each product plans its own runs, and pays a price
 * for each start and stop. Any start prices will do, because the stop prices are then chosen so that no changeover
 * costs less than the two together.
 */
export function estimate(line: Line, counts: Counts, startPrices: Float64Array): Estimates {
  const { periods, due, holding, changeover, keepsSetup } = line;
  const { least, most, origin, entries } = counts;
  const setups = due.length;
  const [ready, away] = [new Float64Array(entries), new Float64Array(entries)];
  for (let setup = 0; setup < setups; setup++) {
    ready[origin[setup]] = line.opening[setup];
    for (let period = 0; period < periods; period++) {
      const [before, after] = [period * setups + setup, (period + 1) * setups + setup];
      let stopPrice = Infinity;
      for (let to = 0; to < setups; to++) {
        // An infinite price marks a start that no schedule can make.
        const startPrice = startPrices[after - setup + to];
        if (to !== setup && startPrice < Infinity) stopPrice = Math.min(stopPrice, changeover[setup][to] - startPrice);
      }
      for (let count = least[after]; count <= most[after]; count++) {
        const [order, entry] = [count - 1, origin[before] + count];
        const mayMake = order >= least[before] && order <= most[before];
        const made = mayMake ? ready[entry - 1] + holding[setup] * (due[setup][order] - period) : Infinity;
        const running = Math.min(
          made,
          count <= most[before] ? ready[entry] + fillerCost(line, setup, period) : Infinity,
        );
        const resting = count <= most[before] ? away[entry] : Infinity;
        ready[origin[after] + count] = Math.min(running, resting + startPrices[after]);
        away[origin[after] + count] = Math.min(resting, (keepsSetup ? made : running) + stopPrice);
      }
    }
  }
  return { ready, away };
}
