import { z } from 'zod';
import type { DecomposableProblem } from '../../../methods/dantzig-wolfe/index.ts';
import type { Method, Task } from '../../../methods/method.ts';
import { monolithic, solveWhole } from '../../../methods/monolithic.ts';
import { formulationSetting, setting } from '../../../methods/settings.ts';
import { relaxAndFix } from '../../../methods/windows/index.ts';
import { solveModel } from '../../../model/solve.ts';
import * as tolerance from '../../../model/tolerances.ts';

import { Random } from '../../../support/random.ts';
import { type Foundry, planOf } from './foundry.ts';
import { groupModel, layOut } from './groups.ts';
import { paperLayout } from './heuristic.ts';
import type { FoundryPlan } from './schema.ts';

export interface FoundryProblem extends DecomposableProblem<FoundryPlan> {
  foundry: Foundry;
}

const settings = z.object({
  formulation: formulationSetting,
  prove: setting
    .flag("go on with the whole model from its plan, which is the paper's best configuration")
    .default(false),
});

export const heuristic: Method<z.infer<typeof settings>, unknown, FoundryProblem> = {
  name: 'heuristic',
  summary: 'gives machines to single moulds, pairs and triplets, and lays the rest end to end',
  exact: false,
  settings,
  tasks: monolithic.tasks,
  async solve(run, { formulation, prove }) {
    const layout = paperLayout(run.problem.foundry);
    if (layout) run.offer(planOf(run.problem.foundry, layout));
    if (prove) return solveWhole(run, { formulation });
    if (run.best) return;
    run.note('The heuristic found no plan that keeps the limits on changes and runs, so relax-and-fix took over.');
    await relaxAndFix.solve(run.branch('windows'), relaxAndFix.settings.parse({ formulation }));
  },
};

const layoutTries = 200;

const formGroups: Task<{ seconds: number; seed: number }, void, FoundryProblem> = {
  name: 'groups',
  run({ seconds, seed }, context) {
    const { foundry } = context.problem;
    const { model, groupsOf } = groupModel(foundry);
    const random = new Random(seed);
    const offer = (values: Float64Array): void => {
      const groups = groupsOf(values);
      for (let tries = 0; tries < layoutTries && context.secondsLeft() > 0; tries++) {
        const layout = layOut(foundry, groups, random);
        if (layout) return void context.offer(planOf(foundry, layout));
      }
    };
    const limits = {
      seconds: Math.min(seconds, context.secondsLeft()),
      gap: 0,
      onIncumbent: offer,
      onBound: () => context.secondsLeft() <= 0,
    };
    const { values, bound } = solveModel(model, limits);
    if (values) offer(values);
    context.prove(2 * Math.ceil(bound / 2 - tolerance.whole));
  },
};

/** The model has an arc for each period and each distinct remainder. */
const mostArcs = 200_000;

export const groups: Method<object, 'formed', FoundryProblem> = {
  name: 'groups',
  summary: 'parts the moulds into as many groups as fit the machines; the whole model settles what that leaves open',
  exact: true,
  settings: z.object({}),
  tasks: [formGroups, ...monolithic.tasks],
  async solve(run) {
    const { foundry } = run.problem;
    const layout = paperLayout(foundry);
    if (layout) run.offer(planOf(foundry, layout));
    if (!run.resumed && foundry.periods * Math.min(foundry.periods, foundry.needs.length) <= mostArcs) {
      await run.call(formGroups, () => ({ seconds: 0.8 * run.budgetLeft(), seed: run.seed }));
      if (run.active()) run.checkpoint(() => 'formed');
    }
    await solveWhole(run, {});
  },
};
