import { ascend } from '../../../methods/lagrange/index.ts';
import type { Task } from '../../../methods/method.ts';
import { type Brief, singleTask } from '../../../methods/portfolio/index.ts';
import type { Problem } from '../../../methods/problem.ts';
import { mean } from '../../../support/arrays.ts';
import { now } from '../../../support/time.ts';
import type { Plant } from './plant.ts';
import { cheapestLots } from './product-plans.ts';
import type { LinesPlan } from './schema.ts';
import { makersOf } from './stock.ts';

export interface LinesProblem extends Problem<LinesPlan> {
  plant: Plant;
}

/** Hours are priced by this share of a period, about a lot's, so that both kinds of prices move at a like pace. */
const lotShare = 0.25;

/**
 * A Lagrangian bound by product, which needs no model. A lot either follows a changeover, at no less than the least
 * cost and hours of any into its product, or is of the one product that its machine enters the period with. That rule
 * and the hours have a price for each machine and period. Minimum lots and the warehouse are left out.
 */
export function pricedBoundOf(plant: Plant, target: number, goesOn: () => boolean): number {
  const { machines, periods, products } = plant;
  const cells = machines.length * periods;
  const hours = machines.flatMap((machine) => machine.hours);
  const unit = lotShare * mean(hours) || 1;
  const sources = products.map((_, product) =>
    makersOf(plant, product).map(({ machine, setup }) => {
      const { setups, changeoverCost, changeoverHours } = machines[machine];
      const leastInto = (matrix: number[][]): number =>
        matrix.reduce((least, row, from) => (from === setup ? least : Math.min(least, row[setup])), Infinity);
      return {
        first: machine * periods,
        rate: setups[setup],
        changeover: { cost: leastInto(changeoverCost), hours: setups.length > 1 ? leastInto(changeoverHours) : 0 },
        lotCost: new Float64Array(periods),
        unitCost: new Float64Array(periods),
      };
    }),
  );

  // The prices of the hours come first, then those of entering.
  function dual(prices: Float64Array, slope: Float64Array): number {
    let bound = 0;
    for (let cell = 0; cell < cells; cell++) {
      slope[cell] = -hours[cell] / unit;
      slope[cells + cell] = -1;
      bound += prices[cell] * slope[cell] - prices[cells + cell];
    }
    for (const [product, own] of sources.entries()) {
      for (const { first, rate, changeover, lotCost, unitCost } of own) {
        for (let period = 0, cell = first; period < periods; period++, cell++) {
          const hourPrice = prices[cell] / unit;
          const cheaper = Math.min(prices[cells + cell], changeover.cost + hourPrice * changeover.hours);
          lotCost[period] = hours[cell] > 0 || rate.hoursPerUnit === 0 ? cheaper : Infinity;
          unitCost[period] = rate.unitCost + hourPrice * rate.hoursPerUnit;
        }
      }
      const { cost, lots } = cheapestLots(products[product], own);
      bound += cost;
      for (const { source, period, quantity } of lots) {
        const { first, rate, changeover, lotCost } = own[source];
        const isEntered = lotCost[period] === prices[cells + first + period];
        slope[first + period] += (rate.hoursPerUnit * quantity + (isEntered ? 0 : changeover.hours)) / unit;
        if (isEntered) slope[cells + first + period]++;
      }
    }
    return bound;
  }

  return ascend(dual, new Float64Array(2 * cells), { target, patience: 10, areInequalities: true, goesOn }).bound;
}

const priceHours: Task<Brief, void, LinesProblem> = {
  name: 'priced-bound',
  run({ seconds, cost }, context) {
    const { plant } = context.problem;
    const end = now() + Math.min(seconds, context.secondsLeft());
    // Making nothing stands in for a plan while there is none.
    const target = cost < Infinity ? cost : context.problem.evaluate({ lots: [] }).objective;
    context.prove(pricedBoundOf(plant, target, () => now() < end && context.secondsLeft() > 0));
  },
};

export const pricedBound = singleTask('a Lagrangian bound by product', priceHours, 0.03);
