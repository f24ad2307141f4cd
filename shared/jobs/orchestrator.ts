import type { Failure } from '../support/errors.ts';
import { now, repeat } from '../support/time.ts';
import { Lease } from './lease.ts';
import { Ledger } from './ledger.ts';
import { keys, save } from './objects.ts';
import type { StopReason } from './record.ts';
import type { Services } from './services.ts';
import { isSettled } from './standing.ts';
import { superviseMethod } from './supervisor.ts';
import { readUpload } from './upload.ts';

/** A job that kills every orchestrator that takes it must not go on for ever. */
const mostCrashes = 10;

/**
 * Runs one shift of a job, then ends the job or queues it again. `held` means that another orchestrator has the
 * lease; the message should come back later, in case that one dies.
 */
export async function orchestrate(job: string, services: Services): Promise<'done' | 'held'> {
  const { store, timing } = services;
  const lease = await Lease.take(store, job, timing.lease);
  if (typeof lease === 'string') return lease === 'held' ? 'held' : 'done';
  const { record, failure: unreadable } = await readUpload(lease, store);
  const ledger = await Ledger.open(store, record);
  const jobEnd = now() + record.options.timeLimit - record.seconds;
  const shiftEnd = Math.min(jobEnd, now() + timing.shift);

  let cancelled = record.cancelRequested;
  let failure: Failure | undefined = unreadable;
  if (record.crashes >= mostCrashes)
    failure = { message: `the orchestrator died ${mostCrashes} times in a row`, badInput: false };
  const stopReason = (): StopReason | undefined => {
    if (isSettled(ledger.standing, record.options.gap)) return 'proven';
    if (failure) return 'failed';
    if (cancelled) return 'cancelled';
    return now() >= jobEnd ? 'time-limit' : undefined;
  };

  let methodEnded = false;
  if (!stopReason()) {
    const stop = new AbortController();
    const over = new AbortController();
    const method = superviseMethod({ record, ledger, jobEnd, shiftEnd, stop: stop.signal }, services).finally(() =>
      over.abort(),
    );
    const heartbeats = repeat(timing.heartbeat, over.signal, async () => {
      await ledger.save();
      const renewed = await lease.renew(ledger.summary());
      cancelled = renewed?.cancelRequested;
      if (!renewed || cancelled) stop.abort();
    }).finally(() => stop.abort());
    [failure] = await Promise.all([method, heartbeats]);
    methodEnded = now() < shiftEnd;
  }

  await ledger.save(true);
  if (!(await lease.renew(ledger.summary()))) return 'done';
  const reason = stopReason() ?? (methodEnded ? 'method-ended' : undefined);
  if (!reason) {
    if (await lease.release({ state: 'queued' })) await services.control.send([{ job }]);
    return 'done';
  }
  if (reason !== 'failed') failure = undefined;
  await save(store, keys.result(job), ledger.result(reason, failure?.message));
  await lease.release({ state: reason === 'failed' || reason === 'cancelled' ? reason : 'finished', failure });
  await store.delete(await store.list(keys.scratch(job)));
  return 'done';
}
