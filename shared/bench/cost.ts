import type { JobOptions } from '../jobs/options.ts';
import type { Tariff } from '../jobs/usage.ts';
import { sum } from '../support/arrays.ts';
import type { BenchRecord } from './record.ts';
import type { Benchmark } from './view.ts';

/** For starting, reading the instance and saving the result. */
const overheadSeconds = 2;
/** Requests can cost as much again as the functions' time, when tasks are short. */
const requestMargin = 2;

/** What the functions of a run cost if every worker is busy until the time limit. */
function busyDollars({ timeLimit, workers }: JobOptions, tariff: Tariff | undefined): number {
  if (!tariff) return 0;
  const gigabytes = tariff.orchestratorGigabytes + workers * tariff.workerGigabytes;
  return (timeLimit + overheadSeconds) * gigabytes * tariff.perGigabyteSecond;
}

/** What is set aside for a run under a cost cap. It becomes the job's own budget, which is what makes the cap hold. */
export function allowanceFor(options: JobOptions, tariff: Tariff | undefined): number {
  return Math.min(options.maxDollars ?? Infinity, requestMargin * busyDollars(options, tariff));
}

export function estimate({ runs, concurrency }: BenchRecord, tariff: Tariff | undefined): Benchmark['estimate'] {
  const left = runs.filter(({ state }) => state === 'missing' || state === 'running').map(({ options }) => options);
  const limits = left.map(({ timeLimit }) => timeLimit);
  return {
    seconds: Math.max(sum(limits) / concurrency, ...limits),
    dollars: sum(left.map((options) => busyDollars(options, tariff))),
  };
}
