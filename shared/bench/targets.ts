import { isSettled, summarise } from './compare.ts';
import type { Target } from './suite.ts';
import type { Row, Verdict } from './view.ts';

const counted = { plans: 'with a plan', bounds: 'with a bound', proven: 'proven', reached: 'reached' };

/** A verdict is open for as long as the runs that are missing could change it. */
export function judgeTarget(method: string, target: Target, allRows: Row[]): Verdict[] {
  const rows = allRows.filter((row) => row.method === method);
  const summary = summarise(method, rows.filter(isSettled));
  const left = rows.length - summary.runs;
  const verdicts: Verdict[] = [];
  const add = (goal: string, isMet: boolean, isMissed: boolean): void => {
    verdicts.push({ method, goal, verdict: isMissed ? 'missed' : isMet ? 'met' : 'open' });
  };

  for (const [figure, words] of Object.entries(counted) as [keyof typeof counted, string][]) {
    const [least, have] = [target[figure], summary[figure] ?? 0];
    if (least !== undefined) add(`${least} of ${rows.length} ${words}`, have >= least, have + left < least);
  }
  if (target.excess !== undefined) {
    // A run without a plan has no excess to average, and must not improve the mean by that.
    const isTooHigh = left === 0 && (summary.excess ?? Infinity) > target.excess;
    const goal = `mean excess at most ${Number((100 * target.excess).toFixed(4))}%`;
    add(goal, left === 0, isTooHigh || summary.plans < summary.runs);
  }
  if (target.slowest !== undefined)
    add(`each within ${target.slowest} s`, left === 0, summary.slowest > target.slowest);
  return verdicts;
}
