import { z } from 'zod';
import { gather, integerColumns } from '../../model/model.ts';
import { clamp } from '../../support/arrays.ts';
import { now, pause } from '../../support/time.ts';
import type { Context, Method, Run, Task } from '../method.ts';
import { monolithic, solveWhole } from '../monolithic.ts';
import { formulationOf } from '../problem.ts';
import { type Subproblem, type SubproblemResult, solveSubproblem } from '../subproblem.ts';

/** HiGHS keeps its worker if it has by then closed this share of the gap that was open when it started. */
const convincingShare = 0.3;
/** From so many workers on, one can be spared for good. */
const plentyOfWorkers = 4;
/** Beyond this our simplex is no quicker than HiGHS's, whose presolve and cuts then tell, though not within a short trial. */
const mostRowsOnTrial = 1000;
/** The others have stalled if at their pace they would need this many times the time that is left. */
const hopelessFactor = 10;
const pollSeconds = 0.1;

const tryWhole: Task<Subproblem & { trialSeconds: number; rivalBound: number }, SubproblemResult> = {
  name: 'whole model on trial',
  run({ trialSeconds, rivalBound, ...subproblem }, context) {
    const trialEnd = now() + trialSeconds;
    const { knownCost = Infinity } = subproblem;
    let ownBound = -Infinity;
    const hasLost = (): boolean => {
      const cost = Math.min(knownCost, context.best?.cost ?? Infinity);
      return now() > trialEnd && cost < Infinity && ownBound < rivalBound + convincingShare * (cost - rivalBound);
    };
    const watched: Context = Object.assign(Object.create(context), {
      secondsLeft: () => (hasLost() ? 0 : context.secondsLeft()),
      prove(bound: number): void {
        ownBound = Math.max(ownBound, bound);
        context.prove(bound);
      },
    });
    return solveSubproblem.run(subproblem, watched);
  },
};

/**
 * `monolithic`, beside methods that share their workers. HiGHS cannot pause, so it starts once those have had a moment,
 * and gives its worker back unless it soon overtakes them. It returns for good once they stall.
 */
export const wholeOnTrial: Method<object> = {
  ...monolithic,
  settings: z.object({}),
  tasks: [tryWhole, solveSubproblem],
  async solve(run) {
    const { model, encode } = formulationOf(run.problem);
    const isOnTrial = run.workers < plentyOfWorkers && (run.workers === 1 || model.rowLower.length <= mostRowsOnTrial);
    const trialSeconds = clamp(run.budgetLeft() / 15, 0.5, 5);
    // HiGHS is the better at first plans, so it waits less while there is none.
    if (isOnTrial && (await waited(run, trialSeconds)) && (await waited(run, run.best ? trialSeconds : 0))) {
      const { status } = await run.call(tryWhole, () => {
        const values = run.best && encode?.(run.best.plan);
        const start = values && gather(values, integerColumns(model));
        return { start, knownCost: run.best?.cost, seconds: run.secondsLeft(), trialSeconds, rivalBound: run.bound };
      });
      if (status !== 'limit') return;
      await untilStalled(run, 4 * trialSeconds);
    }
    await solveWhole(run, {});
  },
};

async function untilStalled(run: Run, window: number): Promise<void> {
  const gap = (): number => (run.best?.cost ?? Infinity) - run.bound;
  for (let before = gap(); await waited(run, window); before = gap()) {
    const pace = (before - gap()) / window;
    if (!(pace * hopelessFactor * run.budgetLeft() > gap())) return;
  }
}

async function waited(run: Run, seconds: number): Promise<boolean> {
  for (const end = now() + seconds; run.active() && now() < end; ) await pause(Math.min(pollSeconds, end - now()));
  return run.active();
}
