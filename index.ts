import { catalogueWith } from './cli/catalogue.ts';
import { type ReadOptions, readInstanceFile as readFile } from './cli/files.ts';
import type { ExportOptions } from './cli/instance-writer.ts';
import { ForgivingHome, solveLocally } from './cli/local/solve.ts';
import { readStart } from './cli/plan-file.ts';
import type { Catalogue } from './shared/instances/catalogue.ts';
import { checkPlan, type Instance } from './shared/instances/instance.ts';
import type { Follower } from './shared/jobs/follow.ts';
import type { SolveOptions } from './shared/jobs/options.ts';
import type { Result } from './shared/jobs/record.ts';
import type { Evaluation } from './shared/methods/problem.ts';
import { ModelBuilder } from './shared/model/builder.ts';
import { loadHighs } from './shared/model/highs.ts';

export { connect } from './cli/remote/connect.ts';
export type { ApiClient } from './shared/api/client.ts';
export * from './shared/catalogue/toolkit.ts';
export type { Job, ProgressEvent } from './shared/jobs/record.ts';
export type { Follower, Instance, Result, SolveOptions };

export interface Plugins {
  /** Paths of modules with kinds of your own. */
  plugins?: string[];
}

/** Reads and checks an instance from a file in any of the formats, or from a folder of CSV files. */
export async function readInstanceFile(
  path: string,
  { plugins, ...options }: ReadOptions & Plugins = {},
): Promise<Instance> {
  return readFile(await catalogueWith(plugins), path, options);
}

/** Solves an instance in its JSON form, or a `ModelBuilder`, on this machine. Bad input rejects with an `InputError`. */
export async function solve(instance: object, options: SolveOptions & Follower & Plugins = {}): Promise<Result> {
  const { onProgress, onNote, signal, plugins, ...rest } = options;
  const [catalogue, home] = [await catalogueWith(plugins), new ForgivingHome()];
  const follower = { onProgress, onNote, signal };
  const own = await checked(catalogue, instance);
  const start = await readStart(rest.start, await catalogue.named(own.kind), own, onNote);
  const result = await solveLocally(own, { ...rest, start }, follower, {
    catalogue,
    store: home.store,
  });
  if (home.fault) result.notes.push(`${home.fault}, so this job is not stored whole`);
  return result;
}

/** The plan's objective, and the rules that it breaks. `settings` are those of its result. */
export async function check(
  instance: object,
  plan: object,
  { plugins, settings }: Plugins & Pick<SolveOptions, 'settings'> = {},
): Promise<Evaluation> {
  const [catalogue] = await Promise.all([catalogueWith(plugins), loadHighs()]);
  const own = await checked(catalogue, instance);
  return checkPlan(await catalogue.named(own.kind), own, plan, settings);
}

/** As `lotfan export`: the ending of `path` chooses the format. Returns the paths that were written. */
export async function exportInstance(
  instance: object,
  path: string,
  { plugins, ...options }: ExportOptions & Plugins = {},
): Promise<string[]> {
  const catalogue = await catalogueWith(plugins);
  const own = await checked(catalogue, instance);
  const { writeInstance } = await import('./cli/instance-writer.ts');
  return writeInstance(await catalogue.named(own.kind), own, path, options);
}

async function checked(catalogue: Catalogue, instance: object): Promise<Instance> {
  if (!(instance instanceof ModelBuilder)) return catalogue.check(instance);
  return catalogue.check((await import('./shared/kinds/models/mip/from-builder.ts')).tablesFrom(instance), 'mip');
}
