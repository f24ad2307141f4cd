import { z } from 'zod';
import { gather, integerColumns } from '../model/model.ts';
import { leanOptions } from '../model/solver.ts';
import type { Method, Run } from './method.ts';
import { formulationOf } from './problem.ts';
import { formulationSetting, setting } from './settings.ts';
import { type Subproblem, solveSubproblem } from './subproblem.ts';

const settings = z.object({
  formulation: formulationSetting,
  lean: setting.flag("without HiGHS's heuristics and restarts, which is quicker on a tiny model").default(false),
});

export const monolithic: Method<z.infer<typeof settings>> = {
  name: 'monolithic',
  summary: 'the whole model in HiGHS with default settings',
  exact: true,
  settings,
  tasks: [solveSubproblem],
  solve: (run, { formulation, lean }) => solveWhole(run, { formulation, options: lean ? leanOptions : {} }),
};

/** Solves a formulation on one worker, from the job's best plan if there is one. */
export async function solveWhole(
  run: Run,
  request: Pick<Subproblem, 'formulation' | 'cuts' | 'options'>,
): Promise<void> {
  for (let status = 'limit'; status === 'limit' && run.active(); run.count('rounds')) {
    ({ status } = await run.call(solveSubproblem, () => {
      // Without a plan to start from, only the worker has to build the model.
      const whole = run.best && formulationOf(run.problem, request.formulation);
      const values = run.best && whole?.encode?.(run.best.plan);
      const start = whole && values && gather(values, integerColumns(whole.model));
      return { ...request, start, seconds: run.secondsLeft() };
    }));
  }
}
