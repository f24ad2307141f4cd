import { blocksByTag, type Decomposition, type Pricer } from '../../../methods/dantzig-wolfe/index.ts';
import type { Line } from './line.ts';
import type { LineModel } from './models.ts';
import type { LinePlan } from './schema.ts';

/** A product's variables in one period, by their place in its block. Period 0 has no start-up. */
interface Slot {
  setup: number;
  made: number;
  stock: number;
  startUp?: number;
}

/** The changeover flows stay in the master, and each product plans its own setups and batches. */
export function byProduct(line: Line, formulation: LineModel): Decomposition<LinePlan> {
  const { model, setup, made, stock, networks } = formulation;
  const blocks = blocksByTag(model, 'product').map(({ rows }, product) => {
    const slots = setup.map((_, period) => [
      setup[period][product],
      made[period][product],
      stock[product][period],
      ...networks[0].startUp[period].slice(product, product + 1),
    ]);
    return {
      rows,
      columns: slots.flat(),
      pricer({ columns }: { columns: readonly number[] }): Pricer {
        const place = new Map(columns.map((column, variable) => [column, variable]));
        const own = slots.map((slot) => slot.map((column) => place.get(column) ?? 0));
        return runPricer(
          line,
          product,
          own.map(([setup, made, stock, startUp]) => ({ setup, made, stock, startUp })),
        );
      },
    };
  });
  return { formulation, blocks };
}

const [away, waiting, making] = [0, 1, 2];
const activities = 3;

/** A dynamic program over the periods, the batches in stock and what the product did last. */
function runPricer({ due, keepsSetup, periods }: Line, product: number, slots: Slot[]): Pricer {
  const dates = new Set(due[product]);
  const states = activities * (1 + (keepsSetup ? due[product].length : periods));
  const cameFrom = slots.map(() => new Int32Array(states));
  return {
    price({ costs, lower, upper }) {
      const costAt = (variable: number, value: number): number =>
        value < lower[variable] || value > upper[variable] ? Infinity : value * costs[variable];
      let least = new Float64Array(states).fill(Infinity);
      least[away] = 0;
      slots.forEach(({ setup, made, stock, startUp }, period) => {
        const costOf = keepsSetup
          ? [costAt(setup, 0) + costAt(made, 0), costAt(setup, 1) + costAt(made, 0), costAt(setup, 1) + costAt(made, 1)]
          : [costAt(setup, 0), Infinity, costAt(setup, 1)];
        const owed = Number(dates.has(period));
        const next = new Float64Array(states).fill(Infinity);
        for (let state = 0; state < states; state++) {
          const last = state % activities;
          // A setup is left only straight after a batch.
          for (
            let activity = last === waiting ? waiting : away;
            least[state] < Infinity && activity <= making;
            activity++
          ) {
            const held = (state - last) / activities + Number(activity === making) - owed;
            const starts = startUp !== undefined && last === away && activity !== away;
            const cost = least[state] + costOf[activity] + costAt(stock, held) + (starts ? costs[startUp] : 0);
            const target = held * activities + activity;
            if (!(cost < next[target])) continue;
            next[target] = cost;
            cameFrom[period][target] = state;
          }
        }
        least = next;
      });

      const bound = Math.min(...least);
      if (bound === Infinity) return { points: [], bound };
      const point = new Float64Array(costs.length);
      for (let period = periods - 1, state = least.indexOf(bound); period >= 0; state = cameFrom[period--][state]) {
        const { setup, made, stock, startUp } = slots[period];
        const activity = state % activities;
        point[made] = Number(activity === making);
        point[setup] = Number(activity !== away);
        point[stock] = (state - activity) / activities;
        if (startUp !== undefined)
          point[startUp] = Number(activity !== away && cameFrom[period][state] % activities === away);
      }
      return { points: [point], bound };
    },
  };
}
