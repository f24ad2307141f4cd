import { z } from 'zod';
import { gather, integerColumns } from '../model/model.ts';
import type { Method } from './method.ts';
import { formulationOf } from './problem.ts';
import { formulationSetting } from './settings.ts';
import { solveSubproblem } from './subproblem.ts';

const settings = z.object({ formulation: formulationSetting });

export const monolithic: Method<z.infer<typeof settings>> = {
  name: 'monolithic',
  summary: 'the whole model in HiGHS with default settings',
  exact: true,
  settings,
  tasks: [solveSubproblem],
  async solve(run, { formulation }) {
    for (let status = 'limit'; status === 'limit' && run.active(); run.count('rounds')) {
      ({ status } = await run.call(solveSubproblem, () => {
        // Without a plan to start from, only the worker has to build the model.
        const whole = run.best && formulationOf(run.problem, formulation);
        const values = run.best && whole?.encode?.(run.best.plan);
        const start = whole && values && gather(values, integerColumns(whole.model));
        return { formulation, start, seconds: run.secondsLeft() };
      }));
    }
  },
};
