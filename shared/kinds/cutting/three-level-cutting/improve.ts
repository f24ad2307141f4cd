import { z } from 'zod';
import { type Method, type Task, untilInterrupted } from '../../../methods/method.ts';
import { search } from '../../../methods/search/index.ts';
import { offerValues } from '../../../methods/subproblem.ts';
import { type Neighbourhood, searchNeighbourhoods, subMipSeconds } from '../../../methods/windows/index.ts';
import { gather, integerColumns } from '../../../model/model.ts';
import { solveModel } from '../../../model/solve.ts';
import { clamp } from '../../../support/arrays.ts';
import { Random } from '../../../support/random.ts';
import { now } from '../../../support/time.ts';
import { columnFixing } from './hybrid.ts';
import { neighbourhoods } from './neighbourhoods.ts';
import type { PlantProblem } from './problem.ts';
import type { PlantPlan } from './schema.ts';

interface Attempt {
  plan: PlantPlan;
  neighbourhood: Neighbourhood;
  seconds: number;
  seed: number;
}

const improvePlan: Task<Attempt, { cost: number; isSolved: boolean; seconds: number }, PlantProblem> = {
  name: 'improve patterns',
  run({ plan, neighbourhood: { tags, share }, seconds, seed }, context) {
    const started = now();
    const { formulation, free } = neighbourhoods[tags[0]](context.problem, plan, share, new Random(seed));
    const { model, encode } = formulation;
    const current = encode(plan);
    const isFree = new Set(free);
    for (const column of integerColumns(model)) {
      if (!isFree.has(column)) [model.lower[column], model.upper[column]] = [current[column], current[column]];
      // A plan that was rounded up may use a pattern once more than an optimal plan would.
      model.upper[column] = Math.max(model.upper[column], current[column]);
    }
    const limits = { seconds: Math.min(seconds, context.secondsLeft()), start: gather(current, integerColumns(model)) };
    const { status, values } = solveModel(model, { ...limits, gap: context.gap / 20 }, { random_seed: seed });
    const cost = values ? offerValues(context, formulation, values) : Infinity;
    return { cost, isSolved: status !== 'limit', seconds: now() - started };
  },
};

/** Neighbourhoods start with the share of the plan that so many periods have. */
const firstPeriods = 4;
/** A search that is stopped while it builds its start gives no plan. */
const leastFirstSeconds = 4;

const settings = z.object({ seconds: subMipSeconds });

/** Unlike the generic method, it builds each sub-MIP over the plan's patterns and new ones for the part that is free. */
export const improve: Method<z.infer<typeof settings>, Neighbourhood[], PlantProblem> = {
  name: 'fix-and-optimize',
  summary: 'frees a part of the best plan at a time and solves for it again, with new patterns',
  exact: false,
  settings,
  tasks: [improvePlan, ...search.tasks, ...columnFixing.tasks],
  async solve(run, { seconds = clamp(run.budgetLeft() / 40, 0.5, 20) }) {
    const briefly = (name: string) =>
      run.branch<never>(name, { seconds: Math.max(leastFirstSeconds, 0.3 * run.budgetLeft()) });
    const { plant, hasFewPatterns } = run.problem;
    if (!run.best && !hasFewPatterns())
      await untilInterrupted(search.solve(briefly('search'), search.settings.parse({})));
    if (!run.best) await untilInterrupted(columnFixing.solve(briefly('first plan'), {}));
    const first = run.best;
    if (!first) return;

    const share = Math.min(1, firstPeriods / plant.periods);
    const choices = Object.keys(neighbourhoods).map((name) => ({ tags: [name], share, success: 0.5 }));
    await searchNeighbourhoods(run, choices, seconds, async (neighbourhood, random) => {
      let base = first;
      const result = await run.call(improvePlan, () => {
        base = run.best ?? first;
        return { plan: base.plan as PlantPlan, neighbourhood, seconds, seed: random.seed() };
      });
      return { ...result, costBefore: base.cost };
    });
  },
};
