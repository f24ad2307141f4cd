import { homedir } from 'node:os';
import { join } from 'node:path';
import { afterShift } from '../../shared/bench/hooks.ts';
import { type Follower, follow } from '../../shared/jobs/follow.ts';
import { Jobs } from '../../shared/jobs/jobs.ts';
import { orchestrate } from '../../shared/jobs/orchestrator.ts';
import type { Result } from '../../shared/jobs/record.ts';
import type { Sandbox } from '../../shared/jobs/sandbox.ts';
import type { ControlMessage, Services, TaskMessage, Timing } from '../../shared/jobs/services.ts';
import type { Store } from '../../shared/jobs/store.ts';
import { ThreadPool } from '../../shared/jobs/thread-pool.ts';
import { work } from '../../shared/jobs/worker.ts';
import { pause } from '../../shared/support/time.ts';
import { FolderStore } from './folder-store.ts';
import { LocalQueue } from './local-queue.ts';

export const localTiming: Timing = {
  shift: Infinity,
  lease: 3,
  heartbeat: 0.25,
  checkpoint: 2,
  // The folder store announces its writes, so polling is only a safety net.
  poll: 0.25,
  roundTrip: 0.004,
  // Nothing is lost on the way to a thread.
  patience: Infinity,
  grace: 0.7,
};

export function homeStore(home = process.env.LOTFAN_HOME || join(homedir(), '.lotfan')): Store {
  return new FolderStore(home);
}

export interface RuntimeSettings {
  store: Store;
  /** Threads that solve tasks. */
  workers: number;
  jobsAtOnce?: number;
  timing?: Partial<Timing>;
  /** Hears of errors that no job could record. Without it they end `follow`. */
  onError?(error: unknown): void;
  makeSandbox?(threads: number): Sandbox & { close(): Promise<void> };
}

function threadPool(threads: number): ThreadPool {
  return new ThreadPool(new URL('./thread.js', import.meta.url), threads);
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

  constructor({ store, workers, jobsAtOnce = 1, timing, makeSandbox = threadPool, onError }: RuntimeSettings) {
    onError ??= (error) => this.broken.abort(error);
    const [forMethods, forTasks] = [makeSandbox(jobsAtOnce), makeSandbox(workers)];
    this.sandboxes = [forMethods, forTasks];
    this.control = new LocalQueue(jobsAtOnce, (message) => this.runShift(message, services), onError);
    const services: Services = {
      store,
      timing: { ...localTiming, ...timing },
      sandbox: forMethods,
      control: this.control,
      tasks: new LocalQueue<TaskMessage>(
        workers,
        (message) => work(message, { ...services, sandbox: forTasks }),
        onError,
      ),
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
    while (!signal.aborted && (await orchestrate(job, services, signal)) === 'held')
      await pause(services.timing.heartbeat, signal);
    if (!signal.aborted) await afterShift(job, services);
  }
}
