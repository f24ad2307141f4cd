import { digest } from '../jobs/digest.ts';
import type { JobOptions } from '../jobs/options.ts';
import type { Upload } from '../jobs/record.ts';
import type { DeskServices } from '../jobs/services.ts';
import type { Tariff } from '../jobs/usage.ts';
import type { Size } from '../planning/kind.ts';
import type { Target } from './suite.ts';
import type { Benchmark, BenchmarkEntry, Outcome, Row } from './view.ts';

export type BenchServices = DeskServices & { tariff?: Tariff };

export const benchKeys = {
  record: (id: string) => `benchmarks/records/${id}.json`,
  index: 'benchmarks/index/',
  entry: (id: string) => `benchmarks/index/${id}.json`,
  running: 'benchmarks/running/',
  marker: (id: string) => `benchmarks/running/${id}`,
};

/** Where an instance comes from. `size` is a stored file's, so that a replaced file is likely to be run again. */
export type Origin =
  | { upload: Upload; bytes?: number }
  | { generate: string; size: Size; seed: number; variant?: string }
  | { error: string };

/** What is known of an instance's optimum. */
export interface Reference {
  value?: number;
  isOptimal?: boolean;
  /** No plan is better than this. */
  bound?: number;
}

export interface BenchInstance {
  name: string;
  origin: Origin;
  reference: Reference;
}

/** How the objective moved. */
export type Trace = [seconds: number, objective: number][];

/** One instance, method and seed. */
export interface BenchRun extends Pick<Row, 'method' | 'state' | 'job' | 'adopted' | 'error'> {
  /** A position in `instances`. */
  instance: number;
  options: JobOptions;
  /** The command of an outside solver. Such a run is no job: the command line makes it. */
  outside?: string;
  /** Equal for runs that would do the same work. */
  key: string;
  /** The part of the cost cap that is set aside for it while it runs. */
  allowance?: number;
  outcome?: Outcome & { trace: Trace };
}

export interface BenchRecord
  extends BenchmarkEntry,
    Pick<Benchmark, 'description' | 'perInstance' | 'concurrency' | 'maxDollars' | 'dollars' | 'platform' | 'notes'> {
  /** Part of the ids of the jobs of this start, so that none repeats an earlier start's. */
  salt: string;
  cancelRequested?: boolean;
  targets: { method: string; target: Target }[];
  instances: BenchInstance[];
  runs: BenchRun[];
}

export function benchmarkIdFor(name: string): string {
  return digest(name).slice(0, 16);
}

export function jobIdOf({ id, salt }: BenchRecord, run: number): string {
  return `bench-${id}-${salt}-${run}`;
}

/** Settings arrive as text from the command line and typed from JSON. Budgets that were not reached change nothing. */
export function optionsKey({
  method,
  settings,
  timeLimit,
  gap,
  workers,
  seed,
  fanOut,
  simulate,
  latencies,
  highs,
}: JobOptions): string {
  const pairs = Object.entries(settings).map(([name, value]) => `${name}=${value}`);
  return JSON.stringify([
    method,
    pairs.sort(),
    timeLimit,
    gap,
    workers,
    seed,
    fanOut,
    ...(highs ? [Object.entries(highs).map(String).sort()] : []),
    ...(simulate ? [latencies ?? 'cloud'] : []),
  ]);
}

/** Names an upload by its content. */
export function contentKey(instanceJson: Uint8Array): string {
  return `instances/${digest(instanceJson)}/instance.json`;
}
