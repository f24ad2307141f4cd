import { sum } from '../../support/arrays.ts';
import { relativeGap } from '../method.ts';
import { quorumFor } from '../quorum.ts';
import type { Engine } from './engine.ts';
import { pointOf } from './rounds.ts';

/** Of a column's value and the mean of all together. */
export const firstRadius = 0.05;
/** By then the box holds nothing back. */
const widestRadius = 1000;
const roundsBetweenBounds = 4;

/**
 * The L-shaped method within a box around the best point (after Linderoth and Wright 2003). From a good start it asks
 * the subproblems only about points nearby, where their last bases are nearly right. It ends once the master promises
 * no more than `gap` without the box, or once the box is of no more use.
 */
export async function searchTrustRegion(engine: Engine, gap: number): Promise<void> {
  const { run, master, settings } = engine;
  const { lower, upper, cost } = master.model;
  const columns = [...cost.keys()];
  const quorum = quorumFor(run.workers, settings.quorum);
  let straggling: Promise<unknown> | undefined;

  for (let round = 0; engine.centre && engine.radius && engine.radius < widestRadius && !engine.hasRay; round++) {
    const { centre, radius } = engine;
    const usual = sum(centre.point.map(Math.abs)) / columns.length || 1;
    const reach = centre.point.map((value) => radius * (Math.abs(value) + usual));
    master.setBounds(
      columns,
      columns.map((column) => Math.max(lower[column], centre.point[column] - reach[column])),
      columns.map((column) => Math.min(upper[column], centre.point[column] + reach[column])),
    );
    const solution = await engine.solveMaster();
    master.setBounds(columns, [...lower], [...upper]);
    if (!solution.values) break;

    const isExhausted = relativeGap(centre.cost, solution.bound) <= gap;
    const point = pointOf(master.model, solution.values);
    const started = isExhausted ? undefined : engine.startRound(point, quorum, centre.cost);
    const isClose = relativeGap(centre.cost, solution.bound) <= 2 * run.gap;
    if (isExhausted || isClose || round % roundsBetweenBounds === 0) {
      const { bound } = await engine.solveMaster();
      run.prove(bound);
      if (relativeGap(centre.cost, bound) <= gap) break;
    }
    if (!started) {
      engine.radius = 2 * radius;
      continue;
    }
    const judged = started.finished.then(({ cost, shareSolved }) => {
      // The groups that were left out are taken to disappoint as the others did.
      const excess = (shareSolved < 1 ? master.leastCostAt(point) : cost) - solution.bound;
      engine.radius = (engine.radius ?? radius) * resizing(1 - excess / shareSolved / (centre.cost - solution.bound));
    });
    judged.catch(() => {});
    // One round may lag behind, so that late batches cannot pile up.
    await Promise.all([quorum < 1 ? started.enough : judged, straggling]);
    straggling = judged;
    if (!master.cutsOff(solution)) await judged;
    if (!master.cutsOff(solution) && engine.centre === centre) break;
    engine.checkpoint();
  }
  await straggling;
  engine.radius = undefined;
}

/** `gain` is the share of what the master promised that came true. A point without a second stage has -Infinity. */
function resizing(gain: number): number {
  if (gain > 0.5) return 2;
  return gain < -1 && gain > -Infinity ? 0.5 : 1;
}
