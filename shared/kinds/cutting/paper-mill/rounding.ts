import { z } from 'zod';
import { dantzigWolfe } from '../../../methods/dantzig-wolfe/index.ts';
import type { Method, Task } from '../../../methods/method.ts';
import { setting } from '../../../methods/settings.ts';
import { Random } from '../../../support/random.ts';
import { now } from '../../../support/time.ts';
import { construct, roundDown } from './completion.ts';
import { type Columns, splits } from './decompositions.ts';
import { type MillProblem, rootColumns, solveIntegerMaster, solveRelaxedMaster } from './master.ts';
import { type Cut, planOf, type Solution } from './mill.ts';
import { paperBound } from './without-trim.ts';

const settings = z.object({
  decomposition: setting.choice('the master whose columns are generated', splits).default('pattern'),
  least: setting.fraction('patterns that the LP cuts fewer times than this are left out').default(0.9),
});

/** A first solution, which is not offered. It is empty if the hours run out. */
export const constructSolution: Task<{ seed: number }, Solution, MillProblem> = {
  name: 'construct-solution',
  run: ({ seed }, { problem }) => construct(problem.mill(), new Random(seed))?.solution() ?? { lots: [], cuts: [] },
};

/** RH of Leao et al. (2017). */
export const rounding: Method<z.infer<typeof settings>, Columns, MillProblem> = {
  name: 'rounding',
  summary: 'column generation, then the master as a MIP over the patterns that its LP uses',
  exact: false,
  settings,
  tasks: [...dantzigWolfe.tasks, constructSolution, solveIntegerMaster],
  async solve(run, { decomposition: split, least }) {
    const columns = run.resumed ?? (await rootColumns(run, split, 0.7));
    run.checkpoint(() => columns);
    const solveWith = (cuts: Cut[], share: number): Promise<boolean> =>
      run.call(solveIntegerMaster, () => ({ ...columns, split, cuts, seconds: share * run.secondsLeft() }));
    const kept = columns.cuts.filter(({ times }) => times >= least);
    if (await solveWith(kept, 0.8)) return;
    // The filter can take away a product's only pattern, and even all of the LP's may make no whole plan.
    const constructed = await run.call(constructSolution, () => ({ seed: run.seed }));
    await solveWith([...columns.cuts, ...constructed.cuts], 1);
  },
};

const mostAttempts = 5;

/** Offers a few random completions of the same rounded-down solution. */
const completeRounded: Task<Solution & { seed: number }, null, MillProblem> = {
  name: 'complete-rounded',
  run({ seed, ...solution }, context) {
    const [mill, random] = [context.problem.mill(), new Random(seed)];
    const deadline = now() + 0.02 * context.secondsLeft();
    for (let attempt = 0; attempt === 0 || (attempt < mostAttempts && now() < deadline); attempt++) {
      const draft = roundDown(mill, solution, random);
      if (draft) context.offer(planOf(mill, draft.solution()));
    }
    return null;
  },
};

export const residualRounding: Method<object, Columns, MillProblem> = {
  name: 'residual-rounding',
  summary: "column generation, then the LP's patterns rounded down and the rest cut by knapsacks",
  exact: false,
  settings: z.object({}),
  tasks: [...dantzigWolfe.tasks, solveRelaxedMaster, solveIntegerMaster, completeRounded],
  async solve(run) {
    const round = (solution: Solution): Promise<null> =>
      run.call(completeRounded, () => ({ ...solution, seed: run.seed }));
    run.prove(paperBound(run.problem.mill()));
    await round({ lots: [], cuts: [] });
    const columns = run.resumed ?? (await rootColumns(run, 'pattern', 0.75));
    run.checkpoint(() => columns);
    // The LP pays for a setup in proportion to its lot, so it is solved once more with whole setups.
    for (const wholeSetups of [false, true]) {
      const solution = await run.call(solveRelaxedMaster, () => {
        return { cuts: columns.cuts, wholeSetups, seconds: 0.85 * run.secondsLeft() };
      });
      if (solution) await round(solution);
    }
    // Where hours are very short, every completion may run out of them.
    if (!run.best)
      await run.call(solveIntegerMaster, () => ({ ...columns, split: 'pattern' as const, seconds: run.secondsLeft() }));
  },
};
