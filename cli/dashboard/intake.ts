import type { Catalogue } from '../../shared/instances/catalogue.ts';
import type { Instance } from '../../shared/instances/instance.ts';
import { readInstance } from '../../shared/instances/read.ts';
import type { SourceFile } from '../../shared/planning/kind.ts';
import { InputError } from '../../shared/support/errors.ts';
import { zipOfTables } from '../../shared/tables/packed.ts';
import { exampleOf } from '../examples.ts';

/** The instance that the form names: an example, or files that were dropped together. */
export async function readChoice(catalogue: Catalogue, form: FormData): Promise<{ instance: Instance; name: string }> {
  const example = form.get('example');
  if (typeof example === 'string' && example) {
    const instance = await exampleOf(await catalogue.named(example));
    if (!instance) throw new InputError(`${example} has no example`);
    return { instance, name: `${example} example` };
  }
  const dropped = form.getAll('files').filter((file): file is File => typeof file !== 'string' && file.name !== '');
  const files = await Promise.all(
    dropped.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
  );
  const file = await asOneFile(files);
  return {
    instance: await readInstance(catalogue, file, String(form.get('kind') ?? '') || undefined),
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
