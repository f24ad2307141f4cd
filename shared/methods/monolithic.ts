import { z } from 'zod';
import { gather, integerColumns } from '../model/model.ts';
import { isSolverError, leanOptions, strictOptions } from '../model/solver.ts';
import type { Method, Run } from './method.ts';
import { formulationOf } from './problem.ts';
import { formulationSetting, leanSetting } from './settings.ts';
import { type Subproblem, solveSubproblem } from './subproblem.ts';

const settings = z.object({
  formulation: formulationSetting,
  lean: leanSetting,
});

export const monolithic: Method<z.infer<typeof settings>> = {
  name: 'monolithic',
  summary: 'the whole model in HiGHS with default settings',
  exact: true,
  settings,
  tasks: [solveSubproblem],
  solve: (run, { formulation, lean }) => solveWhole(run, { formulation, options: lean ? leanOptions : {} }),
};

/** Solves a formulation on one worker, from the job's best plan if there is one. */
export async function solveWhole(
  run: Run,
  request: Pick<Subproblem, 'formulation' | 'cuts' | 'options'>,
): Promise<void> {
  for (let isStrict = false; run.active(); run.count('rounds')) {
    const { status, nodes = 0 } = await run.call(solveSubproblem, () => {
      // Without a plan to start from, only the worker has to build the model.
      const whole = run.best && formulationOf(run.problem, request.formulation);
      const values = run.best && whole?.encode?.(run.best.plan);
      const start = whole && values && gather(values, integerColumns(whole.model));
      const strictly = isStrict && { knownCost: run.best?.cost, options: { ...request.options, ...strictOptions } };
      return { ...request, ...strictly, start, seconds: run.secondsLeft() };
    });
    run.count('nodes', nodes);
    if (status === 'limit') continue;
    // HiGHS has finished, so a gap that is still open lies in what its solution took from the tolerances.
    if (isStrict) return;
    isStrict = true;
  }
}

/**
 * Runs a decomposition, and solves the whole model where rounding or an error of HiGHS has stopped it short of a proof.
 * `decompose` returns a sentence that says how it fell short, if it did.
 */
export async function orElseWhole(run: Run, decompose: () => Promise<string | undefined>): Promise<void> {
  const canGoOn = (): boolean => run.problem.canBeSolvedWhole?.() ?? true;
  const cause = await decompose().catch((error) => {
    if (!isSolverError(error) || !canGoOn()) throw error;
    return `The decomposition gave up: ${error.message}.`;
  });
  if (!cause || !run.active()) return;
  run.note(canGoOn() ? `${cause} The whole model took over.` : cause);
  // Under a name of its own, in case the decomposition's bound is refuted.
  if (canGoOn()) await solveWhole(run.branch('whole model', { weight: 1 }), {});
}

/** Solves the whole model for a moment on the orchestrator's own thread, unless the user wants every task sent out. */
export async function tryInPlace(run: Run, seconds: number): Promise<void> {
  if (!run.mayRunInPlace) return;
  await run.breathe();
  try {
    solveSubproblem.run({ seconds, options: leanOptions }, run);
  } catch {
    // The workers meet the same fault, and have other routes to try.
  }
}
