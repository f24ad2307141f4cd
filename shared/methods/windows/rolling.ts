import { inLoops, type Run } from '../method.ts';
import type { Problem } from '../problem.ts';

/**
 * Runs a method's variants side by side, each with its own checkpoint. With more variants than workers they take turns,
 * so each is told the share of the time that it can plan with.
 */
export function raceVariants<State, P extends Problem>(
  run: Run<unknown, P>,
  names: readonly string[],
  solve: (own: Run<State, P>, place: number, timeShare: number) => Promise<unknown>,
): Promise<void> {
  const timeShare = Math.min(1, run.workers / names.length);
  return inLoops(names.length, async (place) => void (await solve(run.branch(names[place]), place, timeShare)));
}

/** Windows that are solved one after another, each by a model of the kind's own making. */
export interface Rolling<State> {
  /** The share of the time left that the next window gets; 0 once there is none. */
  shareOfTime(state: State): number;
  /** The state after that window. `limit` has it solved again with twice the time, and `dead-end` stops. */
  solveNext(state: State, seconds: () => number): Promise<State | 'limit' | 'dead-end'>;
}

/** Returns the last state that was reached. */
export async function rollWindows<State extends object, P extends Problem>(
  run: Run<State, P>,
  first: State,
  { shareOfTime, solveNext }: Rolling<State>,
): Promise<State> {
  let state = run.resumed ?? first;
  for (let patience = 1; shareOfTime(state) > 0 && run.active(); ) {
    const next = await solveNext(state, () => patience * shareOfTime(state) * run.budgetLeft());
    run.count('rounds');
    if (next === 'dead-end') break;
    [state, patience] = next === 'limit' ? [state, 2 * patience] : [next, 1];
    run.checkpoint(() => state);
  }
  return state;
}
