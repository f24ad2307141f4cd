import { decode, encode } from './codec.ts';
import type { Condition, Store } from './store.ts';

export const formatVersion = 1;

/** The layout of the store. Everything under `scratch/` may be deleted once its job has ended. */
export const keys = {
  instances: 'instances/',
  index: 'index/',
  /** Counts down, because stores list upwards and users want the newest first. */
  indexEntry: ({ id, createdAt }: { id: string; createdAt: string }) => `index/${9e12 - Date.parse(createdAt)}-${id}`,
  openJobs: 'open/',
  open: (job: string) => `open/${job}`,
  records: 'records/',
  record: (job: string) => `records/${job}.json`,
  job: (job: string) => `jobs/${job}/`,
  instance: (job: string) => `jobs/${job}/instance.json`,
  timeline: (job: string) => `jobs/${job}/timeline.json`,
  checkpoint: (job: string) => `jobs/${job}/checkpoint.json`,
  standing: (job: string) => `jobs/${job}/standing.json`,
  result: (job: string) => `jobs/${job}/result.json`,
  report: (job: string) => `jobs/${job}/report.html`,
  scratch: (job: string) => `scratch/${job}/`,
  packResult: (job: string, pack: string) => `scratch/${job}/${pack}.result.json`,
  packProgress: (job: string, pack: string) => `scratch/${job}/${pack}.progress.json`,
};

function open<Value>(key: string, body: Uint8Array): Value {
  const value = decode<Value & { formatVersion?: number }>(new TextDecoder().decode(body));
  if (value.formatVersion !== formatVersion) {
    throw new Error(`${key} has format version ${value.formatVersion}; this version of Lotfan reads ${formatVersion}`);
  }
  return value;
}

function seal(value: object): Uint8Array {
  return Buffer.from(encode({ formatVersion, ...value }));
}

export async function load<Value>(store: Store, key: string): Promise<Value | undefined> {
  const stored = await store.get(key);
  return stored && open<Value>(key, stored.body);
}

export function save(store: Store, key: string, value: object, condition?: Condition): Promise<boolean> {
  return store.put(key, seal(value), condition);
}

/** Compare and swap: writes what `change` returns, unless that is undefined, and asks again after losing a race. */
export async function update<Value extends object>(
  store: Store,
  key: string,
  change: (current: Value | undefined) => Value | undefined,
): Promise<Value | undefined> {
  for (;;) {
    const stored = await store.get(key);
    const next = change(stored && open<Value>(key, stored.body));
    if (!next) return undefined;
    if (await store.put(key, seal(next), stored ? { version: stored.version } : 'absent')) return next;
  }
}
