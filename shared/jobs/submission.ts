import { randomBytes } from 'node:crypto';
import { now } from '../support/time.ts';
import { digest } from './digest.ts';
import { Conflict } from './errors.ts';
import { keys, load, save } from './objects.ts';
import { emptyTally, hasEnded, type JobRecord } from './record.ts';
import type { DeskServices } from './services.ts';
import type { Start } from './start.ts';
import type { Store } from './store.ts';
import { instanceKey } from './stored-instance.ts';
import { noUsage } from './usage.ts';

export interface Label {
  name?: string;
  /** Makes the submission safe to repeat: see `jobIdFor`. */
  id?: string;
  /** The upload was made for this job alone. */
  ownsUpload?: boolean;
}

/** Stands under `open/` from before a job is queued until it has ended, so that a sweep finds it. */
export interface OpenMarker {
  at: number;
  /** How often a sweep has queued the job again. */
  nudges: number;
}

/** The id of the one job that `occasion` may start, such as an idempotency key or an upload's event. */
export function jobIdFor(occasion: string): string {
  return digest(occasion).slice(0, 24);
}

/** Where a client puts a large start plan for the job of an upload. The two are deleted together. */
export function startKeyBeside(upload: string): string {
  return `${upload}.start.json`;
}

export function isJobId(text: string): boolean {
  return /^[\w-]{1,100}$/.test(text);
}

function newJobId(): string {
  const stamp = new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
  return `${stamp}-${randomBytes(4).toString('hex')}`;
}

export async function markOpen(store: Store, job: string, nudges = 0): Promise<void> {
  await save(store, keys.open(job), { at: now(), nudges } satisfies OpenMarker);
}

export async function markClosed(store: Store, job: string): Promise<void> {
  await store.delete([keys.open(job)]);
  // The job may have been resumed in the meantime.
  const record = await load<JobRecord>(store, keys.record(job), () => {});
  if (record && !hasEnded(record)) await markOpen(store, job);
}

/** Puts a job in the list, and calls an orchestrator to it. Doing so twice does no harm. */
export async function announce({ store, control }: DeskServices, record: JobRecord): Promise<void> {
  await save(store, keys.indexEntry(record), {});
  await control.send([{ job: record.id }]);
}

type Draft = Pick<
  JobRecord,
  'name' | 'kind' | 'maximise' | 'options' | 'fingerprint' | 'upload' | 'startFile' | 'ownUpload' | 'failure'
> & { start?: Start };

/** Writing the record is what creates the job. A repeat finishes whatever steps a crash left undone. */
export async function createJob(
  services: DeskServices,
  { start, ...draft }: Draft,
  instance: Uint8Array | undefined,
  id = newJobId(),
): Promise<JobRecord> {
  const { store } = services;
  if (!isJobId(id)) throw new Error(`"${id}" cannot be the id of a job`);
  const taken = new Conflict(`job ${id} was submitted with another instance or other options`);
  const fresh: JobRecord = {
    id,
    ...draft,
    hasStart: start || draft.startFile ? true : undefined,
    state: 'queued',
    status: 'no-solution',
    objective: null,
    bound: null,
    gap: null,
    createdAt: new Date().toISOString(),
    seconds: 0,
    stats: emptyTally().stats,
    usage: noUsage(),
    shift: 0,
    crashes: 0,
  };
  let record = await load<JobRecord>(store, keys.record(id));
  if (!record) {
    if (instance && !(await store.put(instanceKey(id, instance), instance, 'absent'))) {
      const stored = await store.get(instanceKey(id, instance));
      if (!stored || Buffer.compare(stored.body, instance) !== 0) throw taken;
    }
    if (start) await save(store, keys.start(id), start, 'absent');
    await markOpen(store, id);
    const isFirst = await save(store, keys.record(id), fresh, 'absent');
    record = isFirst ? fresh : await load<JobRecord>(store, keys.record(id));
  }
  if (record?.fingerprint !== draft.fingerprint) throw taken;
  if (record.shift === 0) await announce(services, record);
  return record;
}
