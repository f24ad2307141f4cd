import { markdownTable } from '../../shared/bench/markdown.ts';
import { formatDollars, plural } from '../../shared/bench/tables.ts';
import type { Catalogue } from '../../shared/instances/catalogue.ts';
import type { Instance } from '../../shared/instances/instance.ts';
import { Jobs } from '../../shared/jobs/jobs.ts';
import { MemoryStore } from '../../shared/jobs/memory-store.ts';
import type { JobOptions } from '../../shared/jobs/options.ts';
import type { JobRecord } from '../../shared/jobs/record.ts';
import type { Simulation, SimulationReport } from '../../shared/jobs/simulation/simulate.ts';
import { threadSimulator } from '../../shared/jobs/simulation/thread-simulator.ts';
import type { FanOut } from '../../shared/jobs/workers/figures.ts';
import { InputError } from '../../shared/support/errors.ts';
import { catalogueWith, type PluginFlag } from '../catalogue.ts';
import { latenciesFor } from '../local/latencies.ts';
import { homeStore, threadCodeFor } from '../local/runtime.ts';

export interface ProjectFlags extends PluginFlag {
  workers: number[];
  warm?: boolean;
  check?: string[];
  json?: boolean;
}

interface Projection {
  workers: number;
  seconds: number;
  workersUsed: number;
  ownSeconds: number;
  requestSeconds: number;
  packs: number;
  storeReads: number;
  dollars: number;
}

interface Check {
  job: string;
  workers: number;
  real: number;
  replayed: number;
}

const unheard = { send: async (): Promise<void> => {} };

export async function project(id: string, { workers, warm, check = [], json, plugin }: ProjectFlags): Promise<void> {
  const catalogue = await catalogueWith(plugin);
  const jobs = new Jobs({ store: homeStore(), catalogue, control: unheard });
  const [job, instance] = [await jobs.status(id), await jobs.instance(id)];
  if (job.state !== 'finished' || job.stats.tasks === 0 || !instance) {
    throw new InputError(`job ${id} has nothing to project; it must have finished, and have run some tasks`);
  }
  const others = await Promise.all(check.map((other) => jobs.status(other)));
  const projections: Projection[] = [];
  const checks: Check[] = [];
  // One at a time, since each measures its tasks.
  for (const count of workers) {
    const { result, record, ...times } = await again(catalogue, job, instance, {
      workers: count,
      latencies: warm ? 'warm' : 'cloud',
    });
    const { seconds, usage, details } = result;
    const packs = (details.fanOut as FanOut | undefined)?.packs ?? 0;
    projections.push({
      workers: count,
      seconds,
      ...times,
      packs,
      storeReads: usage.storeReads,
      dollars: usage.dollars,
    });
  }
  for (const real of [job, ...others]) {
    const { result } = await again(catalogue, real, instance, { workers: real.options.workers, latencies: 'local' });
    checks.push({ job: real.id, workers: real.options.workers, real: real.seconds, replayed: result.seconds });
  }
  console.log(
    json ? JSON.stringify({ formatVersion: 1, job: id, projections, checks }) : describe(job, projections, checks),
  );
}

/** A job that ran to its time limit would do so on any workers. It is simulated until it has computed as much. */
async function again(
  catalogue: Catalogue,
  job: JobRecord,
  instance: Instance,
  changes: Partial<JobOptions>,
): Promise<SimulationReport> {
  const store = new MemoryStore();
  const options = { ...job.options, ...changes, simulate: true };
  const { id } = await new Jobs({ store, catalogue, control: unheard }).submit(instance, options);
  const objects: Simulation['objects'] = [...store.objects].map(([key, { body }]) => [key, body]);
  const isOpenEnded = job.seconds >= 0.99 * options.timeLimit;
  const { workerSeconds = 0, inPlaceSeconds = 0, masterSeconds = 0 } = job.stats;
  const mostSolvingSeconds = isOpenEnded ? workerSeconds + inPlaceSeconds + masterSeconds : Infinity;
  return threadSimulator(threadCodeFor(catalogue))({
    job: id,
    objects,
    latencies: latenciesFor(options),
    mostSolvingSeconds,
  });
}

function describe({ name, options, stats }: JobRecord, projections: Projection[], checks: Check[]): string {
  const projected = markdownTable({
    header: ['Workers', 'Used', 'Time (s)', 'Master and in place (s)', 'Requests (s)', 'Packs', 'Reads', 'Cost'],
    rows: projections.map((row) => [
      ...[row.workers, row.workersUsed].map(String),
      ...[row.seconds, row.ownSeconds, row.requestSeconds].map((seconds) => seconds.toFixed(1)),
      ...[row.packs, row.storeReads].map(String),
      formatDollars(row.dollars),
    ]),
  });
  const checked = markdownTable({
    header: ['Job', 'Workers', 'Real (s)', 'Simulated (s)', 'Error'],
    rows: checks.map(({ job, workers, real, replayed }) => [
      ...[job, String(workers), real.toFixed(2), replayed.toFixed(2)],
      `${Math.round(100 * (replayed / real - 1))}%`,
    ]),
  });
  return [
    `A projection, not a measurement: the ${plural(stats.tasks, 'task')} of ${name} by ${options.method}, simulated as on Lambda.`,
    projected,
    "The same simulation with this machine's latencies, against real runs:",
    checked,
  ].join('\n\n');
}
