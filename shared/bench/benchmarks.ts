import { NotFound } from '../jobs/errors.ts';
import { Jobs } from '../jobs/jobs.ts';
import { load, save, update } from '../jobs/objects.ts';
import { inParallel } from '../support/parallel.ts';
import { adoptJobs } from './adopt.ts';
import { advance, publish } from './advance.ts';
import { viewOf } from './measures.ts';
import { carryOver, planBenchmark } from './plan.ts';
import { type BenchRecord, type BenchServices, benchKeys } from './record.ts';
import type { Suite } from './suite.ts';
import type { Benchmark, BenchmarkEntry } from './view.ts';

export interface Start {
  /** Says what there is and what is left, and changes nothing. */
  dryRun?: boolean;
  /** Forgets the results of earlier starts. */
  fresh?: boolean;
}

/** What users do with benchmarks, through a store or over HTTP. */
export interface BenchmarkDesk {
  start(suite: Suite, how?: Start): Promise<Benchmark>;
  status(id: string): Promise<Benchmark>;
  cancel(id: string): Promise<Benchmark>;
}

export class Benchmarks implements BenchmarkDesk {
  constructor(private readonly services: BenchServices) {}

  async start(suite: Suite, { dryRun, fresh, adopt }: Start & { adopt?: boolean } = {}): Promise<Benchmark> {
    const { store, control, tariff } = this.services;
    let plan = await planBenchmark(suite, this.services);
    const key = benchKeys.record(plan.id);
    if (dryRun || adopt) plan = carryOver(plan, fresh ? undefined : await load<BenchRecord>(store, key));
    if (adopt) await adoptJobs(plan, this.services);
    if (dryRun) return viewOf(plan, tariff);

    // The marker goes first, so that no crash leaves a running benchmark that the sweep does not know.
    await save(store, benchKeys.marker(plan.id), {});
    let [record, earlierJobs] = [plan, [] as string[]];
    await update<BenchRecord>(store, key, (earlier) => {
      earlierJobs = runningJobs(earlier);
      record = { ...(fresh || adopt ? plan : carryOver(plan, earlier)), state: 'running' };
      return record;
    });
    await publish(store, record);
    const kept = runningJobs(record);
    await inParallel(
      earlierJobs.filter((job) => !kept.includes(job)),
      (job) => this.cancelJob(job),
    );
    // The process that ran them may be gone.
    if (kept.length > 0) await control.send(kept.map((job) => ({ job })));
    await advance(plan.id, this.services);
    return this.status(plan.id);
  }

  /** Newest first. */
  async list(): Promise<BenchmarkEntry[]> {
    const { store } = this.services;
    const entries = await inParallel(await store.list(benchKeys.index), (key) => load<BenchmarkEntry>(store, key));
    return entries
      .filter((entry) => entry !== undefined)
      .sort((one, other) => other.startedAt.localeCompare(one.startedAt));
  }

  async status(id: string): Promise<Benchmark> {
    const record = /^\w{1,64}$/.test(id) && (await load<BenchRecord>(this.services.store, benchKeys.record(id)));
    if (!record) throw new NotFound(`there is no benchmark "${id}"`);
    return viewOf(record, this.services.tariff);
  }

  /** Finished runs are kept. Those under way stop, and are missing again. */
  async cancel(id: string): Promise<Benchmark> {
    await this.status(id);
    await update<BenchRecord>(this.services.store, benchKeys.record(id), (record) =>
      record?.state === 'running' ? { ...record, cancelRequested: true } : undefined,
    );
    await advance(id, this.services);
    return this.status(id);
  }

  private async cancelJob(job: string): Promise<void> {
    await new Jobs(this.services).cancel(job).catch((error) => {
      if (!(error instanceof NotFound)) throw error;
    });
  }
}

function runningJobs(record: BenchRecord | undefined): string[] {
  return record?.runs.flatMap(({ state, job }) => (state === 'running' && job ? [job] : [])) ?? [];
}
