import { availableParallelism } from 'node:os';
import type { Follower } from '../../shared/jobs/follow.ts';
import { checkOptions, type SolveOptions } from '../../shared/jobs/options.ts';
import type { Job, Result } from '../../shared/jobs/record.ts';
import type { Store } from '../../shared/jobs/store.ts';
import type { Instance } from '../../shared/problems/instance.ts';
import { kindNamed } from '../../shared/problems/registry.ts';
import { homeFolder, homeStore, LocalRuntime } from './runtime.ts';

export interface LocalFollower extends Follower {
  onStart?(record: Job): void;
}

/** Starts a job on this machine with `start`, and stays until it ends. */
export async function runLocally(
  workers: number,
  start: (runtime: LocalRuntime) => Promise<Job>,
  follower: LocalFollower,
  store: Store,
): Promise<Result> {
  const runtime = new LocalRuntime({ store, workers });
  try {
    const record = await start(runtime);
    follower.onStart?.(record);
    return await runtime.follow(record.id, follower);
  } finally {
    await runtime.close();
  }
}

/** The home store, for a solve that must give its plan even if the disk refuses it. */
export class ForgivingHome {
  /** Why something could not be stored. */
  fault?: string;
  readonly store = homeStore((cause) => {
    this.fault ??= `${homeFolder()}: ${cause}`;
  });
}

/** `instance` must have been checked. */
export function solveLocally(
  instance: Instance,
  raw: SolveOptions,
  follower: LocalFollower,
  { store, name }: { store: Store; name?: string },
): Promise<Result> {
  const options = checkOptions(kindNamed(instance.kind), { ...raw, workers: raw.workers ?? availableParallelism() });
  return runLocally(options.workers, ({ jobs }) => jobs.submit(instance, options, { name }), follower, store);
}
