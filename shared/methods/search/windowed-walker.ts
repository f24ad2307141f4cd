import { range } from '../../support/arrays.ts';
import type { Random } from '../../support/random.ts';
import type { Plan } from '../problem.ts';
import type { Walker } from './landscape.ts';

/** A stretch of the horizon, in shares of it. It may run past the end, and then goes on from the start. */
export interface Window {
  start: number;
  length: number;
}

export const wholeHorizon: Window = { start: 0, length: 1 };

/** A walker that can keep to a window, and take a window over from another plan. */
export interface WindowedWalker<P extends Plan = Plan> extends Walker<P> {
  /** Into how many windows its plan is worth splitting. */
  readonly mostWindows: number;
  confineTo(window: Window): void;
  /**
   * Tries each window of `donor` in place of its own: whole if that costs at most `allowance` more, and otherwise in
   * those pieces that cost nothing.
   */
  borrow(donor: P, windows: Window[], allowance: number, random: Random): void;
}

export function isWindowed(walker: Walker): walker is WindowedWalker {
  return 'borrow' in walker;
}

/** By period, whether it lies in the window. Windows that tile the horizon share no period. */
export function periodsIn({ start, length }: Window, periods: number): boolean[] {
  return range(periods).map((period) => ((period + 0.5) / periods - start + 1) % 1 < length);
}

/** The edges fall anew each time, so that no move is barred for long. */
export function tiling(count: number, random: Random): Window[] {
  const offset = random.next();
  return range(count).map((index) => ({ start: (index + offset) / count, length: 1 / count }));
}
