import { formatDollars, plural } from '../../shared/bench/tables.ts';
import type { Benchmark } from '../../shared/bench/view.ts';

const barWidth = 24;

function formatDuration(seconds: number): string {
  if (seconds < 120) return `${Math.ceil(seconds)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function estimateLine({ name, rows, counts, concurrency, estimate, maxDollars }: Benchmark): string {
  const left = counts.missing + counts.running;
  const known = `${name}: ${plural(rows.length, 'run')}, ${counts.done} done, ${counts.failed} failed, ${left} to run`;
  if (left === 0) return `${known}.`;
  const cap = maxDollars === undefined ? '' : ` (capped at ${formatDollars(maxDollars)})`;
  const cost = estimate.dollars > 0 ? ` and ${formatDollars(estimate.dollars)} of function time${cap}` : '';
  return `${known}, ${concurrency} at a time: about ${formatDuration(estimate.seconds)}${cost} if each takes its time limit.`;
}

/** Redraws one line on a terminal. Elsewhere it adds a line whenever a run has ended. */
export function progressBar(): (benchmark: Benchmark) => void {
  let shown = -1;
  return ({ state, rows, counts, estimate, dollars }) => {
    const ended = counts.done + counts.failed;
    const parts = [
      `[${'#'.repeat(Math.floor((barWidth * ended) / rows.length)).padEnd(barWidth, '.')}] ${ended}/${rows.length}`,
      counts.running > 0 && `${counts.running} running`,
      counts.failed > 0 && `${counts.failed} failed`,
      dollars > 0 && formatDollars(dollars),
      state === 'running' ? `up to ${formatDuration(estimate.seconds)} left` : state,
    ];
    const line = parts.filter(Boolean).join(', ');
    if (process.stderr.isTTY) process.stderr.write(`\r${line}\x1b[K${state === 'running' ? '' : '\n'}`);
    else if (ended !== shown || state !== 'running') console.error(line);
    shown = ended;
  };
}
