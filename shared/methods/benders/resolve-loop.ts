import { clamp } from '../../support/arrays.ts';
import { relativeGap, type Task } from '../method.ts';
import { type Cut, withCuts } from './cuts.ts';
import type { BendersProblem } from './decomposition.ts';
import type { Engine } from './engine.ts';
import { type MasterLimits, type MasterSolutions, solveMasterMip } from './master-mip.ts';
import { pointOf } from './rounds.ts';

interface MasterRequest extends MasterLimits {
  groups: number;
  cuts: Cut[];
  /** Any solution will do. */
  withoutCosts: boolean;
}

export const solveMaster: Task<MasterRequest, MasterSolutions, BendersProblem> = {
  name: 'benders-master',
  run({ groups, cuts, withoutCosts, ...limits }, context) {
    const model = withCuts(context.problem.decomposition().master, groups, cuts);
    if (withoutCosts) model.cost.fill(0);
    return solveMasterMip(model, limits, context);
  },
};

/**
 * Benders' own loop: solve the master as a MIP, check all its incumbents at once, add their cuts, and solve it again.
 * The master is solved loosely while the gap is wide. With a ray in hand it seeks any plan, which proves the problem
 * unbounded.
 */
export async function resolveUntilProven(engine: Engine): Promise<void> {
  const { run, master } = engine;
  const checked = new Set<string>();
  const tightestGap = 0.5 * run.gap;

  for (let seconds = 2, looseness = 0.2; run.active(); engine.checkpoint()) {
    const { hasRay, cutoff } = engine;
    const givesBound = master.isComplete && !hasRay;
    const gap = clamp(
      looseness * Math.min(1, relativeGap(cutoff, run.bound)),
      tightestGap,
      Math.max(tightestGap, looseness / 20),
    );
    const { status, bound, solutions } = await run.call(solveMaster, () => ({
      groups: master.groups,
      cuts: master.cuts,
      withoutCosts: !givesBound,
      cutoff: givesBound ? cutoff : Infinity,
      wanted: Math.max(3, run.workers),
      seconds,
      gap,
    }));
    if (givesBound || status === 'infeasible') run.prove(bound);

    const points = solutions.map((values) => pointOf(master.model, values));
    const fresh = points.filter((point) => !checked.has(point.join()) && checked.add(point.join()));
    await Promise.all(fresh.map((point) => checkPoint(engine, point)));
    if (status === 'limit') seconds *= 2;
    else if (fresh.length === 0 && looseness === 0 && givesBound === (master.isComplete && !engine.hasRay)) return;
    else if (fresh.length === 0) looseness = 0;
  }
}

/** Solves the subproblems at a whole point: their LPs, then their MIPs if it may still be the best. */
export async function checkPoint(engine: Engine, point: Float64Array): Promise<void> {
  engine.separate(point);
  let { cost } = await engine.startRound(point).finished;
  const needsIntegers = engine.hasRay
    ? engine.hasIntegerRecourse && cost < Infinity
    : engine.solvesIntegers && cost < engine.cutoff;
  if (needsIntegers) ({ cost } = await engine.solveIntegers(point, cost));
  if (engine.hasRay && cost < Infinity) engine.run.proveUnbounded();
}
