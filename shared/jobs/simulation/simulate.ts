import type { Catalogue } from '../../instances/catalogue.ts';
import { loadHighs } from '../../model/highs.ts';
import { sum } from '../../support/arrays.ts';
import { now, onClock } from '../../support/time.ts';
import { MemoryStore } from '../memory-store.ts';
import { keys, load, update } from '../objects.ts';
import type { Port } from '../protocol.ts';
import type { JobRecord, Result } from '../record.ts';
import { type Store, wrapStore } from '../store.ts';
import { instanceSize } from '../stored-instance.ts';
import type { Latencies } from './network.ts';
import { VirtualClock } from './virtual-clock.ts';
import { VirtualPlatform } from './virtual-platform.ts';

export interface Simulation {
  job: string;
  /** Its record, its instance, and whatever earlier shifts have saved. */
  objects: [key: string, body: Uint8Array][];
  latencies: Latencies;
  /** The job is cancelled once its tasks have taken this long in all. */
  mostSolvingSeconds?: number;
}

export interface SimulationRequest extends Simulation {
  /** Is sent each object that the job saves. */
  port: Port<[key: string, body: Uint8Array], unknown>;
  /** Cancels the job. */
  stopFlag: Int32Array;
}

export interface SimulationReport {
  record: JobRecord;
  result: Result;
  workersUsed: number;
  /** What the orchestrator computed: in the method, and in sending and receiving. */
  ownSeconds: number;
  requestSeconds: number;
}

export async function simulateOnThread(
  catalogue: Catalogue,
  { port, stopFlag, ...simulation }: SimulationRequest,
): Promise<SimulationReport> {
  try {
    const onSave = (key: string, body: Uint8Array): void => port.postMessage([key, body]);
    return await simulate(catalogue, simulation, onSave, () => Atomics.load(stopFlag, 0) !== 0);
  } finally {
    port.close();
  }
}

/** Runs a job to its end on virtual workers. It takes over the thread's clock, so nothing else may run there. */
export async function simulate(
  catalogue: Catalogue,
  { job, objects, latencies, mostSolvingSeconds = Infinity }: Simulation,
  onSave: (key: string, body: Uint8Array) => void = () => {},
  isCancelled = (): boolean => false,
): Promise<SimulationReport> {
  const realStart = now();
  const memory = new MemoryStore();
  for (const [key, body] of objects) await memory.put(key, body);
  const change = (changes: Partial<JobRecord>): Promise<JobRecord | undefined> =>
    update<JobRecord>(memory, keys.record(job), (record) => record && { ...record, ...changes });
  const first = await change({ lease: undefined });
  if (!first) throw new Error(`there is no job "${job}" to simulate`);
  const { workers } = first.options;
  const instanceBytes = (await instanceSize(memory, job)) ?? 0;
  // Loading takes real time, which the virtual clock would not wait for.
  await Promise.all([loadHighs(), catalogue.named(first.kind)]);

  const clock = new VirtualClock(realStart);
  const platform = new VirtualPlatform(clock, latencies, reporting(memory, onSave), {
    workers,
    instanceBytes,
    catalogue,
  });
  const busySeconds = (): number => sum(platform.workers.map(({ thread }) => thread.core.busySeconds));
  const { orchestrator } = platform;
  const lookAtBudget = (): void => {
    const isSpent = busySeconds() + orchestrator.thread.core.busySeconds >= mostSolvingSeconds;
    if (isSpent || isCancelled()) void change({ cancelRequested: true });
    else clock.after(latencies.timing.heartbeat / 10, lookAtBudget);
  };
  try {
    await onClock(clock, () => {
      platform.startShift(job);
      lookAtBudget();
      return clock.run(() => platform.shifts === 0 || platform.error !== undefined);
    });
  } finally {
    platform.dispose();
  }

  const record = await load<JobRecord>(memory, keys.record(job));
  const result = await load<Result>(memory, keys.result(job));
  if (platform.error || !record || !result) throw platform.error ?? new Error('the simulated job left no result');
  result.details.simulation = { workers, busySeconds: busySeconds(), realSeconds: now() - realStart };
  return {
    record,
    result,
    workersUsed: platform.workers.length,
    ownSeconds: orchestrator.thread.core.busySeconds,
    requestSeconds: orchestrator.core.busySeconds,
  };
}

function reporting(store: Store, onSave: (key: string, body: Uint8Array) => void): Store {
  return {
    ...wrapStore(store, (call) => call()),
    async put(key, body, condition) {
      const isWritten = await store.put(key, body, condition);
      if (isWritten && !key.startsWith('scratch/')) onSave(key, body);
      return isWritten;
    },
  };
}
