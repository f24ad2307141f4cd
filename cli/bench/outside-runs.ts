import { availableParallelism } from 'node:os';
import { viewOf } from '../../shared/bench/measures.ts';
import {
  type BenchRecord,
  type BenchRun,
  type BenchServices,
  benchKeys,
  type Origin,
} from '../../shared/bench/record.ts';
import type { Benchmark } from '../../shared/bench/view.ts';
import { generateInstance, type Instance } from '../../shared/instances/instance.ts';
import { readInstance } from '../../shared/instances/read.ts';
import { load, save } from '../../shared/jobs/objects.ts';
import { InputError, toFailure } from '../../shared/support/errors.ts';
import { inParallel } from '../../shared/support/parallel.ts';
import { runOutside } from './outside-run.ts';
import type { Watcher } from './venue.ts';

type Services = Pick<BenchServices, 'store' | 'catalogue'>;

/** Once a benchmark's jobs have ended: the missing runs of outside solvers, as many at once as fit the cores. */
export async function addOutsideRuns(
  ended: Benchmark,
  services: Services,
  { signal, onProgress }: Watcher,
): Promise<Benchmark> {
  const { store, catalogue } = services;
  const record = await load<BenchRecord>(store, benchKeys.record(ended.id));
  if (!record) return ended;
  const endingOf = async ({ instance: index, outside = '', options }: BenchRun): Promise<Partial<BenchRun>> => {
    const instance = await instanceFrom(record.instances[index].origin, services);
    const kind = await catalogue.named(instance.kind);
    return { state: 'done', outcome: await runOutside(JSON.parse(outside), kind, instance, options, signal) };
  };
  const missing = record.runs.filter(({ state, outside }) => outside && state === 'missing');
  const atOnce = Math.floor(availableParallelism() / Math.max(...missing.map(({ options }) => options.workers)));
  let saving = Promise.resolve();
  const make = async (run: BenchRun): Promise<void> => {
    if (signal.aborted) return;
    onProgress({ ...viewOf(record), state: 'running' });
    const ending = await endingOf(run).catch((error) => ({
      state: 'failed',
      error: toFailure(error).message.slice(0, 500),
    }));
    if (signal.aborted) return;
    Object.assign(run, ending);
    saving = saving.then(async () => void (await save(store, benchKeys.record(record.id), record)));
  };
  await inParallel(missing, make, Math.max(1, atOnce));
  await saving;
  const benchmark: Benchmark = { ...viewOf(record), ...(signal.aborted && { state: 'cancelled' }) };
  onProgress(benchmark);
  return benchmark;
}

async function instanceFrom(origin: Origin, { store, catalogue }: Services): Promise<Instance> {
  if ('error' in origin) throw new InputError(origin.error);
  if ('generate' in origin)
    return generateInstance(await catalogue.named(origin.generate), origin.size, origin.seed, origin.variant);
  const { key, kind } = origin.upload;
  const stored = await store.get(key);
  if (!stored) throw new InputError('there is no such file', key);
  return readInstance(catalogue, { name: key, bytes: stored.body }, kind);
}
