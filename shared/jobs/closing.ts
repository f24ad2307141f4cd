import { isDeepStrictEqual } from 'node:util';
import type { Failure } from '../support/errors.ts';
import { withAnswers } from './answered.ts';
import { Lease } from './lease.ts';
import { Ledger } from './ledger.ts';
import { keys, load, save } from './objects.ts';
import { hasEnded, type JobRecord, type StopReason } from './record.ts';
import type { DeskServices } from './services.ts';
import { isSettled } from './standing.ts';
import { markClosed, markOpen } from './submission.ts';
import { Bill, Meter } from './usage.ts';

const secondsToClose = 10;
/** A queue keeps no order, so the job that made way stays out of it for a moment. */
const headStartSeconds = 2;

/** What a shift has learnt that its ledger does not show. */
export interface Ending {
  failure?: Failure;
  /** Holds only for the options that the shift began with. */
  reason?: 'method-ended' | 'budget';
  /** Its thread died, which counts as a crash. */
  crashed?: boolean;
  /** It was cut short for this job, which was waiting for an orchestrator. */
  madeWayFor?: string;
}

/** Undefined while the job should go on. */
export function stopReason(record: JobRecord, ledger: Ledger, ending: Ending = {}): StopReason | undefined {
  const { gap, timeLimit, maxDollars = Infinity } = record.options;
  if (isSettled(ledger.standing, gap)) return 'proven';
  if (ending.failure) return 'failed';
  if (record.cancelRequested) return 'cancelled';
  if (ledger.seconds >= timeLimit) return 'time-limit';
  return ledger.bill.usage.dollars >= maxDollars ? 'budget' : ending.reason;
}

/** Saves everything, then ends the job or queues it again. A cancel or resume that comes meanwhile is honoured. */
export async function closeShift(lease: Lease, ledger: Ledger, ending: Ending, services: DeskServices): Promise<void> {
  const { store, control } = services;
  const job = lease.record.id;
  await ledger.save(true);
  for (;;) {
    // Read before the lease is confirmed: should a successor write a result after that, this one's write is refused.
    const earlier = await store.get(keys.result(job));
    const record = await lease.renew(ledger.summary());
    if (!record) break;
    const wasExtended = !isDeepStrictEqual(record.options, lease.record.options);
    const reason = stopReason(record, ledger, wasExtended ? { failure: ending.failure } : ending);
    if (!reason) {
      await markOpen(store, job);
      await lease.release({ state: 'queued', crashes: ending.crashed ? record.crashes + 1 : 0 });
      if (ending.madeWayFor) await control.send([{ job: ending.madeWayFor }]);
      return control.send([{ job }], ending.madeWayFor ? headStartSeconds : 0);
    }
    const failure = reason === 'failed' ? ending.failure : undefined;
    const result = await withAnswers(ledger.result(reason, failure?.message), services);
    if (!(await save(store, keys.result(job), result, earlier ? { version: earlier.version } : 'absent'))) continue;
    const state = reason === 'failed' || reason === 'cancelled' ? reason : 'finished';
    const isUnchanged = ({ options, cancelRequested }: JobRecord): boolean =>
      isDeepStrictEqual([options, cancelRequested], [record.options, record.cancelRequested]);
    const last = { state, failure, seconds: result.seconds, usage: result.usage, cancelRequested: undefined } as const;
    if (await lease.release(last, isUnchanged)) break;
  }
}

/** Ends a cancelled job that no orchestrator holds. The next one to hear of it tidies up. */
export async function closeIdleJob(job: string, services: DeskServices): Promise<void> {
  const { store } = services;
  const lease = await Lease.take(store, job, secondsToClose);
  if (typeof lease === 'string') return;
  const ledger = await Ledger.open(store, lease.record, new Bill(lease.record.usage, new Meter(store)));
  await closeShift(lease, ledger, {}, services);
}

/** For a job that has ended. Its marker goes last, so that the sweep makes up for any step that fails. */
export async function tidyUp({ store, deliver }: DeskServices, job: string): Promise<void> {
  // Listed first, so that nothing of a shift that a resume starts is among them.
  const scratch = await store.list(keys.scratch(job));
  const record = await load<JobRecord>(store, keys.record(job));
  if (record && !hasEnded(record)) return;
  if (record) await deliver?.(record);
  await store.delete(scratch);
  await markClosed(store, job);
}
