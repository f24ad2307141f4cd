import { posix } from 'node:path';
import type { Instance } from '../instances/instance.ts';
import { instanceBytes } from '../instances/instance-bytes.ts';
import type { Kind } from '../planning/kind.ts';
import { InputError } from '../support/errors.ts';
import { now } from '../support/time.ts';
import { closeIdleJob } from './closing.ts';
import { digest } from './digest.ts';
import { Conflict, Damaged, NotFound, TooNew } from './errors.ts';
import { keys, load, type OnDamage, update } from './objects.ts';
import { checkOptions, parseOptions, type SolveOptions } from './options.ts';
import {
  hasEnded,
  type Job,
  type JobRecord,
  type ProgressEvent,
  type Result,
  type SavedStanding,
  type Upload,
} from './record.ts';
import { loadResult, recordInPlaceOf } from './recovery.ts';
import type { DeskServices } from './services.ts';
import { anchored, takeStart } from './start.ts';
import type { Page } from './store.ts';
import { loadInstance } from './stored-instance.ts';
import { createJob, isJobId, type Label, markOpen, startKeyBeside } from './submission.ts';
import { loadTimeline, type TimedRound } from './timeline.ts';
import { factsOf, readStartFile, readStoredInstance, TooLarge } from './upload.ts';

export interface JobPage<Entry extends Job = Job> {
  jobs: Entry[];
  /** The `after` of the next page, if there is one. */
  next?: string;
}

export interface Progress {
  events: ProgressEvent[];
  notes: string[];
}

/** New totals for the budgets. `timeLimit` is how much longer to solve. */
export type Extension = Pick<SolveOptions, 'timeLimit' | 'maxTasks' | 'maxDollars'>;

/** What users do with jobs, through a store or over HTTP. */
export interface JobDesk {
  submit(instance: Instance, options: SolveOptions, label?: Label): Promise<Job>;
  /** Newest first. */
  list(page?: Page): Promise<JobPage>;
  status(id: string): Promise<Job>;
  events(id: string): Promise<Progress>;
  /** Undefined until the job has ended. */
  result(id: string): Promise<Result | undefined>;
  /** The job stops at its next heartbeat and keeps its best plan. */
  cancel(id: string): Promise<Job>;
  /** Goes on from the last checkpoint, by default for what is left of the time limit. */
  resume(id: string, extension?: Extension): Promise<Job>;
  delete(id: string): Promise<void>;
}

export const jobsPerPage = 50;

export class Jobs implements JobDesk {
  constructor(private readonly services: DeskServices) {}

  /** `instance` must have been checked. */
  async submit(instance: Instance, raw: SolveOptions, { name = instance.kind, id }: Label = {}): Promise<JobRecord> {
    const { services } = this;
    const kind = await this.kindOf(instance);
    const { options, start: given, file } = await takeStart(services.store, raw);
    const facts = factsOf(kind, instance, options, services);
    const start = file ? await readStartFile(services.store, file, kind, instance) : given;
    const bytes = instanceBytes(kind, await anchored(kind, instance, start, facts.options));
    const fingerprint = digest(bytes, JSON.stringify(facts.options), ...startAsked(raw));
    return createJob(services, { name, ...facts, fingerprint, start }, bytes, id);
  }

  /**
   * Starts a job on a file in the store. One of up to `bytesAtOnce` is read here, and refused if it is bad. A larger
   * one is left to the orchestrator, which has the time for it, and gives a failed job if it is bad.
   */
  async submitFile(upload: Upload, raw: SolveOptions, label: Label = {}, bytesAtOnce = 0): Promise<JobRecord> {
    const { services } = this;
    const { options: asked, start: given, file } = await takeStart(services.store, raw);
    const options = upload.kind
      ? checkOptions(await services.catalogue.named(upload.kind), asked, services)
      : parseOptions(asked, services);
    const ownUpload = label.ownsUpload ? upload.key : undefined;
    const draft = { ...unreadJob(upload, options, label, raw), ownUpload, start: given, startFile: file };
    try {
      if (bytesAtOnce > 0) {
        const instance = await readStoredInstance(services, upload, bytesAtOnce);
        const kind = await this.kindOf(instance);
        const start = file ? await readStartFile(services.store, file, kind, instance, bytesAtOnce) : given;
        const read = { ...draft, ...factsOf(kind, instance, options), start, upload: undefined, startFile: undefined };
        const bytes = instanceBytes(kind, await anchored(kind, instance, start, options));
        return await createJob(this.services, read, bytes, label.id);
      }
    } catch (error) {
      // No job is left that could take a refused upload with it.
      if (error instanceof InputError && !(error instanceof Conflict) && draft.ownUpload) {
        await services.store.delete([draft.ownUpload, startKeyBeside(draft.ownUpload)]);
      }
      if (!(error instanceof TooLarge)) throw error;
    }
    return createJob(this.services, draft, undefined, label.id);
  }

  /** Leaves a failed job that says why, for an upload whose sender cannot be answered. */
  reject(upload: Upload, message: string, label: Label = {}): Promise<JobRecord> {
    const draft = unreadJob(upload, parseOptions({}, this.services), label);
    return createJob(this.services, { ...draft, failure: { message, badInput: true } }, undefined, label.id);
  }

  async list({ after, limit = jobsPerPage }: Page = {}): Promise<JobPage<JobRecord>> {
    const { store } = this.services;
    const found = await store.list(keys.index, { after: after && keys.index + after, limit: limit + 1 });
    const entries = found.slice(0, limit).map((key) => key.slice(keys.index.length));
    const records = await Promise.all(found.slice(0, limit).map((key) => this.read(keys.readIndexEntry(key).id, key)));
    return {
      jobs: records.filter((record, at): record is JobRecord => !!record && keys.indexEntry(record) === found[at]),
      next: found.length > limit ? entries.at(-1) : undefined,
    };
  }

  async status(id: string): Promise<JobRecord> {
    const record = await this.read(id);
    if (!record) throw new NotFound(`there is no job "${id}"`);
    return record;
  }

  async events(id: string): Promise<Progress> {
    await this.status(id);
    const notes: string[] = [];
    const saved = await load<SavedStanding>(
      this.services.store,
      keys.standing(id),
      ({ message }) => void notes.push(message),
    );
    return { events: saved?.events ?? [], notes: saved?.tally.notes ?? notes };
  }

  async result(id: string): Promise<Result | undefined> {
    const record = await this.status(id);
    return hasEnded(record) ? loadResult(this.services.store, record) : undefined;
  }

  async timeline(id: string, onDamage?: OnDamage): Promise<TimedRound[]> {
    await this.status(id);
    return loadTimeline(this.services.store, id, onDamage);
  }

  /** Undefined while the job's upload is unread. */
  async instance(id: string): Promise<Instance | undefined> {
    await this.status(id);
    return loadInstance(this.services, id);
  }

  kindOf({ kind }: { kind: string }): Promise<Kind> {
    return this.services.catalogue.named(kind);
  }

  /** A job that nobody is running ends here and now, so that it need not wait its turn to be cancelled. */
  async cancel(id: string): Promise<JobRecord> {
    if (await this.change(id, (record) => (hasEnded(record) ? undefined : { ...record, cancelRequested: true }))) {
      await closeIdleJob(id, this.services);
      await this.services.control.send([{ job: id }]);
    }
    return this.status(id);
  }

  async resume(id: string, { timeLimit, maxTasks, maxDollars }: Extension = {}): Promise<JobRecord> {
    const resumed = await this.change(id, (record) => {
      if (record.state === 'finished' && (timeLimit ?? maxTasks ?? maxDollars) === undefined) {
        throw new Conflict(`job ${id} has finished; give it a time limit to go on`);
      }
      parseOptions({ timeLimit });
      const wanted = {
        ...record.options,
        timeLimit: timeLimit === undefined ? record.options.timeLimit : record.seconds + timeLimit,
        maxTasks: maxTasks ?? record.options.maxTasks,
        maxDollars: maxDollars ?? record.options.maxDollars,
      };
      const options = parseOptions(wanted, this.services);
      const state = hasEnded(record) ? 'queued' : record.state;
      return { ...record, options, state, crashes: 0, cancelRequested: undefined, failure: undefined };
    });
    await markOpen(this.services.store, id);
    // The message finds an orchestrator for a job that has none, and is dropped otherwise.
    await this.services.control.send([{ job: id }]);
    return resumed ?? this.status(id);
  }

  /** The record goes first, which fences out an orchestrator that is just about to start. */
  async delete(id: string): Promise<void> {
    const { store } = this.services;
    const record = await this.status(id);
    if (record.lease && record.lease.until > now()) throw new Conflict(`job ${id} is running; cancel it first`);
    const objects = await Promise.all([store.list(keys.job(id)), store.list(keys.scratch(id))]);
    await store.delete([
      keys.record(id),
      keys.indexEntry(record),
      keys.open(id),
      ...objects.flat(),
      ...(record.ownUpload ? [record.ownUpload, startKeyBeside(record.ownUpload)] : []),
    ]);
  }

  private async read(id: string, indexKey?: string): Promise<JobRecord | undefined> {
    const { store } = this.services;
    if (!isJobId(id)) return undefined;
    return load<JobRecord>(store, keys.record(id)).catch((error) => {
      if (!(error instanceof Damaged || error instanceof TooNew)) throw error;
      return recordInPlaceOf(error, this.services, id, indexKey);
    });
  }

  private async change(id: string, how: (record: JobRecord) => JobRecord | undefined): Promise<JobRecord | undefined> {
    const { store } = this.services;
    const shown = await this.status(id);
    return update<JobRecord>(store, keys.record(id), (record) => record && how(record)).catch((error) => {
      if (!(error instanceof Damaged)) throw error;
      return update<JobRecord>(store, keys.record(id), (record) => how(record ?? shown), 'replace');
    });
  }
}

function unreadJob(
  upload: Upload,
  options: JobRecord['options'],
  { name = posix.basename(upload.key) }: Label,
  raw: SolveOptions = {},
) {
  const fingerprint = digest(JSON.stringify([upload.key, upload.kind, upload.structure, options]), ...startAsked(raw));
  return { name, kind: upload.kind ?? 'unknown', maximise: false, options, fingerprint, upload };
}

/** For a fingerprint. As it was asked for, since a job's plan may improve between two copies of a request. */
function startAsked({ start, freeze }: SolveOptions): string[] {
  return start === undefined ? [] : [JSON.stringify([start, freeze])];
}
