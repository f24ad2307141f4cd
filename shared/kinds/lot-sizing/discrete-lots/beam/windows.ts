import { z } from 'zod';
import { inLoops, type Method, type Task } from '../../../../methods/method.ts';
import * as tolerance from '../../../../model/tolerances.ts';
import { clamp } from '../../../../support/arrays.ts';
import { Random } from '../../../../support/random.ts';
import { now } from '../../../../support/time.ts';
import { costOf, type Line, none, type Schedule, setupsOf } from '../line.ts';
import { type LineProblem, offerGreedy } from '../problem.ts';
import type { LinePlan } from '../schema.ts';
import { Sequencer } from './sequencer.ts';

const width = 3000;
const firstLength = 60;
const longest = 400;

/** The periods from `first` up to `end` as a line of their own, with the orders that the schedule makes in them. */
export function windowOf(line: Line, schedule: Schedule, first: number, end: number): Line {
  const ordersBefore = (product: number, period: number): number =>
    schedule.slice(0, period).filter((made) => made === product).length;
  const setups = line.keepsSetup ? schedule : setupsOf(line, schedule);
  const previous = setups.slice(0, first).findLast((setup) => setup !== none);
  return {
    ...line,
    periods: end - first,
    horizon: line.horizon - first,
    due: line.due.map((dates, product) =>
      dates.slice(ordersBefore(product, first), ordersBefore(product, end)).map((date) => date - first),
    ),
    opening: previous === undefined ? line.opening : line.changeover[previous],
    successor: setups.slice(end).find((setup) => setup !== none),
  };
}

interface Request {
  schedule: Schedule;
  first: number;
  end: number;
}

const solveWindow: Task<Request, { better?: Schedule; isProven: boolean }, LineProblem> = {
  name: 'beam-window',
  run({ schedule, first, end }, context) {
    const window = windowOf(context.problem.line, schedule, first, end);
    const cost = costOf(window, schedule.slice(first, end));
    const sequencer = new Sequencer(window);
    const deadline = now() + Math.min(2, context.secondsLeft() / 2);
    const prices = sequencer.price(sequencer.firstPrices(), cost, 10, () => now() < deadline);
    const { schedule: better, bound } = sequencer.sweep(prices, cost, {
      width,
      widthAt: () => (context.secondsLeft() > 0 ? width : 1),
    });
    if (window.periods === schedule.length) context.prove(window.fixedCost + bound);
    return { better, isProven: bound >= (better ? costOf(window, better) : cost) * (1 - tolerance.rounding) };
  },
};

export const beamWindows: Method<object, number, LineProblem> = {
  name: 'beam-windows',
  summary: "solves stretches of the best plan again by the beam's dynamic program",
  exact: false,
  settings: z.object({}),
  tasks: [solveWindow],
  async solve(run) {
    const { line, planOf, scheduleOf } = run.problem;
    if (!offerGreedy(run)) return;
    const best = (): Schedule => scheduleOf(run.best?.plan as LinePlan);
    const random = new Random(run.seed + Math.round(run.budgetLeft()));
    let usualLength = run.resumed ?? firstLength;
    await inLoops(run.workers, async () => {
      while (run.active()) {
        const length = Math.min(line.periods, Math.round(usualLength * random.uniform(0.6, 1.4)));
        // Drawing past both ends gives the first and last periods their fair turn.
        const first = clamp(random.integer(-length / 4, line.periods - 0.75 * length), 0, line.periods - length) | 0;
        let base: Schedule = [];
        const { better, isProven } = await run.call(solveWindow, () => {
          base = best();
          return { schedule: base, first, end: first + length };
        });
        // Another loop may have changed the plan meanwhile. The evaluator judges both ways to fit the window in.
        for (const around of better ? [best(), base] : [])
          run.offer(planOf(around.toSpliced(first, length, ...(better ?? []))));
        usualLength = clamp(usualLength * (isProven ? 1.05 : 0.95), 10, longest);
        run.count('rounds');
        run.checkpoint(() => usualLength);
      }
    });
  },
};
