import { z } from 'zod';
import { type DecomposableProblem, dantzigWolfe, withRoot } from '../../../methods/dantzig-wolfe/index.ts';
import { inLoops, type Method, type Run } from '../../../methods/method.ts';
import { setting } from '../../../methods/settings.ts';
import { solveSubproblem } from '../../../methods/subproblem.ts';
import { gather } from '../../../model/model.ts';
import * as tolerance from '../../../model/tolerances.ts';
import type { CuringModel } from './model.ts';
import type { CuringPlan } from './schema.ts';

export interface CuringProblem extends DecomposableProblem<CuringPlan> {
  tight(): CuringModel;
}

const settings = z.object({
  weight: setting.fraction('the weight above which a schedule counts; without it, 0 and 0.1 race').optional(),
  startGap: setting
    .fraction('start the root from the plan of the whole model at this gap; the paper has 0.2')
    .optional(),
});

/** CGFO-I and CGFO-II of Hao et al. (2022). The checkpoint holds each racer's excluded starts. */
export const columnFixing: Method<z.infer<typeof settings>, number[][], CuringProblem> = {
  name: 'column-fixing',
  summary: "the whole model, with only those loads that the Dantzig-Wolfe root's schedules start",
  exact: false,
  settings,
  tasks: dantzigWolfe.tasks,
  async solve(run, { weight, startGap }) {
    const exclusions = run.resumed ?? (await excludedStarts(run, weight === undefined ? [0, 0.1] : [weight], startGap));
    run.checkpoint(() => exclusions);
    const zeros = new Float64Array(run.problem.tight().model.cost.length);
    await inLoops(exclusions.length, async (loop) => {
      const turns = Math.ceil(exclusions.length / run.workers) - Math.floor(loop / run.workers);
      await run.call(solveSubproblem, () => ({
        fixed: gather(zeros, exclusions[loop]),
        start: 'dive' as const,
        seconds: (0.95 * run.secondsLeft()) / turns,
      }));
    });
  },
};

function excludedStarts(
  run: Run<number[][], CuringProblem>,
  weights: number[],
  startGap?: number,
): Promise<number[][]> {
  return withRoot(run, { share: 0.6, stop: 'bound', startGap }, (root) =>
    weights.map((weight) => {
      const used = root.columnsUsed(Math.max(tolerance.used, weight - tolerance.zero));
      // A root that ran out of time excludes nothing.
      return run.problem.tight().loads.flatMap(({ start }) => (used.size === 0 || used.has(start) ? [] : start));
    }),
  );
}
