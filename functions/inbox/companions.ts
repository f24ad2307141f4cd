import { posix } from 'node:path';
import type { Store } from '../../shared/jobs/store.ts';

const structureEndings = ['.dec', '.blk', '.block'];
const smpsEndings = ['.cor', '.core', '.tim', '.time'];

function endingOf(key: string): string {
  return posix.extname(key.replace(/\.gz$/i, '')).toLowerCase();
}

function stemOf(key: string): string {
  return key.replace(/\.gz$/i, '').replace(/\.[^./]*$/, '');
}

/** Folders, and what systems and editors leave in them: .DS_Store, Excel's ~$ locks, Thumbs.db. */
function isClutter(key: string): boolean {
  return /\/(|[.~][^/]*|thumbs\.db|desktop\.ini)$/i.test(key);
}

/** Whether an upload is an instance, and not clutter or a further file of another upload. */
export function startsJob(key: string): boolean {
  return !isClutter(key) && ![...structureEndings, ...smpsEndings].includes(endingOf(key));
}

function isModel(key: string): boolean {
  return ['.mps', '.lp'].includes(endingOf(key));
}

export function needsCompanions(key: string): boolean {
  return ['.sto', '.stoch', '.csv'].includes(endingOf(key));
}

export function mayHaveCompanions(key: string): boolean {
  return isModel(key) || needsCompanions(key);
}

/** The key of the file with a model's blocks: the one beside it with the same stem. */
export async function structureBeside(store: Store, key: string): Promise<string | undefined> {
  if (!isModel(key)) return undefined;
  const stem = stemOf(key);
  const others = await store.list(`${stem}.`);
  return others.find((other) => stemOf(other) === stem && structureEndings.includes(endingOf(other)));
}
