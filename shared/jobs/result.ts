import { withoutNoisyCauses } from '../planning/checks.ts';
import type { Job, Result, SavedStanding, StopReason } from './record.ts';
import { awaitsConfirmation, claimOf, figuresOf, refutedSources, statusOf } from './standing.ts';

export function resultOf(
  job: Job,
  { standing, tally }: Pick<SavedStanding, 'standing' | 'tally'>,
  stopReason: StopReason,
  lastNotes: string[],
): Result {
  const { id, kind, options, seconds, stats, usage } = job;
  const best = statusOf(standing, options.gap) === 'unbounded' ? undefined : standing.best;
  const notes = [...tally.notes];
  for (const source of refutedSources(standing)) {
    notes.push(`a bound of ${source} was withdrawn, because a checked plan is better than it`);
  }
  const mayLackSense = !job.maximise && !options.settings.sense && ['mip', 'stochastic'].includes(kind);
  if (statusOf(standing, options.gap) === 'unbounded' && mayLackSense) {
    notes.push(
      'It was minimised. Many tools write no sense into an MPS file; the setting sense=maximise gives it one.',
    );
  }
  if (awaitsConfirmation(standing, options.gap)) {
    const cause = standing.doubt ? `: ${standing.doubt}` : '';
    notes.push(`The problem seems ${claimOf(standing, options.gap)}, but a second solve did not confirm it${cause}.`);
  } else if (standing.doubt && stopReason === 'method-ended') {
    notes.push(`Its numbers may have kept the solvers from a proof: ${standing.doubt}.`);
  }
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
    breakdown: withoutNoisyCauses(best?.breakdown ?? {}),
    plan: best?.plan ?? null,
  };
}
