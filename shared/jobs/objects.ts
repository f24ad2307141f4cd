import { decode, encode } from './codec.ts';
import { Damaged, TooNew } from './errors.ts';
import { flawIn } from './shapes.ts';
import type { Condition, Store } from './store.ts';

export const formatVersion = 1;

/** The layout of the store. Everything under `scratch/` may be deleted once its job has ended. */
export const keys = {
  instances: 'instances/',
  index: 'index/',
  /** Counts down, because stores list upwards and users want the newest first. */
  indexEntry: ({ id, createdAt }: { id: string; createdAt: string }) => `index/${9e12 - Date.parse(createdAt)}-${id}`,
  readIndexEntry(key: string): { id: string; createdAt: string } {
    const [, countdown = '0', id = ''] = /^index\/(\d{1,13})-(.*)$/.exec(key) ?? [];
    return { id, createdAt: new Date(9e12 - Number(countdown)).toISOString() };
  },
  openJobs: 'open/',
  open: (job: string) => `open/${job}`,
  records: 'records/',
  record: (job: string) => `records/${job}.json`,
  job: (job: string) => `jobs/${job}/`,
  instance: (job: string) => `jobs/${job}/instance.json`,
  /** In its place, for a large model. */
  packedInstance: (job: string) => `jobs/${job}/instance.bin`,
  start: (job: string) => `jobs/${job}/start.json`,
  timeline: (job: string) => `jobs/${job}/timeline.json`,
  checkpoint: (job: string) => `jobs/${job}/checkpoint.json`,
  standing: (job: string) => `jobs/${job}/standing.json`,
  result: (job: string) => `jobs/${job}/result.json`,
  report: (job: string) => `jobs/${job}/report.html`,
  scratch: (job: string) => `scratch/${job}/`,
  packResult: (job: string, pack: string) => `scratch/${job}/${pack}.result.json`,
  packClaim: (job: string, pack: string, copy: number) => `scratch/${job}/${pack}-${copy}.progress.json`,
  roster: 'scratch/roster.json',
};

/** Given one of these, a reader hears of a damaged object and takes it as missing. */
export type OnDamage = (damage: Damaged) => void;

/** `read` parses the object's text. */
export function parseStored<Value>(key: string, body: Uint8Array, read: (text: string) => Value): Value {
  try {
    const value = read(new TextDecoder().decode(body));
    if (typeof value === 'object' && value !== null) return value;
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof TypeError || error instanceof RangeError)) throw error;
  }
  throw new Damaged(key, body.length === 0 ? 'it is empty' : 'it is not a whole JSON object');
}

function open<Value>(key: string, body: Uint8Array, onDamage?: OnDamage): Value | undefined {
  try {
    const value = parseStored(key, body, decode<Value & { formatVersion?: number }>);
    if (typeof value.formatVersion === 'number' && value.formatVersion > formatVersion) {
      throw new TooNew(
        `${key} has format version ${value.formatVersion}; this version of Lotfan reads ${formatVersion}`,
      );
    }
    const flaw = value.formatVersion === formatVersion ? flawIn(key, value) : 'it has no format version';
    if (flaw) throw new Damaged(key, flaw);
    return value;
  } catch (error) {
    if (!(onDamage && error instanceof Damaged)) throw error;
    onDamage(error);
    return undefined;
  }
}

function seal(value: object): Uint8Array {
  return Buffer.from(encode({ formatVersion, ...value }));
}

export async function load<Value>(store: Store, key: string, onDamage?: OnDamage): Promise<Value | undefined> {
  const stored = await store.get(key);
  return stored && open<Value>(key, stored.body, onDamage);
}

export function save(store: Store, key: string, value: object, condition?: Condition): Promise<boolean> {
  return store.put(key, seal(value), condition);
}

/** Compare and swap: writes what `change` returns, unless that is undefined, and asks again after losing a race. */
export async function update<Value extends object>(
  store: Store,
  key: string,
  change: (current: Value | undefined) => Value | undefined,
  ifDamaged: 'throw' | 'replace' = 'throw',
): Promise<Value | undefined> {
  for (;;) {
    const stored = await store.get(key);
    const next = change(stored && open<Value>(key, stored.body, ifDamaged === 'replace' ? () => {} : undefined));
    if (!next) return undefined;
    if (await store.put(key, seal(next), stored ? { version: stored.version } : 'absent')) return next;
  }
}
