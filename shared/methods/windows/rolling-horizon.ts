import { z } from 'zod';
import { integerColumns } from '../../model/model.ts';
import { groupBy } from '../../support/arrays.ts';
import { InputError } from '../../support/errors.ts';
import { withEarlyPlan } from '../early-plan.ts';
import type { Method } from '../method.ts';
import { formulationOf } from '../problem.ts';
import { formulationSetting, setting } from '../settings.ts';
import { solveSubproblem } from '../subproblem.ts';
import { type Chain, newChain, runChain } from './chain.ts';

const settings = z.object({
  formulation: formulationSetting,
  step: setting.count('periods fixed at a time').default(1),
  lookahead: setting.count('later periods that a window sees, relaxed', 0).default(4),
  overlap: setting.fraction('share of the next window that is integer too').default(0),
});

export const rollingHorizon: Method<z.infer<typeof settings>, Chain> = {
  name: 'rolling-horizon',
  summary: 'fixes a few periods at a time, looking only a little ahead',
  exact: false,
  settings,
  tasks: [solveSubproblem],
  async solve(run, { formulation, step, lookahead, overlap }) {
    const { model } = formulationOf(run.problem, formulation);
    const period = model.columnTags.period;
    if (!period) throw new InputError('rolling-horizon needs a model with periods; try relax-and-fix');
    const integers = integerColumns(model).sort((first, second) => period[first] - period[second]);
    const windows = [...groupBy(integers, (column) => Math.floor(Math.max(0, period[column]) / step)).values()];
    const chain = run.resumed ?? newChain(model, windows);
    const rules = { formulation, overlap, taper: 1, lookahead, tail: 'none' as const };
    await withEarlyPlan(run, () => runChain(run, chain, rules, () => run.checkpoint(() => chain)), { formulation });
  },
};
