import { z } from 'zod';
import type { Context, Method, Task } from '../../../../methods/method.ts';
import { setting } from '../../../../methods/settings.ts';
import { clamp } from '../../../../support/arrays.ts';
import { InputError } from '../../../../support/errors.ts';
import { now } from '../../../../support/time.ts';
import { type LineProblem, offerGreedy } from '../problem.ts';
import { Counts } from './counts.ts';
import { Sequencer } from './sequencer.ts';

/** Three tables of this many numbers, and a trail of this many states, leave a worker room to spare. */
const mostEntries = 1.5e7;
const mostStates = 6e7;
const mostLayerBytes = 1e8;
const firstWidth = 200;

export function fitsBeam({ line }: LineProblem): boolean {
  return line.periods * line.due.length <= mostEntries / 4 && new Counts(line).entries <= mostEntries;
}

interface Pass {
  prices?: Float64Array;
  /** To improve the prices first, for at most this long. */
  pricing?: { seconds: number; patience: number };
  width: number;
  costToBeat: number;
}

const sweepLine: Task<Pass, { prices: Float64Array; seconds: number }, LineProblem> = {
  name: 'beam',
  run({ pricing, width, costToBeat: whole, ...pass }, context) {
    const { line } = context.problem;
    const sequencer = context.cached('sequencer', () => new Sequencer(line));
    const costToBeat = whole - line.fixedCost;
    let prices = pass.prices ?? sequencer.firstPrices();
    if (pricing) {
      const end = now() + Math.min(pricing.seconds, context.secondsLeft() / 2);
      prices = sequencer.price(prices, costToBeat, pricing.patience, () => now() < end && context.secondsLeft() > 0);
    }
    const started = now();
    const { schedule, bound } = sequencer.sweep(prices, costToBeat, { width, widthAt: affordableWidth(context) });
    if (schedule) context.offer(context.problem.planOf(schedule));
    context.prove(line.fixedCost + bound);
    return { prices, seconds: now() - started };
  },
};

/** Narrows the beam where its time or memory would not last, so that it still reaches the first period. */
function affordableWidth(context: Context): (period: number, states: number) => number {
  const started = now();
  return (period, states) => {
    const inTime = states < 1e4 ? Infinity : ((0.9 * context.secondsLeft() - 0.05) * states) / (now() - started);
    // Pruning leaves many layers narrow, so one may take more than its even share.
    return Math.max(1, Math.floor((1.5 * Math.min(inTime, mostStates - states)) / (period + 1.5)));
  };
}

const settings = z.object({
  width: setting.count('the most states kept in a period; by default what time and memory allow').optional(),
});

interface Progress {
  prices?: Float64Array;
  pricings: number;
  width: number;
}

/** A rough ascent gives a good plan early, which the finer ones then aim at. */
const patiences = [4, 20];

export const beam: Method<z.infer<typeof settings>, Progress, LineProblem> = {
  name: 'beam',
  summary:
    'a dynamic program under the Dantzig-Wolfe bound by product, in ever wider beams until none cuts anything off',
  exact: true,
  settings,
  tasks: [sweepLine],
  async solve(run, { width: widest = Math.floor(mostLayerBytes / (2 * run.problem.line.due.length + 30)) }) {
    if (!fitsBeam(run.problem))
      throw new InputError('this line has too many periods and orders for beam; try beam-windows');
    if (!offerGreedy(run)) return;
    const state = run.resumed ?? { pricings: 0, width: Math.min(firstWidth, widest) };
    while (run.active()) {
      const patience = patiences.at(state.pricings);
      const { prices, seconds } = await run.call(sweepLine, () => ({
        prices: state.prices,
        pricing: patience ? { patience, seconds: run.budgetLeft() / 4 } : undefined,
        width: state.width,
        costToBeat: run.best?.cost ?? Infinity,
      }));
      run.count('rounds');
      state.prices = prices;
      if (patience) state.pricings++;
      if (state.pricings === patiences.length) {
        run.detail('beamWidth', state.width);
        const affordable = (0.9 * run.budgetLeft()) / seconds;
        if (state.width >= widest || affordable < 1.2) return;
        // The last beam is the one that counts, so it gets all the time that is left.
        state.width = Math.floor(clamp(state.width * (affordable < 10 ? affordable : 4), 1, widest));
      }
      run.checkpoint(() => state);
    }
  },
};
