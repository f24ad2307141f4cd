import { type RunStart, withoutRepeats } from './run-starts.ts';

/**
 * Tidies the runs that a move has left on a machine which starts out in the setup `opening`: that stays its first run.
 * Undefined if they are out of order or outside the periods.
 */
export function afterOpening(opening: number, runs: readonly RunStart[], periods: number): RunStart[] | undefined {
  const tidied = withoutRepeats([{ period: 0, setup: opening }, ...runs]);
  const isInOrder = tidied.every(({ period }, index) => period >= (tidied[index - 1]?.period ?? 0) && period < periods);
  return isInOrder ? tidied : undefined;
}
