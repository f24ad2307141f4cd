import { type Ascent, ascend } from '../../../methods/lagrange/index.ts';
import { relativeGap, type Task } from '../../../methods/method.ts';
import { type Brief, singleTask } from '../../../methods/portfolio/index.ts';
import { Random } from '../../../support/random.ts';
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

/** Of its time, what a start that nearly fits and the ascent may each take. */
const stageShare = 0.15;
/** It ends after this many fittings in a row that gain less than the gap that is wanted. */
const patience = 8;

const priceHours: Task<Brief, void, LotsProblem> = {
  name: 'priced-plan',
  run({ seconds, cost }, context) {
    const { shop } = context.problem;
    const within = (share: number): (() => boolean) => {
      const end = now() + share * seconds;
      return () => now() < end && context.secondsLeft() > 0;
    };
    const goesOn = within(1);
    const offer = (made: number[][]): number => context.offer(planOf(shop, (product, period) => made[product][period]));
    let made = shop.products.map(({ demand }) => demand);
    let least = offer(made);
    if (least === Infinity) made = pricedStart(shop, within(stageShare)).made;
    const { bound, prices } = pricedBoundOf(shop, Math.min(cost, least, costCeiling(shop)), within(stageShare));
    context.prove(bound);
    // Other prices each time make the products give up hours that they took first.
    const random = new Random(1);
    for (let failures = 0; failures < patience && goesOn(); failures++) {
      const scale = random.uniform(0.9, 1.5);
      const fitted = fittedLots(
        shop,
        made,
        prices.map((price) => scale * price * random.uniform(0.9, 1.1)),
      );
      const found = offer(fitted);
      if (found < Infinity && relativeGap(least, found) > context.gap) failures = -1;
      if (found <= least) [made, least] = [fitted, found];
    }
  },
};

export const pricedPlan = singleTask('a plan and a bound from prices on the hours', priceHours, 0.8);
