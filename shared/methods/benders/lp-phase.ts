import { now } from '../../support/time.ts';
import { relativeGap } from '../method.ts';
import { quorumFor } from '../quorum.ts';
import type { Engine } from './engine.ts';
import { generousPoint } from './generous-point.ts';
import { tryRounding } from './rounding.ts';
import { pointOf, type RoundResult } from './rounds.ts';
import { firstRadius, searchTrustRegion } from './trust-region.ts';

/** How far from the centre towards the master's solution the subproblems are solved, at the least. */
const shortestStep = 0.5;
/** A slow LP phase may take all the time there is, so it looks for plans on the way, where LPs can cost them. */
const secondsBetweenRoundings = 4;

/**
 * The L-shaped method on the LP relaxation, to within `gap` or until `deadline`. Subproblems are solved between the
 * best point so far and the master's solution (in-out, Ben-Ameur and Neto 2007). If their cuts spare that solution,
 * convexity says that the new point is the better one, and the step grows. A `guess` near the optimum gets a trust region first.
 */
export async function solveRelaxation(
  engine: Engine,
  gap: number,
  deadline: number,
  guess?: Float64Array,
): Promise<void> {
  const { run, master, settings } = engine;
  const quorum = quorumFor(run.workers, settings.quorum);
  const leastStep = settings.stabilisation === 'in-out' ? shortestStep : 1;
  let nextRounding = now() + secondsBetweenRoundings;
  let straggling: Promise<RoundResult> | undefined;

  const start = engine.centre ? undefined : (guess ?? generousPoint(engine.decomposition, run.secondsLeft()));
  if (start) await engine.startRound(start).finished;
  if (guess) engine.radius = firstRadius;
  await searchTrustRegion(engine, gap);
  for (let step = leastStep; !engine.hasRay; engine.checkpoint()) {
    const solution = await engine.solveMaster();
    run.prove(solution.bound);
    const { centre } = engine;
    if (!solution.values || (centre && relativeGap(centre.cost, solution.bound) <= gap)) break;
    if (centre && now() > deadline) break;
    // Until every group has a cut the master gives no bound, so those come on top of the limit if need be.
    if (master.isComplete && master.cuts.length >= (settings.rootCuts ?? Infinity)) break;

    const outer = pointOf(master.model, solution.values);
    const isOuter = !centre || step === 1;
    const point = isOuter ? outer : centre.point.map((inner, column) => inner + step * (outer[column] - inner));
    engine.separate(outer);
    const round = engine.startRound(point, quorum, centre?.cost);
    // One round may lag behind, so that late batches cannot pile up.
    await Promise.all([round.enough, straggling]);
    straggling = round.finished;
    if (!master.cutsOff(solution)) await straggling;

    const isCutOff = master.cutsOff(solution);
    if (isOuter && !isCutOff) break;
    step = isCutOff ? Math.max(leastStep, step / 2) : Math.min(1, 2 * step);
    if (now() > nextRounding && master.model.integer.includes(1) && !engine.hasIntegerRecourse) {
      const started = now();
      await tryRounding(engine, engine.centre?.point ?? outer);
      nextRounding = now() + Math.max(secondsBetweenRoundings, 5 * (now() - started));
    }
  }
  await straggling;
}
