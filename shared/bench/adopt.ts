import { generateInstance } from '../instances/instance.ts';
import { instanceBytes } from '../instances/instance-bytes.ts';
import { Jobs } from '../jobs/jobs.ts';
import { keys, load } from '../jobs/objects.ts';
import type { JobRecord } from '../jobs/record.ts';
import { fetchInstance } from '../jobs/stored-instance.ts';
import { groupBy } from '../support/arrays.ts';
import { once } from '../support/once.ts';
import { inParallel } from '../support/parallel.ts';
import { outcomeOf } from './outcome.ts';
import { type BenchRecord, type BenchServices, contentKey, type Origin, optionsKey } from './record.ts';

/**
 * Fills runs from finished jobs of the store that had the same instance, byte for byte, and the same options. The
 * newest wins, also over an earlier result of the benchmark itself. It reads every record, so it is for a local store.
 */
export async function adoptJobs(benchmark: BenchRecord, services: BenchServices): Promise<void> {
  const { store } = services;
  const records = await inParallel(await store.list(keys.records), (key) => load<JobRecord>(store, key));
  const candidates = records
    .filter((job): job is JobRecord => job?.state === 'finished')
    .sort((one, other) => other.createdAt.localeCompare(one.createdAt))
    .map((job) => ({
      job,
      content: once(async () => contentKey((await fetchInstance(store, job.id)) ?? new Uint8Array())),
    }));
  const byOptions = groupBy(candidates, ({ job }) => optionsKey(job.options));
  const contents = benchmark.instances.map(({ origin }) => once(() => contentOf(origin, services)));

  for (const run of benchmark.runs.filter(
    ({ state, outside }) => !outside && (state === 'missing' || state === 'done'),
  )) {
    for (const { job, content } of byOptions.get(optionsKey(run.options)) ?? []) {
      if (job.id === run.job) break;
      if ((await content()) !== (await contents[run.instance]())) continue;
      const found = await outcomeOf(new Jobs(services), job);
      if (!found.outcome || found.outcome.stopReason === 'budget') continue;
      Object.assign(run, found, { job: job.id, adopted: true });
      break;
    }
  }
}

/** Files that the command has read are stored under their content already. */
async function contentOf(origin: Origin, { catalogue }: BenchServices): Promise<string | undefined> {
  if (!('generate' in origin)) return 'upload' in origin ? origin.upload.key : undefined;
  const kind = await catalogue.named(origin.generate);
  const instance = generateInstance(kind, origin.size, origin.seed, origin.variant);
  return contentKey(instanceBytes(kind, instance));
}
