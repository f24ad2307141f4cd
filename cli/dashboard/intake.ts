import type { Catalogue } from '../../shared/instances/catalogue.ts';
import { checkInstance, type Instance, notesOn } from '../../shared/instances/instance.ts';
import { readInstance } from '../../shared/instances/read.ts';
import type { SolveOptions } from '../../shared/jobs/options.ts';
import type { Kind, SourceFile } from '../../shared/planning/kind.ts';
import { InputError } from '../../shared/support/errors.ts';
import { checkFileSize } from '../../shared/support/limits.ts';
import { formatAmount, listed } from '../../shared/support/words.ts';
import { isTableFile, zipOfTables } from '../../shared/tables/packed.ts';
import { rowsOf } from '../../shared/tables/schema.ts';
import { exampleOf } from '../examples.ts';

const longestName = 200;

export interface Choice {
  instance: Instance;
  name: string;
}

function textOf(form: FormData, field: string): string {
  const value = form.get(field);
  return typeof value === 'string' ? value.trim() : '';
}

/** The instance that the form names: an example, or the files in its tray. */
export async function readChoice(catalogue: Catalogue, form: FormData): Promise<Choice> {
  const [example, folder] = [textOf(form, 'example'), textOf(form, 'folder')];
  if (example) {
    const instance = await exampleOf(await catalogue.named(example));
    if (!instance) throw new InputError(`${example} has no example`);
    return { instance, name: `${example} example` };
  }
  const given = form.getAll('files').filter((file): file is File => typeof file !== 'string' && file.name !== '');
  for (const { size, name } of given) checkFileSize(size, name);
  const files = await Promise.all(
    given.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
  );
  // Text files are tables only beside others: by itself one is in a benchmark's format.
  const tables = files.filter(({ name }) => isTableFile(name));
  const areTables = tables.some(({ name }) => !/\.txt$/i.test(name) || /^settings\./i.test(name));
  const file = areTables ? await zipped(tables, folder) : leaderOf(files, folder);
  const read = await readInstance(catalogue, file, textOf(form, 'kind') || undefined);
  const kind = await catalogue.named(read.kind);
  const unread = areTables ? files.filter((each) => !tables.includes(each)).map(({ name }) => name) : [];
  const instance =
    unread.length > 0 ? checkInstance(kind, read, [`Only the CSV files were read, and not ${listed(unread)}.`]) : read;
  const name = areTables && !folder ? `${kind.name} with ${sizesOf(kind, instance, 2)}` : file.name;
  return { instance, name: name.slice(0, longestName) };
}

async function zipped(tables: SourceFile[], folder: string): Promise<SourceFile> {
  const bytes = await zipOfTables(Object.fromEntries(tables.map(({ name, bytes }) => [name, bytes])));
  return { name: folder || 'The tables so far', bytes };
}

/** The file that the others go with. */
function leaderOf(files: SourceFile[], folder: string): SourceFile {
  if (files.length === 0) throw new InputError('Choose a file or an example first.');
  const named = (ending: RegExp): SourceFile[] => files.filter(({ name }) => ending.test(name));
  const [structure] = named(/\.(dec|blk|block)(\.gz|\.bz2)?$/i);
  const candidates = [
    named(/\.smps$/i),
    named(/\.sto(ch)?(\.gz|\.bz2)?$/i),
    files.filter((file) => file !== structure),
  ];
  const leaders = candidates.find(({ length }) => length > 0);
  if (!leaders) throw new InputError('this describes the blocks of a model; add the model too', structure.name);
  if (leaders.length > 1) {
    const names = listed(leaders.map(({ name }) => name));
    throw new InputError(`${names} are not one instance. Remove all but the one to solve.`, folder || undefined);
  }
  return { ...leaders[0], structure, sibling: async (wanted) => files.find(({ name }) => name === wanted) };
}

/** "4 products and 24 rows of demand", of its first tables. */
function sizesOf(kind: Kind, instance: Instance, most?: number): string {
  const sizes = Object.keys(kind.instance.tables).flatMap((table) => {
    const rows = kind.packing?.rowCount(instance, table) ?? rowsOf(instance, table).length;
    const what = rows === 1 ? `row of ${table}` : table.endsWith('s') ? table : `rows of ${table}`;
    return rows > 0 ? `${formatAmount(rows)} ${what}` : [];
  });
  return listed(sizes.slice(0, most)) || 'no rows';
}

/** What the form shows of its files, before anything is solved. */
export function describeChoice(kind: Kind, { instance, name }: Choice): object {
  const contents = `Read as ${kind.name}, with ${sizesOf(kind, instance)}.`;
  return { kind: kind.name, name, contents, notes: notesOn(kind, instance) };
}

export function nameOf(form: FormData, { name }: Choice): string {
  return textOf(form, 'name').slice(0, longestName) || name;
}

export function optionsOf(form: FormData): SolveOptions {
  const figure = (field: string): number | undefined => (textOf(form, field) ? Number(form.get(field)) : undefined);
  // A value may hold commas itself, so a setting ends only where the next one's name begins.
  const pairs = textOf(form, 'settings')
    .split(/[\s,;]+(?=\w+\s*=)/)
    .filter(Boolean);
  const settings = pairs.map((pair) => {
    const [, name, value] = /^(\w+)\s*=\s*(.+)$/.exec(pair) ?? [];
    if (!name) throw new InputError(`Write each setting as name=value, and not as "${pair}".`);
    return [name, value];
  });
  return {
    method: textOf(form, 'method') || undefined,
    settings: Object.fromEntries(settings),
    timeLimit: figure('timeLimit'),
    workers: figure('workers'),
    start: textOf(form, 'start') || undefined,
    freeze: figure('freeze'),
  };
}
