import { homedir } from 'node:os';
import { join } from 'node:path';
import { afterShift } from '../../shared/bench/hooks.ts';
import type { Catalogue } from '../../shared/instances/catalogue.ts';
import { type Follower, follow } from '../../shared/jobs/follow.ts';
import { Jobs } from '../../shared/jobs/jobs.ts';
import { keys, load } from '../../shared/jobs/objects.ts';
import { orchestrate } from '../../shared/jobs/orchestrator.ts';
import type { JobRecord, Result } from '../../shared/jobs/record.ts';
import type { ControlMessage, Services, Timing } from '../../shared/jobs/services.ts';
import { orchestrateSimulated } from '../../shared/jobs/simulation/simulated-job.ts';
import { threadSimulator } from '../../shared/jobs/simulation/thread-simulator.ts';
import type { Store } from '../../shared/jobs/store.ts';
import { type ThreadCode, ThreadPool } from '../../shared/jobs/thread-pool.ts';
import { pause } from '../../shared/support/time.ts';
import { takeEarlyThread, threadEntry } from './early-thread.ts';
import { FolderStore } from './folder-store.ts';
import { latenciesFor, localTiming } from './latencies.ts';
import { type ClosableSandbox, LocalFleet } from './local-fleet.ts';
import { LocalQueue } from './local-queue.ts';
import { OverlayStore } from './overlay-store.ts';

export function threadCodeFor({ plugins }: Catalogue, likelyKind?: string): ThreadCode {
  return { entry: threadEntry, plugins, likelyKind };
}

export function homeFolder(): string {
  return process.env.LOTFAN_HOME || join(homedir(), '.lotfan');
}

/** With `onDiskFault`, what the disk refuses is kept in memory. */
export function homeStore(onDiskFault?: (cause: string) => void): Store {
  return new OverlayStore(new FolderStore(homeFolder()), onDiskFault);
}

export interface RuntimeSettings {
  store: Store;
  catalogue: Catalogue;
  likelyKind?: string;
  /** Threads that solve tasks. */
  workers: number;
  jobsAtOnce?: number;
  timing?: Partial<Timing>;
  /** Hears of errors that no job could record. Without it they end `follow`. */
  onError?(error: unknown): void;
  makeSandbox?(threads: number): ClosableSandbox;
}

/** The orchestrator and the workers in one process. */
export class LocalRuntime {
  readonly jobs: Jobs;
  readonly services: Services;
  private readonly control: LocalQueue<ControlMessage>;
  private readonly sandboxes: { close(): Promise<void> }[];
  private readonly closing = new AbortController();
  /** Aborts with an error that no job could record, such as a full disk. */
  private readonly broken = new AbortController();

  constructor({ store, catalogue, likelyKind, workers, jobsAtOnce = 1, timing, ...hooks }: RuntimeSettings) {
    const {
      onError = (error) => this.broken.abort(error),
      makeSandbox = (threads) => takeEarlyThread() ?? new ThreadPool(threadCodeFor(catalogue, likelyKind), threads),
    } = hooks;
    const platform = { store, timing: { ...localTiming, ...timing } };
    const sandbox = makeSandbox(jobsAtOnce);
    const fleet = new LocalFleet(workers, jobsAtOnce, platform, () => makeSandbox(1), onError);
    this.sandboxes = [sandbox, fleet];
    this.control = new LocalQueue(jobsAtOnce, (message) => this.runShift(message, services), onError);
    const services: Services = {
      ...platform,
      catalogue,
      sandbox,
      fleet,
      channel: fleet.channel,
      control: this.control,
    };
    this.services = services;
    this.jobs = new Jobs(services);
  }

  follow(job: string, follower: Follower = {}): Promise<Result> {
    return follow(this.jobs, job, follower, () => this.wait(0.02));
  }

  /** Throws if the runtime has broken down in the meantime. */
  async wait(seconds: number): Promise<void> {
    await pause(seconds);
    this.broken.signal.throwIfAborted();
  }

  /** A job that is still running is saved, and left queued. */
  async close(): Promise<void> {
    this.closing.abort();
    await this.control.drain();
    await Promise.all(this.sandboxes.map((sandbox) => sandbox.close()));
  }

  /** A lease that a killed process left behind lapses in a moment. */
  private async runShift({ job }: ControlMessage, services: Services): Promise<void> {
    const { signal } = this.closing;
    const { options } = (await load<JobRecord>(services.store, keys.record(job), () => {})) ?? {};
    const simulator = threadSimulator(threadCodeFor(services.catalogue));
    const attend = (): Promise<'done' | 'held'> =>
      options?.simulate
        ? orchestrateSimulated(job, services, { simulator, latencies: latenciesFor(options) }, signal)
        : orchestrate(job, services, signal);
    while (!signal.aborted && (await attend()) === 'held') await pause(services.timing.heartbeat, signal);
    if (!signal.aborted) await afterShift(job, services);
  }
}
