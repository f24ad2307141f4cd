import type { Method } from '../method.ts';
import { solveSubproblem } from '../subproblem.ts';
import { type Checkpoint, Coordinator } from './coordinator.ts';
import type { DecomposableProblem } from './decomposition.ts';
import { runErrand } from './errands.ts';
import { price } from './pricing/price.ts';
import { type Settings, settings } from './settings.ts';

export const dantzigWolfe: Method<Settings, Checkpoint, DecomposableProblem> = {
  name: 'dantzig-wolfe',
  summary: 'column generation and branch-and-price over the blocks of a decomposition',
  exact: true,
  settings,
  tasks: [price, runErrand, solveSubproblem],
  async solve(run, settings) {
    const coordinator = new Coordinator(run, settings);
    try {
      if ((await coordinator.solveRoot()) === 'unbounded') {
        run.note('The master LP is unbounded, so the whole model was solved to tell unbounded from infeasible.');
        await run.call(solveSubproblem, () => ({ seconds: run.secondsLeft() }));
      } else if (settings.stop !== 'bound') await coordinator.search();
    } finally {
      coordinator.dispose();
    }
  },
};
