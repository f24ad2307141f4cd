import { inParallel } from '../support/parallel.ts';
import { now } from '../support/time.ts';
import { tidyUp } from './closing.ts';
import { keys, load, save } from './objects.ts';
import type { PackResult } from './pack.ts';
import { hasEnded, type JobRecord } from './record.ts';
import type { DeskServices } from './services.ts';
import { nothingKnown } from './standing.ts';
import type { Store } from './store.ts';
import { announce, markClosed, markOpen, type OpenMarker } from './submission.ts';
import type { TaskMessage } from './workers/messages.ts';

const longestQuietSeconds = 3600;

/**
 * Finds jobs that nobody is running and whose message may be lost, and queues them again. A job that is merely
 * waiting its turn looks the same, so each is left alone for twice as long as the time before. Returns their ids.
 */
export async function sweep(services: DeskServices, quietSeconds = 120): Promise<string[]> {
  const queued: string[] = [];
  const errors: unknown[] = [];
  await inParallel(await services.store.list(keys.openJobs), async (key) => {
    const job = key.slice(keys.openJobs.length);
    // One unreadable job must not keep the others waiting.
    if (await revive(job, services, quietSeconds).catch((error) => void errors.push(error))) queued.push(job);
  });
  if (errors.length > 0) throw errors[0];
  return queued;
}

/** Queues one job again unless it has ended or is in good hands. Returns whether it did. */
export async function revive(job: string, services: DeskServices, quietSeconds = 0): Promise<boolean> {
  const { store } = services;
  const { at = 0, nudges = 0 } = (await load<OpenMarker>(store, keys.open(job), () => {})) ?? {};
  // A job whose record is damaged shows as failed, until it is resumed or deleted.
  const record = await load<JobRecord>(store, keys.record(job), () => {});
  if (!record || hasEnded(record)) {
    if (record) await tidyUp(services, job);
    // A marker without a record may belong to a submission that is under way.
    else if (now() > at + longestQuietSeconds) await markClosed(store, job);
    return false;
  }
  if (record.lease && record.lease.until > now()) return false;
  const hasJustDied = record.lease && record.lease.until > at;
  if (!hasJustDied && now() < at + Math.min(quietSeconds * 2 ** nudges, longestQuietSeconds)) return false;
  await announce(services, record);
  await markOpen(store, job, hasJustDied ? 0 : Math.min(nudges + 1, 20));
  return true;
}

/** For a message that no worker survived: its orchestrator finds a failed attempt when it next looks. */
export async function abandonTask({ job, id }: TaskMessage, store: Store): Promise<void> {
  const failure = { message: 'every worker that took it died, perhaps for lack of memory', badInput: false };
  await save(store, keys.packResult(job, id), { standing: nothingKnown, failure } satisfies PackResult, 'absent');
}
