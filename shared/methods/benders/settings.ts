import { z } from 'zod';
import { quorumSetting } from '../quorum.ts';
import { setting } from '../settings.ts';

export const settings = z.object({
  cuts: setting
    .choice('optimality cuts per round: one, one per group or one per subproblem', ['single', 'grouped', 'multi'])
    .default('grouped'),
  groups: setting.count('how many groups of subproblems have a cut of their own').default(32),
  stabilisation: setting
    .choice("where subproblems are solved: between the best point and the master's, or at the master's", [
      'in-out',
      'none',
    ])
    .default('in-out'),
  pareto: setting.flag('Pareto-optimal cuts, for a second solve of each subproblem').default(false),
  coreStep: setting.positive('how far the core point moves towards each feasible point').max(1).default(0.1),
  rootCuts: setting.count('end the LP phase after this many cuts, and then cut only at whole points', 0).optional(),
  patience: setting.count('master solves for which a slack cut stays in the LP').default(10),
  quorum: quorumSetting,
  master: setting
    .choice('for integers: our own tree, or HiGHS again after each round', ['auto', 'tree', 'resolve'])
    .default('auto'),
  subtrees: setting
    .choice("whether workers take subtrees of the master's tree, or only its subproblems", ['auto', 'always', 'never'])
    .default('auto'),
});

export type Settings = z.infer<typeof settings>;
