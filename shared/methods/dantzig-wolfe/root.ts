import { type Run, untilInterrupted } from '../method.ts';
import { Coordinator } from './coordinator.ts';
import type { DecomposableProblem, Use } from './decomposition.ts';
import { type Settings, settings } from './settings.ts';

/** What column generation at the root leaves, for a heuristic to build on. */
export interface Root {
  /** Every solution in the pool, with its weight as `times`: 0 if it is unused or the root is unfinished. */
  solutions(): Use[];
  /** The model's columns that are used by some solution with more than this weight. */
  columnsUsed(leastWeight: number): Set<number>;
}

/** Generates columns until the root is solved or `share` of the time is up. Its bounds are published as they come. */
export async function withRoot<Value>(
  run: Run<unknown, DecomposableProblem>,
  { share, ...chosen }: Partial<Settings> & { share: number },
  read: (root: Root) => Value,
): Promise<Value> {
  const coordinator = new Coordinator(
    run.branch('root', { seconds: share * run.budgetLeft() }),
    settings.parse(chosen),
  );
  try {
    await untilInterrupted(coordinator.solveRoot());
    return read({
      solutions: () => coordinator.pooledSolutions(),
      columnsUsed: (leastWeight) => coordinator.columnsUsedAtRoot(leastWeight),
    });
  } finally {
    coordinator.dispose();
  }
}
