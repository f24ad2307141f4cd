import { randomBytes } from 'node:crypto';
import { type Instance, problemOf } from '../problems/instance.ts';
import { kindNamed } from '../problems/registry.ts';
import { InputError } from '../support/errors.ts';
import { now } from '../support/time.ts';
import { keys, load, save, update } from './objects.ts';
import { checkOptions, type SolveOptions } from './options.ts';
import { emptyTally, hasEnded, type JobRecord, type ProgressEvent, type Result, type SavedStanding } from './record.ts';
import type { Services } from './services.ts';

function newJobId(): string {
  const stamp = new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
  return `${stamp}-${randomBytes(4).toString('hex')}`;
}

/** What users do with jobs, on a laptop and in the cloud alike. */
export class Jobs {
  constructor(private readonly services: Pick<Services, 'store' | 'control'>) {}

  /** `instance` must have been checked. */
  async submit(instance: Instance, rawOptions: SolveOptions, name: string = instance.kind): Promise<JobRecord> {
    const { store, control } = this.services;
    const options = checkOptions(kindNamed(instance.kind), rawOptions);
    const record: JobRecord = {
      id: newJobId(),
      name,
      kind: instance.kind,
      maximise: problemOf(instance, options.settings).maximise ?? false,
      options,
      state: 'queued',
      status: 'no-solution',
      objective: null,
      bound: null,
      gap: null,
      createdAt: new Date().toISOString(),
      seconds: 0,
      stats: emptyTally().stats,
      shift: 0,
      crashes: 0,
    };
    await store.put(keys.instance(record.id), Buffer.from(JSON.stringify(instance)));
    await save(store, keys.record(record.id), record, 'absent');
    await control.send([{ job: record.id }]);
    return record;
  }

  /** Newest first. */
  async list(): Promise<JobRecord[]> {
    const { store } = this.services;
    const records = await Promise.all((await store.list(keys.records)).map((key) => load<JobRecord>(store, key)));
    return records
      .filter((record) => record !== undefined)
      .sort((one, other) => other.createdAt.localeCompare(one.createdAt));
  }

  async status(id: string): Promise<JobRecord> {
    const record = /^[\w-]+$/.test(id) ? await load<JobRecord>(this.services.store, keys.record(id)) : undefined;
    if (!record) throw new InputError(`there is no job "${id}"`);
    return record;
  }

  /** The progress so far, and the method's notes. */
  async events(id: string): Promise<{ events: ProgressEvent[]; notes: string[] }> {
    await this.status(id);
    const saved = await load<SavedStanding>(this.services.store, keys.standing(id));
    return { events: saved?.events ?? [], notes: saved?.tally.notes ?? [] };
  }

  /** Undefined until the job has ended. */
  async result(id: string): Promise<Result | undefined> {
    return hasEnded(await this.status(id)) ? load<Result>(this.services.store, keys.result(id)) : undefined;
  }

  /** The job stops at its next heartbeat and keeps its best plan. */
  async cancel(id: string): Promise<JobRecord> {
    return this.changeAndQueue(id, (record) => (hasEnded(record) ? undefined : { ...record, cancelRequested: true }));
  }

  /** Goes on from the last checkpoint, for what is left of the time limit or else for `timeLimit` more seconds. */
  async resume(id: string, timeLimit?: number): Promise<JobRecord> {
    return this.changeAndQueue(id, (record) => {
      const limit = timeLimit === undefined ? record.options.timeLimit : record.seconds + timeLimit;
      const options = checkOptions(kindNamed(record.kind), { ...record.options, timeLimit: limit });
      if (record.state === 'finished' && timeLimit === undefined) {
        throw new InputError(`job ${id} has finished; give it a time limit to go on`);
      }
      const state = hasEnded(record) ? 'queued' : record.state;
      return { ...record, options, state, crashes: 0, cancelRequested: undefined, failure: undefined };
    });
  }

  async delete(id: string): Promise<void> {
    const { store } = this.services;
    const { lease } = await this.status(id);
    if (lease && lease.until > now()) throw new InputError(`job ${id} is running; cancel it first`);
    const objects = await Promise.all([store.list(keys.job(id)), store.list(keys.scratch(id))]);
    await store.delete([...objects.flat(), keys.record(id)]);
  }

  /** The message finds an orchestrator for a job that has none, and is dropped otherwise. */
  private async changeAndQueue(id: string, change: (record: JobRecord) => JobRecord | undefined): Promise<JobRecord> {
    const { store, control } = this.services;
    const before = await this.status(id);
    const changed = await update<JobRecord>(store, keys.record(id), (record) => record && change(record));
    if (changed) await control.send([{ job: id }]);
    return changed ?? before;
  }
}
