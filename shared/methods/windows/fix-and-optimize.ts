import { z } from 'zod';
import { gather, integerColumns } from '../../model/model.ts';
import { leanOptions } from '../../model/solver.ts';
import { scatter } from '../../model/sparse.ts';
import { clamp } from '../../support/arrays.ts';
import { InputError } from '../../support/errors.ts';
import { type Method, type Run, untilInterrupted } from '../method.ts';
import { formulationOf } from '../problem.ts';
import { formulationSetting, leanSetting, setting } from '../settings.ts';
import { solveSubproblem } from '../subproblem.ts';
import { searchNeighbourhoods, subMipSeconds } from './adaptive-search.ts';
import { drawColumns, initialNeighbourhoods, type Neighbourhood } from './neighbourhoods.ts';
import { relaxAndFix } from './relax-and-fix.ts';

const settings = z.object({
  formulation: formulationSetting,
  by: setting.text('the tags by which parts are chosen, joined by commas; all by default').optional(),
  lean: leanSetting,
  seconds: subMipSeconds,
});

interface Solution {
  cost: number;
  values: Float64Array;
}

export const fixAndOptimize: Method<z.infer<typeof settings>, Neighbourhood[]> = {
  name: 'fix-and-optimize',
  summary: 'frees a part of the best plan at a time and solves for it again',
  exact: false,
  settings,
  tasks: [solveSubproblem],
  async solve(run, { formulation, by, lean, seconds = clamp(run.budgetLeft() / 30, 0.5, 20) }) {
    const { model, encode } = formulationOf(run.problem, formulation);
    if (!encode) throw new InputError('fix-and-optimize cannot start from a plan in this formulation');
    await findFirstPlan(run, formulation);
    const first = run.best;
    if (!first) return;

    const integers = integerColumns(model);
    const differ = (one: Solution, other: Solution): boolean =>
      integers.some((column) => one.values[column] !== other.values[column]);
    let latestImprovement: Solution | undefined;

    // Another worker may have improved the plan meanwhile. Make both changes; the LP and the evaluator judge the result.
    const merge = async (base: Solution, found: Solution): Promise<void> => {
      const rival = latestImprovement;
      latestImprovement = found;
      if (!rival || rival.cost >= base.cost || !differ(rival, found)) return;
      const merged = found.values.map((value, column) =>
        value === base.values[column] ? rival.values[column] : value,
      );
      await run.call(solveSubproblem, () => ({ formulation, fixed: gather(merged, integers), seconds }));
      run.count('merges');
    };

    await searchNeighbourhoods(
      run,
      initialNeighbourhoods(model, by?.split(',')),
      seconds,
      async (neighbourhood, random) => {
        let base: Solution = { cost: Infinity, values: new Float64Array() };
        const result = await run.call(solveSubproblem, () => {
          const { cost, plan } = run.best ?? first;
          base = { cost, values: encode(plan) };
          const free = new Set(drawColumns(model, integers, neighbourhood, random));
          const fixed = gather(
            base.values,
            integers.filter((column) => !free.has(column)),
          );
          const options = { ...(lean && leanOptions), random_seed: random.seed() };
          return { formulation, fixed, start: gather(base.values, [...free]), seconds, options };
        });
        const followUp = (): Promise<void> =>
          merge(base, { cost: result.cost, values: scatter(model, result.integers).map(Math.round) });
        return { ...result, costBefore: base.cost, isSolved: result.status !== 'limit', followUp };
      },
    );
  },
};

async function findFirstPlan(run: Run, formulation: string | undefined): Promise<void> {
  for (let attempt = 1; !run.best && run.active(); attempt++) {
    const start = run.branch(`first plan ${attempt}`, { seconds: run.budgetLeft() * 0.4 });
    await untilInterrupted(relaxAndFix.solve(start, relaxAndFix.settings.parse({ formulation })));
    if (start.active()) return;
  }
}
