import * as tolerance from '../../model/tolerances.ts';
import { relativeGap } from '../method.ts';
import { CutPool } from './cut-pool.ts';
import type { Stage } from './scenario-tree.ts';
import { firstRules, givesPlans, nextRules, root } from './schedule.ts';
import { type Rules, StageSolvers, Sweep } from './sweep.ts';

const noDeadline = { secondsLeft: () => Infinity };

/** The least cost that sweeps on this thread find for a tree, or Infinity. It is the optimum wherever cuts are exact. */
export function costOfTree(stages: Stage[]): number {
  const [solvers, pool] = [new StageSolvers(stages), new CutPool()];
  let least = Infinity;
  try {
    for (let rules: Rules | undefined = firstRules; rules; ) {
      const before = pool.added;
      const report = new Sweep(solvers, pool, rules, noDeadline).descend(0, root);
      if (givesPlans(stages, rules)) least = Math.min(least, report.cost);
      if (report.refusal || relativeGap(least, report.minorant?.constant ?? -Infinity) <= tolerance.leastGap) break;
      rules = nextRules(stages, rules, report, pool.added > before);
    }
    return least;
  } finally {
    solvers.dispose();
  }
}
