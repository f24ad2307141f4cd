import { groupBy } from '../support/arrays.ts';
import { formatAmount } from '../support/words.ts';
import { caseOf, isProven, isSettled, summarise } from './compare.ts';
import { excessOver } from './reference.ts';
import type { Row } from './view.ts';

/** Times differ this much between two runs of one version on a quiet machine. */
const noise = { factor: 1.25, seconds: 0.25 };

export interface BaselineCheck {
  /** How many runs both have. */
  compared: number;
  regressions: string[];
}

/** Compares the runs that both have. `tolerance` is the fraction by which an objective may get worse. */
export function checkBaseline(rows: Row[], baseline: Row[], tolerance: number): BaselineCheck {
  const keyOf = (row: Row): string => JSON.stringify([row.method, caseOf(row)]);
  const earlier = new Map(baseline.filter(isSettled).map((row) => [keyOf(row), row]));
  const pairs = rows.filter(isSettled).flatMap((now) => {
    const before = earlier.get(keyOf(now));
    return before ? [{ before, now }] : [];
  });
  const regressions = pairs.flatMap(({ before, now }) => {
    const loss = lossBetween(before, now, tolerance);
    return loss ? [`${now.instance}, ${now.method}, seed ${now.seed}: ${loss}`] : [];
  });
  for (const [method, own] of groupBy(pairs, ({ now }) => now.method)) {
    const [before, now] = (['before', 'now'] as const).map(
      (side) =>
        summarise(
          method,
          own.map((pair) => pair[side]),
        ).seconds,
    );
    if (now > withNoise(before)) {
      regressions.push(`${method}: the mean time rose from ${before.toFixed(2)} s to ${now.toFixed(2)} s`);
    }
  }
  return { compared: pairs.length, regressions };
}

function withNoise(seconds: number): number {
  return noise.factor * seconds + noise.seconds;
}

function lossBetween(before: Row, now: Row, tolerance: number): string | undefined {
  if (now.state === 'failed') return before.state === 'failed' ? undefined : `it now fails: ${now.error}`;
  if (now.wrong && !before.wrong) return now.wrong;
  const [was, is] = [before.objective ?? null, now.objective ?? null];
  if (was !== null && is === null) return 'it no longer finds a plan';
  if (was !== null && is !== null && excessOver(was, is, now.maximise) > tolerance) {
    return `the objective went from ${formatAmount(was)} to ${formatAmount(is)}`;
  }
  // A proof that only just made it may miss the limit by chance.
  const hadTime = withNoise(before.seconds ?? 0) < before.options.timeLimit;
  return isProven(before) && !isProven(now) && hadTime ? 'it is no longer proven' : undefined;
}
