import type { Context } from '../method.ts';
import { BatchSolver } from './batch.ts';
import type { Decomposition } from './decomposition.ts';
import { memberCount } from './members.ts';
import { type BendersRun, startRound } from './rounds.ts';

/**
 * Solves every subproblem exactly, on the workers, for the master's values `point`, and offers the plan. Returns its
 * cost, or Infinity if there is none.
 */
export async function offerFirstStage(run: BendersRun, point: Float64Array): Promise<number> {
  const listener = { groups: 1, quorum: 1, onCut: () => {} };
  const { cost } = await startRound(run, { point, mode: 'integer' }, listener).finished;
  return cost;
}

/**
 * The weighted optimum of the members from `from` up to `to`, on this thread: Infinity if one has no solution or time
 * runs out. With a `context` their solvers stay warm for the next call.
 */
export function recourseCost(
  decomposition: Decomposition,
  point: Float64Array,
  { from = 0, to = memberCount(decomposition), context }: { from?: number; to?: number; context?: Context } = {},
): number {
  const made: unknown[] = [];
  const alone = {
    secondsLeft: () => Infinity,
    cached<Value>(_key: string, make: () => Value): Value {
      const value = make();
      made.push(value);
      return value;
    },
  };
  try {
    return new BatchSolver({ point, mode: 'integer', from, to, groups: 1 }, decomposition, context ?? alone).solve()
      .cost;
  } finally {
    for (const value of made) (value as { dispose(): void }).dispose();
  }
}
