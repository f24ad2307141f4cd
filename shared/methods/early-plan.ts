import { gather, integerColumns } from '../model/model.ts';
import { scatter } from '../model/sparse.ts';
import { pause } from '../support/time.ts';
import type { Run } from './method.ts';
import { formulationOf } from './problem.ts';
import { solveSubproblem } from './subproblem.ts';

/** Most methods have a plan of their own by then. */
const graceSeconds = 0.5;
const mostSeconds = 10;
const mostShare = 0.4;

interface Occasion {
  formulation?: string;
  /** The method's tasks are long, so the search must go before them or it would get no turn. */
  holdsWorker?: boolean;
}

/**
 * Runs a method that may be long without a plan. If the job has none after a moment, one worker seeks any solution of
 * the whole model, which is far easier without its costs. That plan is poor, and is only there to be beaten. The method
 * must list `solveSubproblem` among its tasks.
 */
export async function withEarlyPlan(run: Run, work: () => Promise<void>, occasion: Occasion = {}): Promise<void> {
  const ended = new AbortController();
  if (occasion.holdsWorker) {
    const search = seekAnyPlan(run, occasion);
    if (run.workers === 1) await search;
  } else if (!run.best)
    void pause(graceSeconds, ended.signal).then(() => (ended.signal.aborted ? undefined : seekAnyPlan(run, occasion)));
  try {
    await work();
  } finally {
    ended.abort();
  }
}

async function seekAnyPlan(run: Run, { formulation }: Occasion): Promise<void> {
  const { problem } = run;
  const bestCost = (): number => run.best?.cost ?? Infinity;
  if (bestCost() < Infinity || !run.active() || problem.canBeSolvedWhole?.() === false) return;
  const search = run.cached('early plan', () => ({ isTaken: false }));
  if (search.isTaken) return;
  search.isTaken = true;
  const seconds = Math.min(mostSeconds, mostShare * run.budgetLeft());
  try {
    // A dive and HiGHS each find at once some solutions that the other is long without.
    const request = { formulation, withoutCosts: true, start: 'dive' as const, seconds };
    const { cost, integers } = await run.call(solveSubproblem, () => request);
    if (!integers || cost > bestCost()) return;
    const { model } = formulationOf(problem, formulation);
    const fixed = gather(scatter(model, integers).map(Math.round), integerColumns(model));
    if (fixed.indices.length > 0) await run.call(solveSubproblem, () => ({ formulation, fixed, seconds }));
  } catch {
    // A model that cannot be built or solved is no fault of a method that does without it.
  }
}
