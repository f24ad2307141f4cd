import { availableParallelism } from 'node:os';
import type { Catalogue } from '../../shared/instances/catalogue.ts';
import type { Instance } from '../../shared/instances/instance.ts';
import type { Follower } from '../../shared/jobs/follow.ts';
import { checkOptions, type SolveOptions } from '../../shared/jobs/options.ts';
import type { Job, Result } from '../../shared/jobs/record.ts';
import type { Store } from '../../shared/jobs/store.ts';
import { homeFolder, homeStore, LocalRuntime, type RuntimeSettings } from './runtime.ts';

export interface LocalFollower extends Follower {
  onStart?(record: Job): void;
}

/** Starts a job on this machine with `start`, and stays until it ends. */
export async function runLocally(
  settings: RuntimeSettings,
  start: (runtime: LocalRuntime) => Promise<Job>,
  follower: LocalFollower,
): Promise<Result> {
  const runtime = new LocalRuntime(settings);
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
export async function solveLocally(
  instance: Instance,
  { start, freeze, ...raw }: SolveOptions,
  follower: LocalFollower,
  { store, catalogue, name }: { store: Store; catalogue: Catalogue; name?: string },
): Promise<Result> {
  const options = checkOptions(await catalogue.named(instance.kind), {
    ...raw,
    workers: raw.workers ?? availableParallelism(),
  });
  const settings = { store, catalogue, likelyKind: instance.kind, workers: options.workers };
  return runLocally(settings, ({ jobs }) => jobs.submit(instance, { ...options, start, freeze }, { name }), follower);
}
