import { type BenchmarkDesk, Benchmarks, type Start } from '../../shared/bench/benchmarks.ts';
import type { Suite } from '../../shared/bench/suite.ts';
import type { Benchmark } from '../../shared/bench/view.ts';
import type { Catalogue } from '../../shared/instances/catalogue.ts';
import { pause } from '../../shared/support/time.ts';
import { homeStore, LocalRuntime } from '../local/runtime.ts';
import { connect } from '../remote/connect.ts';
import type { Keep } from './suite-file.ts';

export interface Watcher {
  /** Aborting cancels the benchmark. */
  signal: AbortSignal;
  onProgress(benchmark: Benchmark): void;
}

/** Where a benchmark runs. */
export interface Venue {
  keep: Keep;
  plan(suite: Suite): Promise<Benchmark>;
  run(suite: Suite, plan: Benchmark, watcher: Watcher): Promise<Benchmark>;
}

async function follow(
  desk: BenchmarkDesk,
  started: Benchmark,
  watcher: Watcher,
  wait: () => Promise<void>,
): Promise<Benchmark> {
  let [benchmark, isCancelled] = [started, false];
  for (watcher.onProgress(benchmark); benchmark.state === 'running'; watcher.onProgress(benchmark)) {
    await wait();
    const mustCancel = watcher.signal.aborted && !isCancelled;
    benchmark = await (mustCancel ? desk.cancel(benchmark.id) : desk.status(benchmark.id));
    isCancelled ||= mustCancel;
  }
  return benchmark;
}

export function localVenue(catalogue: Catalogue, how: Start & { adopt?: boolean }): Venue {
  const store = homeStore();
  return {
    keep: (key, bytes) => store.put(key, bytes, 'absent'),
    plan: (suite) =>
      new Benchmarks({ store, catalogue, control: { send: async () => {} } }).start(suite, { ...how, dryRun: true }),
    async run(suite, { rows, concurrency }, watcher) {
      const left = rows.filter(({ state }) => state === 'missing' || state === 'running');
      const jobsAtOnce = Math.max(1, Math.min(concurrency, left.length));
      const workers = jobsAtOnce * Math.max(1, ...left.map(({ options }) => options.workers));
      const runtime = new LocalRuntime({ store, catalogue, workers, jobsAtOnce });
      let ended: Benchmark;
      try {
        const desk = new Benchmarks(runtime.services);
        // Each look works out every measure, and must not take the solvers' time.
        ended = await follow(desk, await desk.start(suite, how), watcher, () => runtime.wait(0.1 + rows.length / 1000));
      } finally {
        await runtime.close();
      }
      if (ended.state !== 'finished' || ended.counts.missing === 0) return ended;
      return (await import('./outside-runs.ts')).addOutsideRuns(ended, { store, catalogue }, watcher);
    },
  };
}

export function remoteVenue(url: string, { fresh = false }: Start): Venue {
  const client = connect(url);
  const desk: BenchmarkDesk = {
    start: (suite, { dryRun = false } = {}) =>
      client.call('POST', `/benchmarks?dryRun=${dryRun}&fresh=${fresh}`, suite),
    status: (id) => client.call('GET', `/benchmarks/${id}`),
    cancel: (id) => client.call('POST', `/benchmarks/${id}/cancel`),
  };
  return {
    keep: (key, bytes) => client.upload('instance.json', bytes, key),
    plan: (suite) => desk.start(suite, { dryRun: true }),
    async run(suite, _plan, watcher) {
      let looks = 0;
      return follow(desk, await desk.start(suite), watcher, () => pause(Math.min(3, 0.2 * 1.3 ** looks++)));
    },
  };
}
