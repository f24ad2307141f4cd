import { generateInstance } from '../instances/instance.ts';
import { NotFound } from '../jobs/errors.ts';
import { Jobs } from '../jobs/jobs.ts';
import { load, save, update } from '../jobs/objects.ts';
import { hasEnded } from '../jobs/record.ts';
import type { Store } from '../jobs/store.ts';
import { sum } from '../support/arrays.ts';
import { InputError } from '../support/errors.ts';
import { inParallel } from '../support/parallel.ts';
import { allowanceFor } from './cost.ts';
import { outcomeOf } from './outcome.ts';
import { type BenchRecord, type BenchRun, type BenchServices, benchKeys, jobIdOf } from './record.ts';
import type { BenchmarkEntry } from './view.ts';

/** What became of a run's job. */
interface Ending extends Pick<BenchRun, 'job' | 'state' | 'error' | 'outcome'> {
  dollars: number;
}

/**
 * Takes in the jobs that have ended, and starts as many as the caps allow. With `ended`, only that job is looked at.
 * Any number of callers may do this at once: a run is claimed by a conditional write that fixes its job's id, and
 * submitting under one id twice gives one job.
 */
export async function advance(id: string, services: BenchServices, ended?: string): Promise<void> {
  const { store } = services;
  let record = await load<BenchRecord>(store, benchKeys.record(id));
  if (!record) return;
  let toLookAt = record.runs.filter(({ state, job }) => state === 'running' && (ended ?? job) === job);
  do {
    const current: BenchRecord = record;
    const endings = await inParallel(toLookAt, (run) => tend(run, current, services));
    const changed: BenchRecord | undefined = await update<BenchRecord>(store, benchKeys.record(id), (latest) => {
      toLookAt = [];
      if (latest?.state !== 'running') return undefined;
      const taken = takeIn(latest, endings);
      toLookAt = claim(latest, services);
      const isIdle = !latest.runs.some(({ state }) => state === 'running');
      if (isIdle) latest.state = finalState(latest);
      return taken > 0 || toLookAt.length > 0 || isIdle ? latest : undefined;
    });
    record = changed ?? record;
  } while (toLookAt.length > 0);
  if (record.state !== 'running') await publish(store, record);
}

/** Sees that a claimed run has its job. Returns its ending, if it has one. */
async function tend(run: BenchRun, record: BenchRecord, services: BenchServices): Promise<Ending | undefined> {
  const jobs = new Jobs(services);
  const id = run.job ?? '';
  const job = await (record.cancelRequested ? jobs.cancel(id) : jobs.status(id)).catch((error) => {
    if (!(error instanceof NotFound)) throw error;
  });
  if (job && hasEnded(job)) return { job: id, ...(await outcomeOf(jobs, job)), dollars: job.usage.dollars };
  if (job) return undefined;
  if (record.cancelRequested) return { job: id, state: 'missing', dollars: 0 };
  try {
    const { name, origin } = record.instances[run.instance];
    const options = { ...run.options, maxDollars: run.allowance || run.options.maxDollars };
    if ('upload' in origin) await jobs.submitFile(origin.upload, options, { id, name });
    else if ('error' in origin) throw new InputError(origin.error);
    else
      await jobs.submit(
        generateInstance(await services.catalogue.named(origin.generate), origin.size, origin.seed, origin.variant),
        options,
        { id, name },
      );
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { job: id, state: 'failed', error: error.message, dollars: 0 };
  }
}

function takeIn(record: BenchRecord, endings: (Ending | undefined)[]): number {
  let taken = 0;
  for (const { dollars, ...ending } of endings.filter((found) => found !== undefined)) {
    const run = record.runs.find(({ state, job }) => state === 'running' && job === ending.job);
    if (!run) continue;
    Object.assign(run, ending, { allowance: undefined });
    // Somebody cancelled this one job, and would not want it started again at once.
    if (run.state === 'missing' && !record.cancelRequested) Object.assign(run, { state: 'failed', error: 'cancelled' });
    if (run.state === 'missing') run.job = undefined;
    record.dollars += dollars;
    taken++;
  }
  return taken;
}

/** Marks the next runs as running, in order, while there is room under both caps. */
function claim(record: BenchRecord, { tariff }: BenchServices): BenchRun[] {
  if (record.cancelRequested) return [];
  const running = record.runs.filter(({ state }) => state === 'running');
  let dollarsLeft = (record.maxDollars ?? Infinity) - record.dollars - sum(running.map((run) => run.allowance ?? 0));
  const claimed: BenchRun[] = [];
  for (const [index, run] of record.runs.entries()) {
    if (!awaitsJob(run)) continue;
    const allowance = record.maxDollars === undefined ? 0 : allowanceFor(run.options, tariff);
    if (running.length + claimed.length >= record.concurrency || allowance > dollarsLeft) break;
    dollarsLeft -= allowance;
    claimed.push(Object.assign(run, { state: 'running', job: jobIdOf(record, index), allowance }));
  }
  return claimed;
}

function awaitsJob({ state, outside }: BenchRun): boolean {
  return state === 'missing' && !outside;
}

function finalState({ runs, cancelRequested }: BenchRecord): BenchRecord['state'] {
  if (!runs.some(awaitsJob)) return 'finished';
  return cancelRequested ? 'cancelled' : 'capped';
}

/** Brings the list of benchmarks, and the sweep's marker, in line with a record. */
export async function publish(store: Store, { id, name, state, startedAt }: BenchRecord): Promise<void> {
  await save(store, benchKeys.entry(id), { id, name, state, startedAt } satisfies BenchmarkEntry);
  if (state === 'running') await save(store, benchKeys.marker(id), {});
  else await store.delete([benchKeys.marker(id)]);
  // It may have ended, or been started again, in the meantime.
  const latest = await load<BenchRecord>(store, benchKeys.record(id));
  if (latest && latest.state !== state) await publish(store, latest);
}
