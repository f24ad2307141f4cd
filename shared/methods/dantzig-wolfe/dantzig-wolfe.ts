import { withEarlyPlan } from '../early-plan.ts';
import type { Method, Run } from '../method.ts';
import { orElseWhole, solveWhole } from '../monolithic.ts';
import { solveSubproblem } from '../subproblem.ts';
import { type Checkpoint, Coordinator } from './coordinator.ts';
import type { DecomposableProblem } from './decomposition.ts';
import { price } from './pricing/price.ts';
import { type Settings, settings } from './settings.ts';
import { runTreeTask } from './tree-tasks.ts';

export const dantzigWolfe: Method<Settings, Checkpoint, DecomposableProblem> = {
  name: 'dantzig-wolfe',
  summary: 'column generation and branch-and-price over the blocks of a decomposition',
  exact: true,
  settings,
  tasks: [price, runTreeTask, solveSubproblem],
  solve(run, chosen) {
    const work = (): Promise<void> => orElseWhole(run, () => decompose(run, chosen));
    return chosen.stop === 'bound' ? work() : withEarlyPlan(run, work);
  },
};

async function decompose(run: Run<Checkpoint, DecomposableProblem>, chosen: Settings): Promise<string | undefined> {
  const coordinator = new Coordinator(run, chosen);
  try {
    if ((await coordinator.solveRoot()) === 'unbounded') {
      run.note('The master LP is unbounded, so the whole model was solved to tell unbounded from infeasible.');
      await solveWhole(run, {});
    } else if (chosen.stop !== 'bound') await coordinator.search();
    return coordinator.isTreeFinished ? 'Rounding errors kept branch-and-price from settling some nodes.' : undefined;
  } finally {
    coordinator.dispose();
  }
}
