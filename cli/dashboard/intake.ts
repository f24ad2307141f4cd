import { readdir } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import type { Instance } from '../../shared/problems/instance.ts';
import type { SourceFile } from '../../shared/problems/kind.ts';
import { readInstance } from '../../shared/problems/read.ts';
import { kinds } from '../../shared/problems/registry.ts';
import { choose, InputError } from '../../shared/support/errors.ts';
import { zipOfTables } from '../../shared/tables/packed.ts';
import { readInstanceFile } from '../files.ts';

/** Seen from dist/, where the built command lies. */
const examplesFolder = new URL('../examples/', import.meta.url);

/** The path of each kind's example, by kind. */
export async function examples(): Promise<Record<string, string>> {
  const names = await readdir(examplesFolder).catch((): string[] => []);
  const present = kinds.filter(({ name }) => names.includes(`${name}.json`));
  return Object.fromEntries(present.map(({ name }) => [name, fileURLToPath(new URL(`${name}.json`, examplesFolder))]));
}

/** The instance that the form names: an example, or files that were dropped together. */
export async function readChoice(form: FormData): Promise<{ instance: Instance; name: string }> {
  const example = form.get('example');
  if (typeof example === 'string' && example) {
    return {
      instance: await readInstanceFile(choose('example', example, await examples())),
      name: `${example} example`,
    };
  }
  const dropped = form.getAll('files').filter((file): file is File => typeof file !== 'string' && file.name !== '');
  const files = await Promise.all(
    dropped.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
  );
  const file = await asOneFile(files);
  return {
    instance: await readInstance(file, String(form.get('kind') ?? '') || undefined),
    name: file.name.slice(0, 200),
  };
}

async function asOneFile(files: SourceFile[]): Promise<SourceFile> {
  if (files.length === 0) throw new InputError('Choose a file or an example first.');
  if (files.length > 1 && files.every(({ name }) => /\.[ct]sv$/i.test(name))) {
    const bytes = await zipOfTables(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])));
    return { name: `${files.length} CSV files`, bytes };
  }
  const structure = files.find(({ name }) => /\.(dec|blk|block)(\.gz|\.bz2)?$/i.test(name));
  const scenarios =
    files.find(({ name }) => /\.smps$/i.test(name)) ?? files.find(({ name }) => /\.sto(ch)?(\.gz|\.bz2)?$/i.test(name));
  const [main, ...others] = scenarios ? [scenarios] : files.filter((file) => file !== structure);
  if (!main || others.length > 0) {
    throw new InputError('Choose one instance: a file, its CSV tables, its SMPS files, or a model with its structure.');
  }
  return { ...main, structure, sibling: async (wanted) => files.find(({ name }) => name === wanted) };
}
