import { z } from 'zod';
import { type Inequality, withColumnsOf, withInequalities } from '../model/extend.ts';
import { type Model, relaxed, type SparseVector } from '../model/model.ts';
import { ScaledSolver } from '../model/scaled-solver.ts';

import { nonZeros, scatter } from '../model/sparse.ts';
import { range } from '../support/arrays.ts';
import { choose } from '../support/errors.ts';
import { type Method, type Run, type Task, untilInterrupted } from './method.ts';
import { solveWhole } from './monolithic.ts';
import { formulationOf, objectiveFor } from './problem.ts';
import { formulationSetting, setting } from './settings.ts';
import { solveSubproblem } from './subproblem.ts';

const settings = z.object({
  formulation: formulationSetting,
  cuts: setting.text("the formulation's families of inequalities, joined by commas; its first by default").optional(),
  stop: setting.choice("how far to go: the root's bound, or a proof", ['bound', 'proof']).default('proof'),
});
type Settings = z.infer<typeof settings>;

interface Request {
  formulation?: string;
  family: string;
  parts: number[];
  point: SparseVector;
}

const separate: Task<Request, Inequality[]> = {
  name: 'separate',
  run({ formulation, family, parts, point }, context) {
    const { model, separators = {} } = formulationOf(context.problem, formulation);
    const values = scatter(model, point);
    return parts.flatMap((part) => separators[family].separate(values, part, () => context.secondsLeft() <= 0));
  },
};

/** Of the time, what the rounds of cuts may take before the tree. */
const rootShare = 0.5;

export const cutAndBranch: Method<Settings, Inequality[]> = {
  name: 'cut-and-branch',
  summary: "adds the kind's inequalities to the LP, separated on the workers, and gives the result to HiGHS",
  exact: true,
  settings,
  tasks: [separate, solveSubproblem],
  async solve(run, chosen) {
    const root = run.branch<Inequality[]>('root', {
      seconds: run.budgetLeft() * (chosen.stop === 'bound' ? 1 : rootShare),
    });
    const cuts = root.resumed ?? [];
    await untilInterrupted(addCuts(root, chosen, cuts));
    if (chosen.stop === 'proof') await solveWhole(run, { formulation: chosen.formulation, cuts });
  },
};

/** A family is tried only once those before it find nothing. */
async function addCuts(
  run: Run<Inequality[]>,
  { formulation, cuts: names }: Settings,
  cuts: Inequality[],
): Promise<void> {
  const { model, separators = {} } = formulationOf(run.problem, formulation);
  const families = (names?.split(',') ?? Object.keys(separators).slice(0, 1)).map((family) => ({
    family,
    parts: range(choose('family of cuts', family, separators).parts),
  }));
  const lp = new ScaledSolver(relaxed(withInequalities(model, cuts)));
  try {
    for (let found: Inequality[] | undefined; found?.length !== 0; run.checkpoint(() => cuts)) {
      await run.breathe();
      const { values, bound } = lp.solve({ seconds: run.secondsLeft() });
      run.prove(bound);
      if (!values) return;
      run.detail('rootBound', objectiveFor(run.problem, bound));
      const point = nonZeros(values);
      found = [];
      for (const { family, parts } of families) {
        // Dealt round, since later parts tend to be the larger ones.
        const hands = range(Math.min(parts.length, 2 * run.workers));
        const requests = hands.map((hand) => ({
          formulation,
          family,
          point,
          parts: parts.filter((part) => part % hands.length === hand),
        }));
        if (found.length === 0) found = (await run.map(separate, requests)).flat();
      }
      addRows(lp, model, found);
      for (const cut of found) cuts.push(cut);
      run.count('rounds');
      run.count('cuts', found.length);
    }
  } finally {
    lp.dispose();
  }
}

function addRows(lp: ScaledSolver, model: Model, cuts: Inequality[]): void {
  const builder = withColumnsOf(model);
  for (const { terms, least } of cuts) builder.atLeast(terms, least);
  const { rowLower, rowUpper, rows } = builder.build();
  lp.addRows(rowLower, rowUpper, rows);
}
