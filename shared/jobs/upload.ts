import { posix } from 'node:path';
import { type Instance, problemOf } from '../instances/instance.ts';
import { instanceBytes } from '../instances/instance-bytes.ts';
import { readInstance } from '../instances/read.ts';
import { readPlan } from '../instances/read-plan.ts';
import type { Kind, SourceFile } from '../planning/kind.ts';
import { type Failure, InputError, toFailure } from '../support/errors.ts';
import { checkFileSize } from '../support/limits.ts';
import { checkFitsModel } from '../tables/size.ts';
import type { Lease } from './lease.ts';
import { keys, load, save } from './objects.ts';
import { checkOptions, type Policy, type SolveOptions } from './options.ts';
import type { JobRecord, Upload } from './record.ts';
import { Outage } from './retry.ts';
import type { DeskServices } from './services.ts';
import { anchored, type Start, type StartFile, startFrom } from './start.ts';
import type { Store } from './store.ts';
import { instanceKey } from './stored-instance.ts';

/** Reading blocks the thread that renews the lease, so the lease must outlast it. */
const secondsToRead = 120;

export class TooLarge extends Error {}

/** Opens files in the store, and gives up before fetching more than `mostBytes` in all. */
export function storedFiles(store: Store, mostBytes = Infinity): (key: string) => Promise<SourceFile> {
  let bytesLeft = mostBytes;
  async function open(key: string): Promise<SourceFile | undefined> {
    const size = (await store.size(key)) ?? 0;
    checkFileSize(size, posix.basename(key));
    bytesLeft -= size;
    if (bytesLeft < 0) throw new TooLarge();
    const stored = await store.get(key);
    // A sibling's name may come out of the file, and must not lead out of its folder.
    const sibling = async (name: string) =>
      /[\\/]|^\.*$/.test(name) ? undefined : open(`${posix.dirname(key)}/${name}`);
    return stored && { name: posix.basename(key), bytes: stored.body, sibling };
  }
  return async (key) => {
    const file = await open(key);
    if (!file) throw new InputError('nothing has been uploaded under this key', key);
    return file;
  };
}

/** Reads and checks an upload with the files beside it. */
export async function readStoredInstance(
  { store, catalogue }: DeskServices,
  upload: Upload,
  mostBytes = Infinity,
): Promise<Instance> {
  const open = storedFiles(store, mostBytes);
  const file = await open(upload.key);
  const structure = upload.structure === undefined ? undefined : await open(upload.structure);
  return readInstance(catalogue, { ...file, structure }, upload.kind);
}

export async function readStartFile(
  store: Store,
  { key, freeze }: StartFile,
  kind: Kind,
  instance: Instance,
  mostBytes = Infinity,
): Promise<Start> {
  const given = await readPlan(kind, instance, await storedFiles(store, mostBytes)(key), { isEarlier: true });
  return startFrom(given, freeze);
}

/** The part of a job's record that depends on its instance. */
export function factsOf(
  kind: Kind,
  instance: Instance,
  raw: SolveOptions,
  policy?: Policy,
): Pick<JobRecord, 'kind' | 'maximise' | 'options'> {
  const options = checkOptions(kind, raw, policy);
  checkFitsModel(kind.instance, instance);
  return { kind: instance.kind, maximise: problemOf(kind, instance, options.settings).maximise ?? false, options };
}

/** Turns a job's upload, if it has one, into its instance. A bad upload is the job's failure. */
export async function readUpload(
  lease: Lease,
  services: DeskServices,
): Promise<{ record: JobRecord; failure?: Failure }> {
  const { record } = lease;
  if (!record.upload || record.failure || record.cancelRequested) return { record, failure: record.failure };
  await lease.renew({}, secondsToRead);
  try {
    const instance = await readStoredInstance(services, record.upload);
    const own = await services.catalogue.named(instance.kind);
    const { kind, maximise } = factsOf(own, instance, record.options);
    const { store } = services;
    const fromFile = record.startFile && (await readStartFile(store, record.startFile, own, instance));
    if (fromFile) await save(store, keys.start(record.id), fromFile);
    const start = fromFile ?? (record.hasStart ? await load<Start>(store, keys.start(record.id)) : undefined);
    const bytes = instanceBytes(own, await anchored(own, instance, start, record.options));
    await store.put(instanceKey(record.id, bytes), bytes);
    const changes = { kind, maximise, upload: undefined, startFile: undefined };
    return { record: (await lease.renew(changes)) ?? { ...record, ...changes } };
  } catch (error) {
    if (error instanceof Outage) throw error;
    return { record, failure: toFailure(error) };
  }
}
