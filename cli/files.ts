import { mkdir, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Catalogue } from '../shared/instances/catalogue.ts';
import type { Instance } from '../shared/instances/instance.ts';
import { readInstance } from '../shared/instances/read.ts';
import type { SourceFile } from '../shared/planning/kind.ts';
import { InputError } from '../shared/support/errors.ts';
import { checkFileSize } from '../shared/support/limits.ts';
import { listed } from '../shared/support/words.ts';
import { isStrayDocument, isTableFile, zipOfTables } from '../shared/tables/packed.ts';
import { diskFault } from './disk-faults.ts';

const causes: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'this is a folder, not a file',
  ENOTDIR: 'a part of this path is not a folder',
  EEXIST: 'a part of this path is not a folder',
  EACCES: 'permission denied',
  EROFS: 'the disk is read-only',
};

async function atPath<Value>(path: string, access: () => Promise<Value>): Promise<Value> {
  try {
    return await access();
  } catch (error) {
    const cause = causes[(error as NodeJS.ErrnoException).code ?? ''];
    if (cause) throw new InputError(cause, path);
    throw diskFault(error) ? new Error(`${path}: ${diskFault(error)}`) : error;
  }
}

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
}

async function zipFolder(path: string): Promise<Uint8Array> {
  const entries = await readdir(path, { withFileTypes: true });
  const names = entries.filter((entry) => !entry.isDirectory() && isTableFile(entry.name)).map(({ name }) => name);
  if (names.every((name) => /\.txt$/i.test(name) && !/^settings\./i.test(name))) {
    throw new InputError('this is a folder without CSV files', path);
  }
  const files = await Promise.all(names.map(async (name) => [name, (await openFile(join(path, name))).bytes]));
  // The reader needs only their names, to say that it passes them over.
  const strays = entries.filter(({ name }) => isStrayDocument(name)).map(({ name }) => [name, new Uint8Array()]);
  return zipOfTables(Object.fromEntries([...files, ...strays]));
}

async function readWhole(path: string): Promise<Uint8Array> {
  checkFileSize((await stat(path)).size, path);
  return readFile(path);
}

/** A folder without tables stands for the one stochastic program in it. */
async function leaderOf(path: string): Promise<string> {
  const names = (await isFolder(path)) ? await readdir(path) : [];
  if (names.some((name) => isTableFile(name) && !/\.txt$/i.test(name))) return path;
  const found = [/\.smps$/i, /\.sto(ch)?(\.gz|\.bz2)?$/i].map((ending) => names.filter((name) => ending.test(name)));
  const [first, ...others] = found.find(({ length }) => length > 0) ?? [];
  if (others.length > 0)
    throw new InputError(`this folder holds several programs; give one of ${listed([first, ...others])}`, path);
  return first === undefined ? path : join(path, first);
}

export async function openFile(path: string): Promise<SourceFile> {
  return {
    name: path,
    bytes: await atPath(path, async () => ((await isFolder(path)) ? zipFolder(path) : readWhole(path))),
    sibling: (name) => openFile(join(dirname(path), name)).catch(() => undefined),
  };
}

export interface ReadOptions {
  /** Needed only where the file does not make its kind clear. */
  kind?: string;
  /** A file that describes the model's blocks. */
  structure?: string;
  /** Hears of sheets and columns that were passed over. */
  onNote?(note: string): void;
}

/** Reads and checks an instance from a file in any of the formats, or from a folder of CSV files. */
export async function readInstanceFile(
  catalogue: Catalogue,
  path: string,
  { kind, structure, onNote }: ReadOptions = {},
): Promise<Instance> {
  return readInstance(
    catalogue,
    {
      ...(await openFile(await atPath(path, () => leaderOf(path)))),
      structure: structure ? await openFile(structure) : undefined,
    },
    kind,
    onNote,
  );
}

export async function makeFolder(path: string): Promise<void> {
  await atPath(path, () => mkdir(path, { recursive: true }));
}

export async function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  await makeFolder(dirname(path));
  await atPath(path, () => writeFile(path, content));
}

/** Writes files by name, and says so. */
export async function writeFolder(folder: string, files: Record<string, string | Uint8Array>): Promise<void> {
  for (const [name, content] of Object.entries(files)) await writeOutput(join(folder, name), content);
  console.error(`\nWrote ${Object.keys(files).join(', ')} in ${folder}.`);
}
