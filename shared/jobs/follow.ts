import { fromFailure } from '../support/errors.ts';
import type { JobDesk } from './jobs.ts';
import { hasEnded, type Job, type ProgressEvent, type Result } from './record.ts';

export interface Follower {
  onProgress?(event: ProgressEvent): void;
  onNote?(note: string): void;
  /** Aborting cancels the job, which then returns its best plan so far. */
  signal?: AbortSignal;
}

const secondsBetweenNotes = 2;

/** Waits for a job to end. A failure is thrown, unless the job still has a plan to give. */
export async function follow(
  jobs: Pick<JobDesk, 'status' | 'events' | 'result' | 'cancel'>,
  id: string,
  { onProgress, onNote, signal }: Follower,
  betweenLooks: () => Promise<void>,
): Promise<Result> {
  const seen = { figures: '', eventSeconds: -1, notes: 0 };
  let record: Job;
  do {
    await betweenLooks();
    record = await jobs.status(id);
    if (signal?.aborted && !record.cancelRequested) await jobs.cancel(id);
    // The events lie beside the whole plan, so they are fetched only for news, and now and then for notes.
    const figures = [
      record.state,
      record.objective,
      record.bound,
      Math.floor(record.seconds / secondsBetweenNotes),
    ].join();
    if ((onProgress || onNote) && figures !== seen.figures) {
      const { events, notes } = await jobs.events(id);
      for (const note of notes.slice(seen.notes)) onNote?.(note);
      for (const event of events) if (event.seconds > seen.eventSeconds) onProgress?.(event);
      Object.assign(seen, { figures, eventSeconds: events.at(-1)?.seconds ?? -1, notes: notes.length });
    }
  } while (!hasEnded(record));

  const result = await jobs.result(id);
  if (record.failure && (record.failure.badInput || !result?.plan)) throw fromFailure(record.failure);
  if (!result) throw new Error(`job ${id} has ended, but its result is gone`);
  return result;
}
