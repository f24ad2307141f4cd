import { posix } from 'node:path';
import { isCompanion, structureCandidates, withoutEnding } from '../../shared/bench/instances.ts';
import type { Store } from '../../shared/jobs/store.ts';
import { limits, tooLargeUnpacked } from '../../shared/support/limits.ts';
import { inParallel } from '../../shared/support/parallel.ts';
import { isTableFile, zipOfTables } from '../../shared/tables/packed.ts';

/** Folders, and what systems and editors leave in them: .DS_Store, Excel's ~$ locks, Thumbs.db. */
const clutter = /\/(|[.~][^/]*|thumbs\.db|desktop\.ini)$/i;

/** Of the CSV files in a folder, this one stands for them all. */
export function leadsTables(key: string): boolean {
  return /\/settings\.[ct]sv$/i.test(key);
}

/** Whether an upload is an instance, and not clutter or a further file of another upload. */
export async function startsJob(store: Store, key: string): Promise<boolean> {
  if (clutter.test(key) || isCompanion(key) || isStartPlan(key)) return false;
  if (/\.[ct]sv$/i.test(key)) return leadsTables(key);
  // An MPS file with a time file is the core of an SMPS instance.
  return !(await namesakesOfModel(store, key)).some((other) => /\.time?(\.gz|\.bz2)?$/i.test(other));
}

function isStartPlan(key: string): boolean {
  return key.split('/').includes(`start=${posix.basename(key)}`);
}

export function needsCompanions(key: string): boolean {
  return leadsTables(key) || /\.(sto|stoch)(\.gz|\.bz2)?$/i.test(key);
}

export function mayHaveCompanions(key: string): boolean {
  return needsCompanions(key) || isModel(key);
}

/** The key of the file with a model's blocks, if there is one. */
export async function structureBeside(store: Store, key: string): Promise<string | undefined> {
  const namesakes = await namesakesOfModel(store, key);
  return structureCandidates(key).find((candidate) => namesakes.includes(candidate));
}

function isModel(key: string): boolean {
  return structureCandidates(key).length > 0;
}

async function namesakesOfModel(store: Store, key: string): Promise<string[]> {
  const stem = withoutEnding(key);
  return isModel(key) ? (await store.list(`${stem}.`)).filter((other) => withoutEnding(other) === stem) : [];
}

/** Stores the tables that lie beside `key` as one zip file under `prefix`, and returns that file's key. */
export async function zipTablesBeside(store: Store, key: string, prefix: string): Promise<string> {
  const folder = posix.dirname(key);
  const tables = (await store.list(`${folder}/`)).filter(
    (each) => posix.dirname(each) === folder && isTableFile(each) && !isStartPlan(each),
  );
  const sizes = await inParallel(tables, async (table) => (await store.size(table)) ?? 0);
  if (sizes.reduce((total, size) => total + size, 0) > limits.unpackedBytes) throw tooLargeUnpacked();
  const files: Record<string, Uint8Array> = {};
  await inParallel(tables, async (table) => {
    const stored = await store.get(table);
    if (stored) files[posix.basename(table)] = stored.body;
  });
  const zipKey = `${prefix}${posix.basename(folder)}.zip`;
  await store.put(zipKey, await zipOfTables(files));
  return zipKey;
}
