import { integerColumns } from '../../model/model.ts';
import { now } from '../../support/time.ts';
import { withEarlyPlan } from '../early-plan.ts';
import type { Method } from '../method.ts';
import { orElseWhole } from '../monolithic.ts';
import { solveSubproblem } from '../subproblem.ts';
import { solveBatch } from './batch.ts';
import { BranchAndCut } from './branch-and-cut.ts';
import type { BendersProblem } from './decomposition.ts';
import { descendToPlan } from './descent.ts';
import { Engine, type State } from './engine.ts';
import { offerFirstStage } from './first-stage.ts';
import { solveRelaxation } from './lp-phase.ts';
import { resolveUntilProven, solveMaster } from './resolve-loop.ts';
import type { BendersRun } from './rounds.ts';
import { type Settings, settings } from './settings.ts';
import { searchMasterSubtrees } from './subtrees.ts';

/** Before a tree the relaxation need not be closed to the last digit. */
const relaxationGap = 1e-4;
/** With integer recourse the relaxation gives no plans, so it gets only this share of the time. */
const relaxationShare = 0.12;

export const benders: Method<Settings, State, BendersProblem> = {
  name: 'benders',
  summary: 'Benders decomposition, with the subproblems fanned out',
  exact: true,
  settings,
  tasks: [solveBatch, solveMaster, searchMasterSubtrees, solveSubproblem],
  solve: (run, chosen) => bendersFrom(run, chosen),
};

/** The method, from the master's values `guess` if they are thought to be near the optimum. */
export function bendersFrom(run: BendersRun<State>, chosen: Settings, guess?: Float64Array): Promise<void> {
  const work = (): Promise<void> => orElseWhole(run, () => decompose(run, chosen, guess));
  // Where a plan is only a first stage, the whole model is the very thing that is too large.
  return run.problem.evaluatesBySolving ? work() : withEarlyPlan(run, work);
}

async function decompose(run: BendersRun<State>, chosen: Settings, guess?: Float64Array): Promise<string | undefined> {
  const engine = new Engine(run, chosen);
  const { model } = engine.master;
  const hasIntegerMaster = model.integer.includes(1);
  try {
    const gap = hasIntegerMaster ? relaxationGap : 0.5 * run.gap;
    const deadline = engine.solvesIntegers ? now() + relaxationShare * run.budgetLeft() : Infinity;
    if (!engine.isRelaxationSolved) await solveRelaxation(engine, gap, deadline, guess);
    if (!run.active()) return undefined;
    engine.isRelaxationSolved = true;

    // A master with many rows of its own needs HiGHS's cuts and presolve more than it needs a warm tree.
    const isPlain = model.rowLower.length <= 1 + model.cost.length / 10;
    // Branching alone need not end on integers without bounds: it never sees that 2x - 2y = 1 has no solution.
    const isBounded = integerColumns(model).every((column) => model.upper[column] - model.lower[column] < Infinity);
    const wantsTree = isBounded && (chosen.master === 'auto' ? isPlain : chosen.master === 'tree');
    const isMixed = hasIntegerMaster || engine.solvesIntegers;
    if (engine.solvesIntegers && wantsTree && !engine.hasRay && !run.resumed?.search) await descendToPlan(engine);
    if (isMixed && wantsTree && !engine.hasRay) await new BranchAndCut(engine).search();
    if ((isMixed && !wantsTree) || engine.hasRay) await resolveUntilProven(engine);

    if (run.active() && engine.bestRelaxed) await offerFirstStage(run, engine.bestRelaxed.point);
    if (!run.active()) return undefined;
    if (!engine.bestRelaxed)
      return 'Benders stopped short of the gap: within the tolerances, no cut moves the master any further.';
    run.note(
      "Benders cuts are exact for integer recourse only if the first stage is binary, so their bound is the relaxed recourse's.",
    );
    return undefined;
  } finally {
    engine.master.dispose();
  }
}
