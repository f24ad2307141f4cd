import { mean, sum } from '../../../support/arrays.ts';
import type { Setups } from './moves.ts';
import { type Schedule, Scheduler, undecided } from './setup-tree/schedules.ts';
import type { Shop } from './shop.ts';

const sweeps = 200;
/** Aiming a little below the hours makes more sweeps fit. */
const aim = 0.99;

/**
 * Setups that nearly fit, to start a search from. Hours get dearer where they are short, as in Trigeiro, Thomas and
 * McClain (1989). Products answer the prices one at a time, so that they do not all flee to the same period.
 */
export function pricedStart(
  { hours, products }: Shop,
  goesOn = (): boolean => true,
): { setups: Setups; made: number[][] } {
  const free = new Int8Array(hours.length).fill(undecided);
  const schedulers = products.map((rates, product) => new Scheduler(product, rates, free));
  const [settled, prices, load] = [0, 1, 2].map(() => new Float64Array(hours.length));
  const lotCost = mean(products.map(({ setupCost, holdingCost, demand }) => setupCost + holdingCost * mean(demand)));
  const usualHours = mean(hours) || 1;
  const usualPrice = (lotCost * products.length) / usualHours;
  const addLoad = ({ product, setups, made }: Schedule, sign: number): void => {
    const { setupHours, hoursPerUnit } = products[product];
    for (let period = 0; period < load.length; period++)
      load[period] += sign * (setupHours * setups[period] + hoursPerUnit * made[period]);
  };

  const schedules: Schedule[] = [];
  let best = { overtime: Infinity, cost: Infinity, schedules };
  for (let sweep = 0; sweep < sweeps && (sweep === 0 || goesOn()); sweep++) {
    schedulers.forEach((scheduler, product) => {
      scheduler.leastCost(prices);
      if (sweep > 0) addLoad(schedules[product], -1);
      schedules[product] = scheduler.schedule();
      addLoad(schedules[product], 1);
      for (let period = 0; period < load.length && sweep > 0; period++) {
        const push = (usualPrice * (load[period] - aim * hours[period])) / usualHours;
        settled[period] = Math.max(0, settled[period] + push / products.length);
        prices[period] = Math.max(0, settled[period] + push);
      }
    });
    const overtime = sum(hours.map((available, period) => Math.max(0, load[period] - available)));
    const cost = sum(schedules.map((schedule) => schedule.cost));
    if ((overtime - best.overtime || cost - best.cost) < 0) best = { overtime, cost, schedules: [...schedules] };
  }
  return { setups: best.schedules.map(({ setups }) => setups), made: best.schedules.map(({ made }) => made) };
}
