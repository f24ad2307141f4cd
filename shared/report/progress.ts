import type { ProgressEvent, Result, StopReason } from '../jobs/record.ts';

export function formatNumber(value: number | null): string {
  if (value === null) return '-';
  const digits = Math.abs(value) < 100 ? 4 : 2;
  return value.toLocaleString('en-US', {
    minimumFractionDigits: 2,
    maximumFractionDigits: digits,
    signDisplay: 'negative',
  });
}

export function formatGap(gap: number | null): string {
  return gap === null ? '-' : `${(100 * gap).toFixed(2)}%`;
}

function progressRow(time: string, method: string, objective: string, bound: string, gap: string): string {
  return `${time.padStart(8)}  ${method.padEnd(20)}${objective.padStart(18)}${bound.padStart(18)}${gap.padStart(10)}`;
}

export function progressHeader(maximise: boolean): string {
  return progressRow('time', 'method', maximise ? 'plan value' : 'plan cost', 'bound', 'gap');
}

export function progressLine({ seconds, method, objective, bound, gap }: ProgressEvent): string {
  return progressRow(`${seconds.toFixed(1)} s`, method, formatNumber(objective), formatNumber(bound), formatGap(gap));
}

export const stopReasons: Record<StopReason, string> = {
  proven: 'the answer is proven',
  'time-limit': 'the time limit was reached',
  budget: 'its budget was spent',
  'method-ended': 'the method had nothing more to try',
  cancelled: 'the job was cancelled',
  failed: 'the solve failed',
};

export function workOf({ stats }: Result): string {
  const work = ['rounds', 'tasks', 'columns', 'cuts', 'moves'].filter((figure) => stats[figure] > 0);
  return work.map((figure) => `${stats[figure].toLocaleString('en-US')} ${figure}`).join(', ') || 'none';
}

/** Why an infeasible instance has no plan. */
export function reasonsOf({ details: { infeasibility } }: Result): string[] {
  return Array.isArray(infeasibility) ? infeasibility : [];
}

export function summary(result: Result): string {
  const { status, objective, bound, gap, seconds, plan } = result;
  const tables = Object.entries(plan ?? {}).map(([name, rows]) => `${rows.length} rows of ${name}`);
  const lines = [
    ['status', `${status}; stopped after ${seconds.toFixed(1)} s because ${stopReasons[result.stopReason]}`],
    ...reasonsOf(result).map((reason, index) => [index === 0 ? 'why' : '', reason]),
    ['objective', formatNumber(objective)],
    ...Object.entries(result.breakdown).map(([cause, amount]) => [`  ${cause}`, formatNumber(amount)]),
    ['bound', `${formatNumber(bound)} (gap ${formatGap(gap)})`],
    ['plan', plan ? `${tables.join(', ')}; every rule checked` : 'none'],
    ['work', workOf(result)],
    ...result.notes.map((note) => ['note', note]),
    ['job', result.job],
  ];
  return lines.map(([label, text]) => `${label.padEnd(15)} ${text}`).join('\n');
}
