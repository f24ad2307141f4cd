import { type Ascent, ascend } from '../../../methods/lagrange/index.ts';
import type { Task } from '../../../methods/method.ts';
import { type Brief, singleTask } from '../../../methods/portfolio/index.ts';
import { now } from '../../../support/time.ts';
import { fittedLots } from './fitted-lots.ts';
import { pricedStart } from './priced-start.ts';
import type { LotsProblem } from './problem.ts';
import { Scheduler, undecided } from './setup-tree/schedules.ts';
import { costCeiling, planOf, type Shop } from './shop.ts';

/** The Lagrangian bound with a price on each period's hours, which needs no model. */
export function pricedBoundOf(shop: Shop, target: number, goesOn: () => boolean): Ascent {
  const { hours, products, fixedCost } = shop;
  const free = new Int8Array(hours.length).fill(undecided);
  const schedulers = products.map((rates, product) => new Scheduler(product, rates, free));
  function dual(prices: Float64Array, slope: Float64Array): number {
    slope.set(hours.map((available) => -available));
    let bound = hours.reduce((total, available, period) => total - prices[period] * available, fixedCost);
    for (const [product, scheduler] of schedulers.entries()) {
      bound += scheduler.leastCost(prices);
      const { setups, made } = scheduler.schedule();
      const { setupHours, hoursPerUnit } = products[product];
      for (let period = 0; period < slope.length; period++)
        slope[period] += setupHours * setups[period] + hoursPerUnit * made[period];
    }
    return bound;
  }
  return ascend(dual, new Float64Array(hours.length), { target, patience: 10, areInequalities: true, goesOn });
}

const priceHours: Task<Brief, void, LotsProblem> = {
  name: 'priced-plan',
  run({ seconds, cost }, context) {
    const { shop } = context.problem;
    const end = now() + Math.min(seconds, context.secondsLeft());
    const goesOn = (): boolean => now() < end && context.secondsLeft() > 0;
    const offer = (made: number[][]): number => context.offer(planOf(shop, (product, period) => made[product][period]));
    const lotForLot = shop.products.map(({ demand }) => demand);
    const first = offer(lotForLot);
    const start = first < Infinity ? lotForLot : pricedStart(shop, () => now() < end - seconds / 2).made;
    const { bound, prices } = pricedBoundOf(shop, Math.min(cost, first, costCeiling(shop)), goesOn);
    context.prove(bound);
    offer(fittedLots(shop, start, prices));
  },
};

export const pricedPlan = singleTask('a first plan and a bound from prices on the hours', priceHours, 0.1);
