import { z } from 'zod';
import { solveMasterMip } from '../../../methods/benders/index.ts';
import type { Method, Task } from '../../../methods/method.ts';
import type { Problem } from '../../../methods/problem.ts';
import { setting } from '../../../methods/settings.ts';
import { offerValues, type Subproblem, solveSubproblem } from '../../../methods/subproblem.ts';
import { type Inequality, withInequalities } from '../../../model/extend.ts';
import { gather, integerColumns } from '../../../model/model.ts';

import { subtourCuts as cutsOfWalk } from '../../../planning/sequences/subtours.ts';
import { patched } from './patching.ts';
import type { Plant } from './plant.ts';
import type { DrinksPlan } from './schema.ts';
import { planOf, type Sequences } from './sequences.ts';
import type { WalkModel } from './walk-model.ts';

export interface DrinksProblem extends Problem<DrinksPlan> {
  plant: Plant;
  formulations: Problem<DrinksPlan>['formulations'] & { f1(): WalkModel };
  /** Model F2 without its subtour cuts. */
  master(): WalkModel;
}

const settings = z.object({
  patch: setting.flag("make a plan of each round's solution by patching its subtours").default(true),
  seconds: setting.positive('for one solve of the master; a sixteenth of the time limit by default').optional(),
});

interface State {
  cuts: Inequality[];
  seconds: number;
}

interface Round {
  isOptimal: boolean;
  /** Those that the master's best solution breaks. */
  cuts: Inequality[];
  /** Its solutions with subtours, patched, the best first. */
  patches: Sequences[];
}

const solveMaster: Task<State & { start?: DrinksPlan }, Round, DrinksProblem> = {
  name: 'subtour-master',
  run({ cuts, seconds, start }, context) {
    const master = context.problem.master();
    const brokenBy = (values: Float64Array): Inequality[] =>
      master.lines.flat().flatMap((walk) => cutsOfWalk(walk, values));
    const limits = { seconds, gap: 0.95 * context.gap, cutoff: Infinity, wanted: Infinity };
    const { status, bound, solutions } = solveMasterMip(
      withInequalities(master.model, cuts),
      { ...limits, start: start && gather(master.encode(start), integerColumns(master.model)) },
      context,
    );
    // The master relaxes the problem, so its dual bound holds whether or not it was solved.
    context.prove(bound);
    const broken = solutions.map(brokenBy);
    const whole = solutions.find((_, place) => broken[place].length === 0);
    if (whole) offerValues(context, master, whole);
    const patches = solutions
      .filter((_, place) => broken[place].length > 0)
      .map((values) => patched(context.problem.plant, master.lines, values));
    return { isOptimal: status === 'optimal', cuts: broken[0] ?? [], patches };
  },
};

/** Model F1 with the changeovers of `sequences`, which leaves the numbers of tankfuls and their sizes. */
function lotSizing({ plant, formulations }: DrinksProblem, sequences: Sequences, seconds: number): Subproblem {
  const { lines, encode } = formulations.f1();
  const changeovers = lines.flat().flatMap(({ arcs }) => arcs.map(({ column }) => column));
  return { formulation: 'f1', fixed: gather(encode(planOf(plant, sequences, () => 0)), changeovers), seconds };
}

/** Strategies SF2 and, with patching, PS of Ferreira et al. (2012). */
export const subtourCuts: Method<z.infer<typeof settings>, State, DrinksProblem> = {
  name: 'subtour-cuts',
  summary: 'solves the model without subtour rows, cuts off the subtours of its solution, and solves it again',
  exact: true,
  settings,
  tasks: [solveMaster, solveSubproblem],
  async solve(run, { patch, seconds = Math.max(0.5, run.budgetLeft() / 16) }) {
    const state = run.resumed ?? { cuts: [], seconds };
    while (run.active()) {
      const { isOptimal, cuts, patches } = await run.call(solveMaster, () => ({
        ...state,
        start: run.best?.plan as DrinksPlan | undefined,
      }));
      run.count('rounds');
      run.count('cuts', cuts.length);
      if (cuts.length === 0 && isOptimal) return;
      if (cuts.length === 0) state.seconds *= 2;
      state.cuts.push(...cuts);
      run.checkpoint(() => state);
      const repairs = patches.slice(0, patch ? run.workers : 0);
      await run.map(
        solveSubproblem,
        repairs.map((sequences) => lotSizing(run.problem, sequences, seconds)),
      );
    }
  },
};
