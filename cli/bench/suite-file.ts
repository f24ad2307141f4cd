import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, parse, resolve } from 'node:path';
import { glob, isDynamicPattern } from 'tinyglobby';
import { z } from 'zod';
import { byName, isCompanion, matcher, structureCandidates } from '../../shared/bench/instances.ts';
import { contentKey } from '../../shared/bench/record.ts';
import { readReferences } from '../../shared/bench/reference-csv.ts';
import {
  methodEntry,
  referenceSchema,
  type Source,
  type Suite,
  sourceSchemas,
  suiteSchema,
} from '../../shared/bench/suite.ts';
import type { Catalogue } from '../../shared/instances/catalogue.ts';
import { InputError, inFile, toFailure } from '../../shared/support/errors.ts';
import { parseWith } from '../../shared/support/parse.ts';
import { decodeText, parseJson } from '../../shared/tables/text.ts';
import { openFile, readInstanceFile } from '../files.ts';
import { asMethodEntry, solverEntry } from './outside-solvers.ts';

const fileSchema = suiteSchema.extend({
  name: suiteSchema.shape.name.optional(),
  folder: z.string().default('.'),
  instances: z.array(z.union([z.string().min(1), ...sourceSchemas])).min(1),
  methods: z.array(z.union([z.string(), methodEntry, solverEntry])).min(1),
  reference: z.union([z.string(), z.array(referenceSchema)]).default([]),
});

/** Puts an instance where the jobs will find it. */
export type Keep = (key: string, instanceJson: Uint8Array) => Promise<unknown>;

interface Intake {
  catalogue: Catalogue;
  keep: Keep;
}

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** A folder stands for the suites in it. */
export async function suiteFiles(paths: string[]): Promise<string[]> {
  const found = paths.map(async (path) => {
    if (!isFolder(path)) return [path];
    const names = await glob('*.json', { cwd: path });
    if (names.length === 0) throw new InputError('this folder holds no suite', path);
    return names.sort(byName).map((name) => join(path, name));
  });
  return (await Promise.all(found)).flat();
}

/** Reads a suite and every file that it names. A file that cannot be read becomes a source that says why. */
export async function readSuite(path: string, root: string | undefined, intake: Intake): Promise<Suite> {
  return inFile(path, async () => {
    const raw = parseJson(decodeText((await openFile(path)).bytes));
    const { folder: written, name = parse(path).name, ...suite } = parseWith(fileSchema, raw);
    const folder = folderOf(written, dirname(path), root);
    const reference =
      typeof suite.reference === 'string' ? await referencesIn(resolve(folder, suite.reference)) : suite.reference;

    const instances: Source[] = [];
    const globs = suite.instances.filter((source) => typeof source === 'string');
    for (const file of await filesIn(folder, globs, path))
      instances.push(await readSource(folder, file, suite.kind, intake));
    instances.push(...suite.instances.filter((source) => typeof source !== 'string'));
    if (instances.length === 0) throw new InputError('no instance is left');
    const methods = suite.methods.map((entry) =>
      typeof entry === 'object' && 'solver' in entry ? asMethodEntry(entry) : entry,
    );
    return { ...suite, name, reference, instances, methods };
  });
}

function folderOf(written: string, suiteFolder: string, root: string | undefined): string {
  const underRoot = /^\$root(?:\/(.*))?$/.exec(written);
  if (underRoot && !root) {
    throw new InputError('its instances lie under $root; give that folder with --root or LOTFAN_INSTANCES');
  }
  const folder = underRoot && root ? resolve(root, underRoot[1] ?? '') : resolve(suiteFolder, written);
  if (!isFolder(folder)) throw new InputError(`there is no folder ${folder}`);
  return folder;
}

function referencesIn(path: string): Promise<Suite['reference']> {
  return inFile(path, async () => readReferences((await openFile(path)).bytes));
}

async function filesIn(folder: string, globs: string[], suitePath: string): Promise<string[]> {
  const exclusions = globs.filter((pattern) => pattern.startsWith('!'));
  const files = new Set<string>();
  for (const pattern of globs.filter((each) => !exclusions.includes(each))) {
    const isLiteral = !isDynamicPattern(pattern) || existsSync(resolve(folder, pattern));
    const matches = isLiteral ? [pattern] : await matchesIn(folder, pattern);
    const found = matches.filter(
      (file) => isLiteral || (!isCompanion(file) && resolve(folder, file) !== resolve(suitePath)),
    );
    if (found.length === 0) throw new InputError(`no instance in ${folder} matches ${pattern}`);
    for (const file of found.sort(byName)) files.add(file);
  }
  return exclusions.length > 0 ? [...files].filter(matcher(exclusions)) : [...files];
}

/** A folder of CSV files is one instance, whether the glob matches it or its files. */
async function matchesIn(folder: string, pattern: string): Promise<string[]> {
  const isTable = (path: string): boolean => /\.[ct]sv$/i.test(path) && !isCompanion(path);
  const matches = await glob(pattern, { cwd: folder, expandDirectories: false, onlyFiles: false });
  const paths = matches.flatMap((path) => {
    if (!path.endsWith('/')) return isTable(path) && dirname(path) !== '.' ? dirname(path) : path;
    return readdirSync(resolve(folder, path)).some(isTable) ? path.slice(0, -1) : [];
  });
  return [...new Set(paths)];
}

async function readSource(
  folder: string,
  name: string,
  kind: string | undefined,
  { catalogue, keep }: Intake,
): Promise<Source> {
  const path = resolve(folder, name);
  const read = await readInstanceFile(catalogue, path, {
    kind,
    structure: structureCandidates(path).find(existsSync),
  }).then(
    (instance) => ({ instance }),
    (error) => ({ error: toFailure(error).message.replaceAll(path, name).slice(0, 500) }),
  );
  if ('error' in read) return { name, error: read.error };
  const bytes = Buffer.from(JSON.stringify(read.instance));
  const key = contentKey(bytes);
  await keep(key, bytes);
  return { name, key, kind: read.instance.kind };
}
