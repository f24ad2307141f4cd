import { pause } from '../../shared/support/time.ts';

/** For the failures that the SDK does not retry: write conflicts, and entries that fail inside a batch. */
export const attempts = 6;

/** Random, so that two writers who collided do not collide again. */
export function backOff(attempt: number): Promise<void> {
  return pause(0.02 * 2 ** attempt * Math.random());
}
