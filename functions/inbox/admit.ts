import { posix } from 'node:path';
import type { S3EventRecord } from 'aws-lambda';
import { Conflict } from '../../shared/jobs/errors.ts';
import { Jobs } from '../../shared/jobs/jobs.ts';
import { keys, load } from '../../shared/jobs/objects.ts';
import { hasEnded, type JobRecord } from '../../shared/jobs/record.ts';
import type { DeskServices } from '../../shared/jobs/services.ts';
import { announce, jobIdFor } from '../../shared/jobs/submission.ts';
import { InputError } from '../../shared/support/errors.ts';
import { inbox } from '../aws/deployment.ts';
import {
  leadsTables,
  mayHaveCompanions,
  needsCompanions,
  startsJob,
  structureBeside,
  zipTablesBeside,
} from './companions.ts';
import { claimOutbox, deliverResult } from './outbox.ts';
import { optionsInPath } from './path-options.ts';

export interface Arrival {
  key: string;
  /** The same in every copy of an upload's event, and different for every upload. */
  job: string;
  uploadedAt: string;
  /** Seconds given to its companions so far. */
  waited: number;
}

export type Admission =
  { outcome: 'ignored' } | { outcome: 'waiting'; seconds: number } | { outcome: 'accepted'; job: string };

/** Files that were copied together arrive in any order. Waits double, and stay far below Lambda's 16 in a chain. */
const [firstWait, longestWait] = [5, 80];
/** Up to this size an upload is read at once, so that it may be replaced while its job is queued. */
const bytesAtOnce = 50_000_000;

export function arrivalsIn(records: S3EventRecord[]): Arrival[] {
  return records.map(({ s3: { object }, eventTime }) => {
    const key = decodeURIComponent(object.key.replaceAll('+', ' '));
    return { key, job: jobIdFor(`${key} ${object.sequencer} ${object.eTag}`), uploadedAt: eventTime, waited: 0 };
  });
}

/**
 * Starts the one job of an upload, which fails with the reason if the upload is bad. Every step may be repeated.
 * Without `mayRead` the file is left to the orchestrator, which has more memory and time.
 */
export async function admit(arrival: Arrival, desk: DeskServices, mayRead = true): Promise<Admission> {
  const { key, job, uploadedAt, waited } = arrival;
  const { store } = desk;
  if (!key.startsWith(inbox) || !(await startsJob(store, key))) return { outcome: 'ignored' };

  const known = await load<JobRecord>(store, keys.record(job));
  if (known?.shift === 0) await announce(desk, known);
  if (!known && (await submit(arrival, desk, mayRead)) === 'incomplete') {
    return { outcome: 'waiting', seconds: Math.max(firstWait, waited) };
  }
  await claimOutbox(store, key, job, uploadedAt);
  // An orchestrator that was quicker than the claim has delivered nothing.
  const record = await load<JobRecord>(store, keys.record(job));
  if (record && hasEnded(record)) await deliverResult(desk, record);
  return { outcome: 'accepted', job };
}

async function submit(
  { key, job, waited }: Arrival,
  desk: DeskServices,
  mayRead: boolean,
): Promise<'submitted' | 'incomplete'> {
  const jobs = new Jobs(desk);
  const label = { id: job, name: key };
  let mayBeIncomplete = false;
  try {
    const { kind, structure: named, options } = optionsInPath(key);
    const structure = named ? `${posix.dirname(key)}/${named}` : await structureBeside(desk.store, key);
    if (waited === 0 && !structure && mayHaveCompanions(key)) return 'incomplete';
    const awaited = [structure, options.start].filter((other): other is string => String(other).startsWith(inbox));
    const isOneMissing = (await Promise.all(awaited.map((other) => desk.store.size(other)))).includes(undefined);
    mayBeIncomplete = needsCompanions(key) || isOneMissing;
    const file = leadsTables(key) ? await zipTablesBeside(desk.store, key, keys.job(job)) : key;
    await jobs
      .submitFile({ key: file, kind, structure }, options, label, mayRead ? bytesAtOnce : 0)
      .catch(unlessRepeated);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (mayBeIncomplete && waited < longestWait) return 'incomplete';
    await jobs.reject({ key }, error.message, label).catch(unlessRepeated);
  }
  return 'submitted';
}

/** Another copy of the event has made the job, from what it saw of the files. */
function unlessRepeated(error: unknown): void {
  if (!(error instanceof Conflict)) throw error;
}
