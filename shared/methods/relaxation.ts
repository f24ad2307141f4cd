import { z } from 'zod';
import { integerColumns } from '../model/model.ts';
import type { Method } from './method.ts';
import { formulationOf } from './problem.ts';
import { formulationSetting, setting } from './settings.ts';
import { solveSubproblem } from './subproblem.ts';

const settings = z.object({
  formulation: formulationSetting,
  algorithm: setting.choice("HiGHS's LP algorithm", ['simplex', 'ipm']).default('simplex'),
});

/** For portfolios: it gives a bound and no plan. */
export const relaxation: Method<z.infer<typeof settings>, 'solved'> = {
  name: 'relaxation',
  summary: 'the LP bound of a formulation',
  exact: false,
  settings,
  tasks: [solveSubproblem],
  async solve(run, { formulation, algorithm }) {
    if (run.resumed) return;
    const relaxed = Int32Array.from(integerColumns(formulationOf(run.problem, formulation).model));
    const options = { solver: algorithm };
    const { status } = await run.call(solveSubproblem, () => ({
      formulation,
      relaxed,
      options,
      seconds: run.secondsLeft(),
    }));
    if (status !== 'limit') run.checkpoint(() => 'solved');
  },
};
