import { z } from 'zod';
import type { Method, Task } from '../../../methods/method.ts';
import { relaxed } from '../../../model/model.ts';
import { solveModel } from '../../../model/solve.ts';
import type { HighsOptions } from '../../../model/solver.ts';
import { boundModel } from './bound-model.ts';
import type { Worth } from './master.ts';
import type { PlantProblem } from './problem.ts';
import { pricePatterns } from './tasks.ts';

const solveBoundModel: Task<{ worth: Worth[]; isRelaxed: boolean; seconds: number }, null, PlantProblem> = {
  name: 'lot-sizing bound',
  run({ worth, isRelaxed, seconds }, context) {
    const { plant, overall } = context.problem;
    const model = boundModel(plant, (period) => [...overall().worth, worth[period]]);
    const onBound = (bound: number): boolean => {
      if (bound < Infinity) context.prove(bound);
      return context.secondsLeft() <= 0;
    };
    const limits = { seconds: Math.min(seconds, context.secondsLeft()), gap: context.gap / 2, onBound };
    // The covers make the LP too degenerate for the simplex. The MIP's solutions are no plans, so none are looked for.
    const options: HighsOptions = isRelaxed ? { solver: 'ipm' } : { mip_lp_solver: 'ipm', mip_heuristic_effort: 0 };
    context.prove(solveModel(isRelaxed ? relaxed(model) : model, limits, options).bound);
    return null;
  },
};

interface Stages {
  worth: Worth[];
  done: number;
}

/** Whether each solve is of the LP alone, and its most of the time that is left. */
const stages = [
  { isRelaxed: true, share: 0.5 },
  { isRelaxed: false, share: 0.25 },
];

/** For the portfolio: it gives bounds and no plan. */
export const lotSizingBound: Method<object, Stages, PlantProblem> = {
  name: 'lot-sizing-bound',
  summary: 'the bounds of the LP with patterns, and of a relaxation without them',
  exact: false,
  settings: z.object({}),
  tasks: [solveBoundModel, pricePatterns],
  async solve(run) {
    const { worth } =
      run.resumed ??
      (await run.call(pricePatterns, () => ({ patterns: [], fixed: [], seconds: run.budgetLeft() / 10 })));
    for (let done = run.resumed?.done ?? 0; done < stages.length; ) {
      const { isRelaxed, share } = stages[done++];
      await run.call(solveBoundModel, () => ({ worth, isRelaxed, seconds: share * run.budgetLeft() }));
      run.checkpoint(() => ({ worth, done }));
    }
  },
};
