import { Random } from '../../support/random.ts';
import type { Incumbent, Task } from '../method.ts';
import type { Plan } from '../problem.ts';
import { WarmWalker } from './warm-walker.ts';
import { isWindowed, type Window } from './windowed-walker.ts';

export interface Merger {
  into: Plan;
  /** `allowance` is what a window may add to the cost and still be taken whole. */
  parts: { plan: Plan; window: Window; allowance: number }[];
  seed: number;
}

/** Joins windows of one plan that were searched at the same time. The LP judges how they fit together. */
export const mergeWindows: Task<Merger, Incumbent | undefined> = {
  name: 'merge-windows',
  run({ into, parts, seed }, context) {
    const random = new Random(seed);
    return WarmWalker.of(context).use(into, random, undefined, (walker) => {
      if (isWindowed(walker))
        for (const { plan, window, allowance } of parts) walker.borrow(plan, [window], allowance, random);
      const plan = walker.plan();
      context.offer(plan);
      return { plan, cost: walker.cost };
    });
  },
};
