import { formulationOf } from '../../methods/problem.ts';
import { solveSubproblem } from '../../methods/subproblem.ts';
import { conditioned, literalComfort, wideComfort } from '../../model/conditioning.ts';
import { gather, integerColumns } from '../../model/model.ts';
import { faint } from '../../model/scaling.ts';
import { solveModel } from '../../model/solve.ts';
import { type HighsOptions, strictOptions } from '../../model/solver.ts';
import * as tolerance from '../../model/tolerances.ts';
import type { ConfirmationAssignment, Line } from '../protocol.ts';
import { claimOf, confirmation, costOf, nothingKnown, refutedSources, type Standing } from '../standing.ts';
import { LocalStanding, SolveContext } from './context.ts';
import type { Workspace } from './workspace.ts';

/** Where the numbers turn out harmless, the second solve is only a search for a counterexample, and is kept short. */
const briefLook = { seconds: 1, shareOfTimeUsed: 0.25 };
/** Without presolve, a larger model would hardly be solved again in any time. */
const mostEntriesWithoutPresolve = 20_000;

const withPresolve = { ...strictOptions, random_seed: 1 };
const withoutPresolve = { ...strictOptions, presolve: 'off' };

/**
 * Solves the whole model by another route: with what the best plan rules out banned, with a tighter tolerance on whole
 * values, and without presolve or with another seed. A better plan that it finds refutes the claim by itself.
 */
export function runConfirmation(request: ConfirmationAssignment & Line, workspace: Workspace): void {
  const localStanding = new LocalStanding(request, workspace, request.standing);
  if (isConfirmed(localStanding, request)) localStanding.publish({ ...nothingKnown, isConfirmed: true }, confirmation);
}

function isConfirmed(localStanding: LocalStanding, { deadline, secondsUsed }: ConfirmationAssignment): boolean {
  const context = new SolveContext(localStanding, confirmation, deadline);
  const { problem, gap } = context;
  if (problem.canBeSolvedWhole?.() === false) return !problem.doubt;
  const { model, encode, decode } = formulationOf(problem);
  const firstClaim = claimOf(localStanding.standing, gap);
  const firstCost = costOf(localStanding.standing);
  const ready = conditioned(model, wideComfort, firstCost + tolerance.refutation * Math.abs(firstCost));
  const isHarmless = !ready.doubt && !ready.model.implications?.length;
  const seconds = isHarmless ? Math.max(briefLook.seconds, briefLook.shareOfTimeUsed * secondsUsed) : Infinity;

  /** What one route finds, by its own bound. Only a harmless model may start from the plan, which could mislead it. */
  function agreesBy(options: HighsOptions, source: string): boolean {
    const values = isHarmless && context.best ? encode?.(context.best.plan) : undefined;
    const start = values && gather(values, integerColumns(model));
    const { status } = solveSubproblem.run(
      { seconds, start, knownCost: costOf(localStanding.standing), options },
      new SolveContext(localStanding, source, deadline),
    );
    const bounds = { [source]: localStanding.standing.bounds?.[source] ?? -Infinity };
    const alone: Standing = { ...localStanding.standing, bounds, unbounded: status === 'unbounded' };
    const claim = claimOf(localStanding.standing, gap);
    const isUnrefuted = isHarmless && status === 'limit' && claim === firstClaim;
    return claim !== undefined && (claimOf(alone, gap) === claim || isUnrefuted);
  }

  // A faint entry counts once its column goes far enough. If it is noise this solve says nothing, so it needs a plan to show.
  if (ready.model.rows.values.some((value) => value !== 0 && Math.abs(value) < faint)) {
    const refuted = refutedSources(localStanding.standing).length;
    const literalSeconds = Math.min(context.secondsLeft() / 3, Math.max(briefLook.seconds, secondsUsed));
    const { values, bound } = solveModel(model, { seconds: literalSeconds, gap, isLiteral: true }, strictOptions);
    if (values) context.offer(decode(values));
    if (refutedSources(localStanding.standing).length > refuted) {
      if (conditioned(model, literalComfort).doubt) return false;
      context.prove(bound);
      return claimOf(localStanding.standing, gap) === 'optimal';
    }
  }
  if (firstClaim !== 'optimal')
    return agreesBy(withoutPresolve, confirmation) || agreesBy(withPresolve, `second ${confirmation}`);
  const agrees = agreesBy(withPresolve, confirmation);
  if ((agrees && isHarmless) || model.rows.values.length > mostEntriesWithoutPresolve) return agrees;
  return agreesBy(withoutPresolve, `second ${confirmation}`);
}
