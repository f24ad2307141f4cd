import type { Catalogue } from '../instances/catalogue.ts';
import type { Instance } from '../instances/instance.ts';
import { packedInstanceIn } from '../instances/instance-bytes.ts';
import { InputError } from '../support/errors.ts';
import { isPackedModel } from '../tables/container.ts';
import { withLaterEntries } from '../tables/defaults.ts';
import { Damaged } from './errors.ts';
import { keys, parseStored } from './objects.ts';
import type { Store } from './store.ts';

export function instanceKey(job: string, bytes: Uint8Array): string {
  return isPackedModel(bytes) ? keys.packedInstance(job) : keys.instance(job);
}

/** Undefined while the job's upload is unread. */
export async function fetchInstance(store: Store, job: string): Promise<Uint8Array | undefined> {
  return ((await store.get(keys.instance(job))) ?? (await store.get(keys.packedInstance(job))))?.body;
}

export async function instanceSize(store: Store, job: string): Promise<number | undefined> {
  return (await store.size(keys.instance(job))) ?? store.size(keys.packedInstance(job));
}

/** It was checked before it was stored. */
export async function openInstance(catalogue: Catalogue, job: string, bytes: Uint8Array): Promise<Instance> {
  const key = instanceKey(job, bytes);
  try {
    const packed = await packedInstanceIn(catalogue, bytes, true);
    if (packed) return packed;
    const instance = parseStored<Instance>(key, bytes, JSON.parse);
    if (catalogue.names.includes(instance.kind))
      return withLaterEntries((await catalogue.named(instance.kind)).instance, instance);
    if (typeof instance.kind === 'string') return instance;
  } catch (error) {
    throw error instanceof InputError ? new Damaged(key, 'it is cut short or garbled') : error;
  }
  throw new Damaged(key, 'it names no kind');
}

export async function loadInstance(
  { store, catalogue }: { store: Store; catalogue: Catalogue },
  job: string,
): Promise<Instance | undefined> {
  const bytes = await fetchInstance(store, job);
  return bytes && openInstance(catalogue, job, bytes);
}
