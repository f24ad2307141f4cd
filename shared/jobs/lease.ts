import { randomUUID } from 'node:crypto';
import { now } from '../support/time.ts';
import { keys, update } from './objects.ts';
import { hasEnded, type JobRecord } from './record.ts';
import type { Store } from './store.ts';

/** The right to run a job. Every write through it is conditional on still holding it. */
export class Lease {
  private constructor(
    private readonly store: Store,
    private readonly seconds: number,
    /** As it was when the lease was taken. */
    readonly record: JobRecord,
  ) {}

  static async take(store: Store, job: string, seconds: number): Promise<Lease | 'held' | 'ended'> {
    let refusal: 'held' | 'ended' = 'ended';
    const record = await update<JobRecord>(store, keys.record(job), (current) => {
      refusal = current && !hasEnded(current) ? 'held' : 'ended';
      if (!current || hasEnded(current) || (current.lease && current.lease.until > now())) return undefined;
      return {
        ...current,
        state: 'running',
        shift: current.shift + 1,
        lease: { owner: randomUUID(), until: now() + seconds },
        crashes: current.lease ? current.crashes + 1 : 0,
      };
    });
    return record ? new Lease(store, seconds, record) : refusal;
  }

  /** Undefined if the lease has passed to another orchestrator. */
  renew(changes: Partial<JobRecord>, seconds = this.seconds): Promise<JobRecord | undefined> {
    const owner = this.record.lease?.owner ?? '';
    return this.write({ ...changes, lease: { owner, until: now() + seconds } });
  }

  release(changes: Partial<JobRecord>): Promise<JobRecord | undefined> {
    return this.write({ ...changes, lease: undefined });
  }

  private write(changes: Partial<JobRecord>): Promise<JobRecord | undefined> {
    return update<JobRecord>(this.store, keys.record(this.record.id), (current) =>
      current && current.lease?.owner === this.record.lease?.owner ? { ...current, ...changes } : undefined,
    );
  }
}
