import { basename, dirname, join, resolve } from 'node:path';
import { scenarioOf } from '../shared/api/comparison-routes.ts';
import { resultSchema } from '../shared/api/schemas.ts';
import type { Instance } from '../shared/instances/instance.ts';
import { Jobs } from '../shared/jobs/jobs.ts';
import type { Result } from '../shared/jobs/record.ts';
import { loadHighs } from '../shared/model/highs.ts';
import { type Comparison, compare, type Scenario } from '../shared/report/comparison/comparison.ts';
import { InputError, inFile } from '../shared/support/errors.ts';
import { decodeText, parseJson } from '../shared/tables/text.ts';
import { catalogueWith } from './catalogue.ts';
import type { CompareFlags } from './commands/compare.ts';
import { isFolder, openFile, readInstanceFile } from './files.ts';
import { homeStore } from './local/runtime.ts';
import { namesJob } from './plan-file.ts';

/** A result holds no data, so they come from its stored job, or from `data`. */
export async function compareResults(names: string[], { api, plugin, data = [] }: CompareFlags): Promise<Comparison> {
  if (api !== undefined) {
    if (data.length > 0) throw new InputError('--api compares jobs on their own data; leave out --data');
    const ids = await Promise.all(names.map(async (name) => (namesJob(name) ? name : (await readResult(name)).job)));
    return (await import('./remote/connect.ts')).connect(api).compare(ids);
  }
  if (data.length > 1 && data.length !== names.length)
    throw new InputError(`give --data once, or once for each of the ${names.length} results`);
  const [catalogue] = await Promise.all([catalogueWith(plugin), loadHighs()]);
  const jobs = new Jobs({ store: homeStore(), catalogue, control: { send: async () => {} } });
  const stored = ({ job }: Result): Promise<Instance | undefined> => jobs.instance(job).catch(() => undefined);
  const scenarios = await Promise.all(
    names.map(async (name, place): Promise<Scenario> => {
      const known = namesJob(name)
        ? await scenarioOf(jobs, name)
        : { name: titleOf(name), result: await readResult(name) };
      const file: string | undefined = data[place] ?? data[0];
      const { kind } = known.result;
      return { ...known, instance: await (file ? readInstanceFile(catalogue, file, { kind }) : stored(known.result)) };
    }),
  );
  const comparison = compare(await catalogue.named(scenarios[0].result.kind), scenarios, true);
  if (scenarios.some(({ instance }) => !instance)) comparison.notes.push('Name their files with --data.');
  return comparison;
}

/** A result.json goes by its folder's name. */
function titleOf(path: string): string {
  const whole = resolve(path);
  return basename(whole) === 'result.json' ? basename(dirname(whole)) : basename(whole, '.json');
}

async function readResult(name: string): Promise<Result> {
  const path = (await isFolder(name)) ? join(name, 'result.json') : name;
  const { bytes } = await openFile(path);
  return inFile(path, () => {
    const text = decodeText(bytes);
    const result = /^\s*\{/.test(text) && resultSchema.safeParse(parseJson(text)).data;
    if (!result) throw new InputError('this is not a result; give the result.json of a solve, or its folder');
    return result as Result;
  });
}
