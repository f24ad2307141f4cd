import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import type { Condition, Page, Store, Stored } from '../../shared/jobs/store.ts';
import { pause } from '../../shared/support/time.ts';

/** A lock is held for one read and one write, so one this old was left by a killed process. */
const staleLockMilliseconds = 2000;
const workingFolder = '.writing';
const absent = ['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG'];

/** Runs `action`, and gives undefined if it fails with one of these codes. */
function ignoring<Value>(codes: string[], action: () => Value): Value | undefined {
  try {
    return action();
  } catch (error) {
    if (codes.includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

function hash(content: string | Uint8Array): string {
  return createHash('sha1').update(content).digest('hex');
}

/** Without the sync, a power cut could leave the new name on an empty file. */
async function writeDurably(path: string, body: Uint8Array): Promise<void> {
  mkdirSync(dirname(path), { recursive: true });
  const file = await open(path, 'w');
  try {
    await file.writeFile(body);
    await file.datasync();
  } finally {
    await file.close();
  }
}

/** A store of plain files, safe to share between processes. Reads are synchronous, which is quickest for small files. */
export class FolderStore implements Store {
  constructor(private readonly root: string) {}

  async get(key: string): Promise<Stored | undefined> {
    return this.read(key);
  }

  async put(key: string, body: Uint8Array, condition?: Condition): Promise<boolean> {
    const draft = join(this.root, workingFolder, randomUUID());
    let unlock: (() => void) | undefined;
    try {
      await writeDurably(draft, body);
      unlock = condition && (await this.lock(key));
      if (condition && this.read(key)?.version !== (condition === 'absent' ? undefined : condition.version))
        return false;
      mkdirSync(dirname(this.path(key)), { recursive: true });
      // Renaming is atomic, so a reader never sees half a file.
      renameSync(draft, this.path(key));
      return true;
    } finally {
      unlock?.();
      ignoring(absent, () => rmSync(draft, { force: true }));
    }
  }

  async list(prefix: string, { after = '', limit }: Page = {}): Promise<string[]> {
    const folder = this.path(prefix.slice(0, prefix.lastIndexOf('/') + 1));
    const entries = ignoring(absent, () => readdirSync(folder, { recursive: true, withFileTypes: true })) ?? [];
    return entries
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => relative(this.root, join(parentPath, name)).replaceAll(sep, '/'))
      .filter((key) => key.startsWith(prefix) && key > after && !key.startsWith(workingFolder))
      .sort()
      .slice(0, limit);
  }

  async size(key: string): Promise<number | undefined> {
    const found = ignoring(absent, () => statSync(this.path(key)));
    return found?.isFile() ? found.size : undefined;
  }

  async delete(keys: string[]): Promise<void> {
    for (const key of keys) rmSync(this.path(key), { force: true });
    for (const folder of new Set(keys.filter((key) => key.split('/').length > 2).map(dirname))) {
      ignoring(['ENOTEMPTY', 'ENOENT'], () => rmdirSync(this.path(folder)));
    }
  }

  private path(key: string): string {
    if (key.split(/[\\/]/).includes('..')) throw new Error(`the key ${key} leaves the store`);
    return join(this.root, key);
  }

  private read(key: string): Stored | undefined {
    const body = ignoring(absent, () => readFileSync(this.path(key)));
    return body && { body, version: hash(body) };
  }

  private async lock(key: string): Promise<() => void> {
    const lock = join(this.root, workingFolder, `${hash(key)}.lock`);
    const unlock = (): void => rmSync(lock, { force: true });
    while (!ignoring(['EEXIST'], () => writeFileSync(lock, '', { flag: 'wx' }) ?? true)) {
      const since = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
      if (Date.now() - since > staleLockMilliseconds) unlock();
      await pause(0.002);
    }
    return unlock;
  }
}
