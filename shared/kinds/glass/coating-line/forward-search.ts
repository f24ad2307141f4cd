import { z } from 'zod';
import type { DecomposableProblem } from '../../../methods/dantzig-wolfe/index.ts';
import { inLoops, type Method, type Task } from '../../../methods/method.ts';
import { monolithic, solveWhole } from '../../../methods/monolithic.ts';
import { setting } from '../../../methods/settings.ts';
import type { Coater } from './coater.ts';
import { planOf } from './progress.ts';
import type { CoatingPlan } from './schema.ts';
import { sweep } from './sweep.ts';

export interface CoatingProblem extends DecomposableProblem<CoatingPlan> {
  coater: Coater;
}

/** Answers whether it had the time to finish. */
const sweepLine: Task<{ longest: number; width: number }, boolean, CoatingProblem> = {
  name: 'sweep',
  run({ longest, width }, context) {
    const { coater } = context.problem;
    const { steps, bound } = sweep(coater, longest, width, () => context.secondsLeft() <= 0);
    if (steps) context.offer(planOf(coater, steps));
    context.prove(bound > coater.positions ? Infinity : bound);
    return context.secondsLeft() > 0;
  },
};

const settings = z.object({
  width: setting.count('the most starts of one length to keep, which limits the memory').default(65_536),
});

const growth = 4;

export const forwardSearch: Method<z.infer<typeof settings>, { swept: number }, CoatingProblem> = {
  name: 'forward-search',
  summary: 'builds lines from the front in ever wider sweeps, until one drops no start that could win',
  exact: true,
  settings,
  tasks: [sweepLine, ...monolithic.tasks],
  async solve(run, { width: widest }) {
    let swept = run.resumed?.swept ?? 0;
    let begun = swept;
    await inLoops(run.workers, async () => {
      while (run.active() && begun < widest) {
        const width = Math.min(widest, Math.max(1, growth * begun));
        begun = width;
        const isWhole = await run.call(sweepLine, () => ({
          longest: run.best ? run.best.cost - 1 : run.problem.coater.positions,
          width,
        }));
        if (isWhole) swept = Math.max(swept, width);
        run.count('rounds');
        run.checkpoint(() => ({ swept }));
      }
    });
    await solveWhole(run, {});
  },
};
