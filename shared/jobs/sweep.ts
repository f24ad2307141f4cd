import { now } from '../support/time.ts';
import { keys, load, save } from './objects.ts';
import type { PackResult } from './pack.ts';
import { hasEnded, type JobRecord } from './record.ts';
import type { DeskServices, TaskMessage } from './services.ts';
import { nothingKnown } from './standing.ts';
import type { Store } from './store.ts';
import { announce, markOpen, type OpenMarker } from './submission.ts';

const jobsAtOnce = 25;
const longestQuietSeconds = 3600;

/**
 * Finds jobs that nobody is running and whose message may be lost, and queues them again. A job that is merely
 * waiting its turn looks the same, so each is left alone for twice as long as the time before. Returns their ids.
 */
export async function sweep(services: DeskServices, quietSeconds = 120): Promise<string[]> {
  const waiting = (await services.store.list(keys.openJobs)).map((key) => key.slice(keys.openJobs.length));
  const queued: string[] = [];
  const errors: unknown[] = [];
  const lane = async (): Promise<void> => {
    for (let job = waiting.shift(); job; job = waiting.shift()) {
      try {
        if (await revive(job, services, quietSeconds)) queued.push(job);
      } catch (error) {
        errors.push(error);
      }
    }
  };
  await Promise.all(Array.from({ length: jobsAtOnce }, lane));
  if (errors.length > 0) throw errors[0];
  return queued;
}

/** Queues one job again unless it has ended or is in good hands. Returns whether it did. */
export async function revive(job: string, services: DeskServices, quietSeconds = 0): Promise<boolean> {
  const { store } = services;
  const { at = 0, nudges = 0 } = (await load<OpenMarker>(store, keys.open(job))) ?? {};
  const record = await load<JobRecord>(store, keys.record(job));
  if (!record || hasEnded(record)) {
    // A marker without a record may belong to a submission that is under way.
    if (record || now() > at + longestQuietSeconds) await markClosed(store, job);
    return false;
  }
  if (record.lease && record.lease.until > now()) return false;
  if (now() < at + Math.min(quietSeconds * 2 ** nudges, longestQuietSeconds)) return false;
  await announce(services, record);
  await markOpen(store, job, nudges + 1);
  return true;
}

export async function markClosed(store: Store, job: string): Promise<void> {
  await store.delete([keys.open(job)]);
  // The job may have been resumed in the meantime.
  const record = await load<JobRecord>(store, keys.record(job));
  if (record && !hasEnded(record)) await markOpen(store, job);
}

/** For a message that no worker survived: its orchestrator hears of a failed attempt, and need not wait. */
export async function abandonTask({ job, id }: TaskMessage, store: Store): Promise<void> {
  const failure = { message: 'every worker that took it died, perhaps for lack of memory', badInput: false };
  await save(store, keys.packResult(job, id), { standing: nothingKnown, failure } satisfies PackResult, 'absent');
}
