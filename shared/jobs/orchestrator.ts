import { type Failure, toFailure } from '../support/errors.ts';
import { now, repeat } from '../support/time.ts';
import { closeShift, type Ending, stopReason, tidyUp } from './closing.ts';
import { Lease } from './lease.ts';
import { Ledger } from './ledger.ts';
import type { JobRecord } from './record.ts';
import { insist, insistentStore, Outage } from './retry.ts';
import { ThreadDied } from './sandbox.ts';
import type { Services } from './services.ts';
import { superviseMethod } from './supervisor.ts';
import { readUpload } from './upload.ts';
import { Bill, Meter } from './usage.ts';

/** Crashes in a row. A job that kills whatever takes it must not go on for ever. */
const mostCrashes = { ofThreads: 3, ofOrchestrators: 10, ofAttemptsToFail: 3 };

/** A method that returns this close to the end of a shift was cut short by it, give or take the clocks. */
const lastShareOfShift = 0.1;

/**
 * Runs one shift of a job, then ends the job or queues it again. `held` means that another orchestrator has the
 * lease. Aborting `leave` ends the shift early.
 */
export async function orchestrate(job: string, platform: Services, leave?: AbortSignal): Promise<'done' | 'held'> {
  const { timing } = platform;
  const meter = new Meter(platform.store);
  const store = insistentStore(meter.store, timing);
  const services: Services = {
    ...platform,
    store,
    control: { send: (messages) => insist(() => platform.control.send(messages), timing) },
  };
  const lease = await Lease.take(store, job, timing.lease);
  if (typeof lease === 'string') return lease === 'held' ? 'held' : 'done';

  const { crashes } = lease.record;
  const doom: Failure | undefined =
    crashes >= mostCrashes.ofOrchestrators
      ? { message: `the orchestrator died ${crashes} times in a row, perhaps for lack of memory`, badInput: false }
      : undefined;
  if (crashes >= mostCrashes.ofOrchestrators + mostCrashes.ofAttemptsToFail) {
    // Not even its result can be written.
    await lease.release({ state: 'failed', failure: doom });
    await tidyUp(store, job);
    return 'done';
  }

  const { record, failure } = doom ? { record: lease.record, failure: doom } : await readUpload(lease, store);
  const ledger = await Ledger.open(store, record, new Bill(record.usage, meter, services.tariff));
  const isOver = stopReason(record, ledger, { failure });
  const ending = isOver ? { failure } : await runShift({ record, lease, ledger, leave }, services);
  await closeShift(lease, ledger, ending, services);
  return 'done';
}

interface Watch {
  record: JobRecord;
  lease: Lease;
  ledger: Ledger;
  leave?: AbortSignal;
}

async function runShift({ record, lease, ledger, leave }: Watch, services: Services): Promise<Ending> {
  const { timing } = services;
  const jobEnd = ledger.clockStart + record.options.timeLimit;
  const shiftEnd = Math.min(jobEnd, now() + timing.shift);
  const [stop, over] = [new AbortController(), new AbortController()];
  if (leave?.aborted) return {};
  leave?.addEventListener('abort', () => stop.abort(), { signal: over.signal });

  // What a beat fails to write, the next one writes.
  const heartbeats = repeat(timing.heartbeat, over.signal, async () => {
    await ledger.save().catch(() => {});
    const renewed = await lease.renew(ledger.summary()).catch(() => undefined);
    const reason = renewed && stopReason(renewed, ledger);
    // The method minds the clock itself, and takes in its last results first.
    if (lease.hasLapsed || reason === 'cancelled' || reason === 'budget') stop.abort();
  });
  try {
    const reason = await superviseMethod({ record, ledger, jobEnd, shiftEnd, stop: stop.signal }, services);
    const wasCutShort = shiftEnd < jobEnd && now() > shiftEnd - lastShareOfShift * timing.shift;
    return reason === 'method-ended' && (wasCutShort || stop.signal.aborted) ? {} : { reason };
  } catch (error) {
    const mayPass = error instanceof Outage || (error instanceof ThreadDied && record.crashes < mostCrashes.ofThreads);
    return mayPass ? { crashed: true } : { failure: toFailure(error) };
  } finally {
    over.abort();
    await heartbeats;
  }
}
