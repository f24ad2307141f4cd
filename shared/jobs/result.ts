import type { Job, Result, SavedStanding, StopReason } from './record.ts';
import { figuresOf, isContradicted, statusOf } from './standing.ts';

export function resultOf(
  job: Job,
  { standing, tally }: Pick<SavedStanding, 'standing' | 'tally'>,
  stopReason: StopReason,
  lastNotes: string[],
): Result {
  const { id, kind, options, seconds, stats, usage } = job;
  const best = standing.unbounded ? undefined : standing.best;
  const notes = [...tally.notes];
  if (isContradicted(standing)) notes.push('a bound was withdrawn, because a checked plan is better than it');
  return {
    formatVersion: 1,
    job: id,
    kind,
    method: options.method,
    settings: options.settings,
    status: statusOf(standing, options.gap),
    ...figuresOf(standing, job),
    seconds,
    stats,
    usage,
    stopReason,
    notes: [...notes, ...lastNotes],
    details: tally.details,
    breakdown: best?.breakdown ?? {},
    plan: best?.plan ?? null,
  };
}
