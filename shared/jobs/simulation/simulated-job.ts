import { fromFailure, toFailure } from '../../support/errors.ts';
import { repeat } from '../../support/time.ts';
import { tidyUp } from '../closing.ts';
import { decode } from '../codec.ts';
import { Lease } from '../lease.ts';
import { keys, save } from '../objects.ts';
import { hasEnded, type JobRecord } from '../record.ts';
import type { Services } from '../services.ts';
import { readUpload } from '../upload.ts';
import type { Latencies } from './network.ts';
import type { Simulation, SimulationReport } from './simulate.ts';

/** Runs a simulation on a thread of its own. Aborting `cancel` cancels the simulated job. */
export type Simulator = (
  simulation: Simulation,
  onSave?: (key: string, body: Uint8Array) => void,
  cancel?: AbortSignal,
) => Promise<SimulationReport>;

/** In place of `orchestrate`: holds a stored job's lease, and keeps the store in step with its simulation. */
export async function orchestrateSimulated(
  job: string,
  services: Services,
  { simulator, latencies }: { simulator: Simulator; latencies: Latencies },
  leave: AbortSignal,
): Promise<'done' | 'held'> {
  const { store, timing } = services;
  const lease = await Lease.take(store, job, timing.lease);
  if (lease === 'held') return lease;
  if (lease !== 'ended') {
    const [over, cancel] = [new AbortController(), new AbortController()];
    leave.addEventListener('abort', () => cancel.abort(), { signal: over.signal });
    const unsaved = new Map<string, Uint8Array>();
    let live: Partial<JobRecord> = {};
    const onSave = (key: string, body: Uint8Array): void => {
      if (key === keys.record(job)) live = liveFigures(decode(Buffer.from(body).toString()), live);
      else if (key.startsWith(keys.job(job)) && key !== keys.result(job)) unsaved.set(key, body);
    };
    const flush = async (): Promise<void> => {
      const [due, figures] = [[...unsaved], live];
      unsaved.clear();
      for (const [key, body] of due) await store.put(key, body);
      if ((await lease.renew(figures))?.cancelRequested !== undefined || lease.hasLapsed) cancel.abort();
    };
    const heartbeats = repeat(timing.heartbeat, over.signal, () => flush().catch(() => {}));
    const outcome = await readUpload(lease, services)
      .then(({ failure }) => (failure ? Promise.reject(fromFailure(failure)) : objectsOf(job, services)))
      .then((objects) => simulator({ job, objects, latencies }, onSave, cancel.signal))
      .catch(toFailure);
    over.abort();
    await heartbeats;
    await flush();
    if ('result' in outcome) {
      await save(store, keys.result(job), outcome.result);
      await lease.release({ ...outcome.record, shift: Math.max(outcome.record.shift, lease.record.shift) });
    } else await lease.release({ state: 'failed', failure: outcome, cancelRequested: undefined });
  }
  await tidyUp(services, job);
  return 'done';
}

/** The stored job ends only once its result is beside it. */
function liveFigures(record: JobRecord, before: Partial<JobRecord>): Partial<JobRecord> {
  const { kind, maximise, status, objective, bound, gap, seconds, stats, usage } = record;
  return hasEnded(record) ? before : { kind, maximise, status, objective, bound, gap, seconds, stats, usage };
}

async function objectsOf(id: string, { store }: Services): Promise<Simulation['objects']> {
  const own = [keys.record(id), ...(await store.list(keys.job(id)))];
  const stored = await Promise.all(own.map((key) => store.get(key)));
  return own.flatMap((key, place): Simulation['objects'] => (stored[place] ? [[key, stored[place].body]] : []));
}
