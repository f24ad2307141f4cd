import { cloudLatencies, tariffFor } from '../../functions/aws/figures.ts';
import { checkSettings } from '../../infra/settings.ts';
import { markdownTable } from '../../shared/bench/markdown.ts';
import type { Latencies } from '../../shared/bench/projection/fleet.ts';
import { type Recording, replay } from '../../shared/bench/projection/replay.ts';
import { formatDollars, plural } from '../../shared/bench/tables.ts';
import { Jobs } from '../../shared/jobs/jobs.ts';
import type { JobRecord } from '../../shared/jobs/record.ts';
import { loadTimeline } from '../../shared/jobs/timeline.ts';
import { priceOf } from '../../shared/jobs/usage.ts';
import { InputError } from '../../shared/support/errors.ts';
import { homeStore, localTiming } from '../local/runtime.ts';

export interface ProjectFlags {
  workers: number[];
  pieces?: number;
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

const localLatencies: Latencies = {
  timing: localTiming,
  isWatched: true,
  pickUp: { median: 0.001, percentile99: 0.001 },
  rampUp: { first: Infinity, perSecond: 0 },
  storeRead: 0.0005,
  storeWrite: 0.0005,
  coldStart: 0,
  requestSeconds: 0,
  sendSecondsPerByte: 1e-8,
};

export async function project(id: string, { workers, pieces, warm, check = [], json }: ProjectFlags): Promise<void> {
  const store = homeStore();
  const jobs = new Jobs({ store, control: { send: async () => {} } });
  const [job, rounds] = [await jobs.status(id), await loadTimeline(store, id)];
  if (job.state !== 'finished' || rounds.length === 0) {
    throw new InputError(`job ${id} has no timings to replay; it must have finished, and have run some tasks`);
  }
  const recording = { rounds, seconds: job.seconds, mayRunInPlace: job.options.fanOut === 'auto', pieces };
  const latencies = warm ? { ...cloudLatencies, coldStart: 0, rampUp: localLatencies.rampUp } : cloudLatencies;
  const others = await Promise.all(check.map((other) => jobs.status(other)));
  const projections = await Promise.all(workers.map((count) => projectOn(count, recording, latencies)));
  const checks = await Promise.all([job, ...others].map((real) => checkAgainst(real, job, recording)));
  console.log(
    json ? JSON.stringify({ formatVersion: 1, job: id, projections, checks }) : describe(job, projections, checks),
  );
}

async function projectOn(workers: number, recording: Recording, latencies: Latencies): Promise<Projection> {
  const { orchestratorMemory, workerMemory } = checkSettings({});
  const tariff = tariffFor({ orchestrator: orchestratorMemory, worker: workerMemory });
  const { usage, ...times } = await replay(recording, workers, latencies);
  const gigabyteSeconds = times.seconds * tariff.orchestratorGigabytes + usage.functionSeconds * tariff.workerGigabytes;
  const dollars = priceOf({ ...usage, gigabyteSeconds }, tariff);
  return { workers, ...times, packs: usage.messages, storeReads: usage.storeReads, dollars };
}

/** Jobs that both ran to their time limits did different amounts of work, so the time is scaled to as many tasks. */
async function checkAgainst(real: JobRecord, recorded: JobRecord, recording: Recording): Promise<Check> {
  const isOpenEnded = [real, recorded].every(({ seconds, options }) => seconds >= 0.99 * options.timeLimit);
  const scale = isOpenEnded ? recorded.stats.tasks / Math.max(1, real.stats.tasks) : 1;
  const { workers } = real.options;
  const { seconds } = await replay(recording, workers, localLatencies);
  return { job: real.id, workers, real: real.seconds * scale, replayed: seconds };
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
    header: ['Job', 'Workers', 'Real (s)', 'Replayed (s)', 'Error'],
    rows: checks.map(({ job, workers, real, replayed }) => [
      ...[job, String(workers), real.toFixed(2), replayed.toFixed(2)],
      `${Math.round(100 * (replayed / real - 1))}%`,
    ]),
  });
  return [
    `A projection, not a measurement: the ${plural(stats.tasks, 'task')} of ${name} by ${options.method}, replayed as on Lambda.`,
    projected,
    "The same replay with this machine's latencies, against real runs:",
    checked,
    ...(options.workers === 1 ? ['With one worker, no tasks are seen to run side by side. Record with two.'] : []),
  ].join('\n\n');
}
