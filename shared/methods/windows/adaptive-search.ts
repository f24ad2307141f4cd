import * as tolerance from '../../model/tolerances.ts';
import { clamp } from '../../support/arrays.ts';
import { Random } from '../../support/random.ts';
import { inLoops, type Run, relativeGap } from '../method.ts';
import type { Problem } from '../problem.ts';
import { setting } from '../settings.ts';
import type { Neighbourhood } from './neighbourhoods.ts';

const leastShare = 1e-4;

export const subMipSeconds = setting
  .positive('time for one sub-MIP; neighbourhoods grow or shrink to fit it')
  .optional();

/** What came of solving for a part of the best plan again. */
export interface Attempt {
  costBefore: number;
  cost: number;
  isSolved: boolean;
  seconds: number;
  /** Called if the plan got better. */
  followUp?(): Promise<void>;
}

/**
 * Large neighbourhood search on all workers. Each neighbourhood is tried once, and then drawn by its successes. It ends
 * early once all have been solved at their full size without a gain.
 */
export async function searchNeighbourhoods<P extends Problem>(
  run: Run<Neighbourhood[], P>,
  first: Neighbourhood[],
  seconds: number,
  attempt: (neighbourhood: Neighbourhood, random: Random) => Promise<Attempt>,
): Promise<void> {
  const choices = run.resumed ?? first;
  const random = new Random(run.seed);
  let turn = run.resumed ? choices.length : 0;
  const exhausted = new Set<Neighbourhood>();
  await inLoops(run.workers, async () => {
    while (run.active() && exhausted.size < choices.length) {
      const neighbourhood = choices[turn++] ?? choices[random.weighted(choices.map(({ success }) => 0.1 + success))];
      const isFull = neighbourhood.share === 1;
      const result = await attempt(neighbourhood, random);
      const isBetter = relativeGap(result.costBefore, result.cost) > tolerance.improvement;
      if (isBetter) exhausted.clear();
      else if (isFull && result.isSolved) exhausted.add(neighbourhood);
      adapt(neighbourhood, result.isSolved, result.seconds / seconds, isBetter);
      run.count('rounds');
      run.checkpoint(() => choices);
      if (isBetter) await result.followUp?.();
    }
  });
}

/** Grows a neighbourhood that is solved with time to spare, and shrinks one that is not solved. */
export function adapt(neighbourhood: Neighbourhood, solved: boolean, timeUsed: number, improved: boolean): void {
  const factor = !solved ? 0.75 : timeUsed < 0.4 ? 1.2 : 1;
  neighbourhood.share = clamp(neighbourhood.share * factor, leastShare, 1);
  neighbourhood.success += 0.2 * (Number(improved) - neighbourhood.success);
}
