import type { Method } from '../method.ts';
import type { DecomposableProblem } from './decomposition.ts';
import { type Settings, settings } from './settings.ts';

export const dantzigWolfe: Method<Settings, unknown, DecomposableProblem> = {
  name: 'dantzig-wolfe',
  summary: 'column generation and branch-and-price over the blocks of a decomposition',
  exact: true,
  settings,
  tasks: [],
  async solve() {
    throw new Error('dantzig-wolfe has its interfaces, but no engine yet');
  },
};
