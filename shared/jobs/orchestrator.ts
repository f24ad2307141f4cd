import { type Failure, toFailure } from '../support/errors.ts';
import { now, repeat } from '../support/time.ts';
import { closeShift, type Ending, stopReason, tidyUp } from './closing.ts';
import { Damaged } from './errors.ts';
import { Lease } from './lease.ts';
import { Ledger } from './ledger.ts';
import type { JobRecord } from './record.ts';
import { insist, insistentStore, Outage } from './retry.ts';
import { ThreadDied } from './sandbox.ts';
import type { Services } from './services.ts';
import { superviseMethod } from './supervisor.ts';
import { jobToMakeWayFor } from './turns.ts';
import { readUpload } from './upload.ts';
import { Bill, Meter } from './usage.ts';

/** Crashes in a row. A job that kills whatever takes it must not go on for ever. */
const mostCrashes = { ofThreads: 3, ofOrchestrators: 10, ofAttemptsToFail: 3 };

/** A method that returns this close to the end of a shift was cut short by it, give or take the clocks. */
const lastShareOfShift = 0.1;
const looksPerTurn = 10;

/**
 * Runs one shift of a job, then ends the job or queues it again. `held` means that another orchestrator has the
 * lease. Aborting `leave` ends the shift early.
 */
export async function orchestrate(job: string, platform: Services, leave?: AbortSignal): Promise<'done' | 'held'> {
  const { timing } = platform;
  const meter = new Meter(platform.store);
  const services: Services = {
    ...platform,
    store: insistentStore(meter.store, timing),
    control: { send: (messages, delay) => insist(() => platform.control.send(messages, delay), timing) },
  };
  try {
    const lease = await Lease.take(services.store, job, timing.lease);
    if (lease === 'held') return lease;
    if (lease !== 'ended') await work(lease, meter, services, leave);
    await tidyUp(services, job);
  } catch (error) {
    // Its record is damaged, and it shows as failed until it is resumed or deleted.
    if (!(error instanceof Damaged)) throw error;
  }
  return 'done';
}

async function work(lease: Lease, meter: Meter, services: Services, leave?: AbortSignal): Promise<void> {
  const { store } = services;
  const { crashes } = lease.record;
  const doom: Failure | undefined =
    crashes >= mostCrashes.ofOrchestrators
      ? { message: `the orchestrator died ${crashes} times in a row, perhaps for lack of memory`, badInput: false }
      : undefined;
  if (crashes >= mostCrashes.ofOrchestrators + mostCrashes.ofAttemptsToFail) {
    // Not even its result can be written.
    await lease.release({ state: 'failed', failure: doom });
    return;
  }

  const { record, failure } = doom ? { record: lease.record, failure: doom } : await readUpload(lease, services);
  const ledger = await Ledger.open(store, record, new Bill(record.usage, meter, services.tariff));
  const reason = stopReason(record, ledger, { failure });
  // However short the time limit, a job must get as far as its start plan.
  const isOver = reason && !(reason === 'time-limit' && record.hasStart && record.seconds === 0);
  const watch: Watch = { record, lease, ledger, leave };
  try {
    await closeShift(lease, ledger, isOver ? { failure } : await runShift(watch, services), services);
  } finally {
    await watch.releaseWorkers?.(leave);
  }
}

interface Watch {
  record: JobRecord;
  lease: Lease;
  ledger: Ledger;
  leave?: AbortSignal;
  releaseWorkers?(hurry?: AbortSignal): Promise<void>;
}

async function runShift(watch: Watch, services: Services): Promise<Ending> {
  const { record, lease, ledger, leave } = watch;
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
  let madeWayFor: string | undefined;
  const turnEnd = now() + timing.turn;
  const looks = repeat(timing.turn / looksPerTurn, over.signal, async () => {
    // A job that is about to end is quicker left to it.
    if (madeWayFor || now() < turnEnd || now() > shiftEnd - timing.turn) return;
    madeWayFor = await jobToMakeWayFor(record.id, ledger.seconds, services).catch(() => undefined);
    if (madeWayFor) stop.abort();
  });
  try {
    const shift = { record, ledger, jobEnd, shiftEnd, stop: stop.signal };
    const reason = await superviseMethod(shift, services, (release) => {
      watch.releaseWorkers = release;
    });
    const wasCutShort = shiftEnd < jobEnd && now() > shiftEnd - lastShareOfShift * timing.shift;
    return reason === 'method-ended' && (wasCutShort || stop.signal.aborted) ? { madeWayFor } : { reason };
  } catch (error) {
    const mayPass = error instanceof Outage || (error instanceof ThreadDied && record.crashes < mostCrashes.ofThreads);
    return mayPass ? { crashed: true } : { failure: toFailure(error) };
  } finally {
    over.abort();
    await Promise.all([heartbeats, looks]);
  }
}
