import { randomUUID } from 'node:crypto';
import { now } from '../support/time.ts';
import { keys, update } from './objects.ts';
import { hasEnded, type JobRecord } from './record.ts';
import type { Store } from './store.ts';

/** The right to run a job. Every write through it is conditional on still holding it. */
export class Lease {
  private until: number;

  private constructor(
    private readonly store: Store,
    private readonly seconds: number,
    private readonly owner: string,
    /** As it was when the lease was taken. */
    readonly record: JobRecord,
  ) {
    this.until = record.lease?.until ?? 0;
  }

  static async take(store: Store, job: string, seconds: number): Promise<Lease | 'held' | 'ended'> {
    const owner = randomUUID();
    let refusal: 'held' | 'ended' = 'ended';
    const record = await update<JobRecord>(store, keys.record(job), (current) => {
      // The write may have landed although the store said that it had not.
      if (current?.lease?.owner === owner) return current;
      refusal = current && !hasEnded(current) ? 'held' : 'ended';
      if (!current || hasEnded(current) || (current.lease && current.lease.until > now())) return undefined;
      return {
        ...current,
        state: 'running',
        shift: current.shift + 1,
        lease: { owner, until: now() + seconds },
        crashes: current.crashes + (current.lease ? 1 : 0),
      };
    });
    return record ? new Lease(store, seconds, owner, record) : refusal;
  }

  get hasLapsed(): boolean {
    return now() > this.until;
  }

  /** Undefined if the lease has passed to another orchestrator. */
  async renew(changes: Partial<JobRecord>, seconds = this.seconds): Promise<JobRecord | undefined> {
    const lease = { owner: this.owner, until: now() + seconds };
    const record = await this.write({ ...changes, lease });
    this.until = record ? lease.until : 0;
    return record;
  }

  /** `provided` sees the record as it is at the moment of writing. */
  release(changes: Partial<JobRecord>, provided?: (current: JobRecord) => boolean): Promise<JobRecord | undefined> {
    return this.write({ ...changes, lease: undefined }, provided);
  }

  private write(changes: Partial<JobRecord>, provided = (_: JobRecord) => true): Promise<JobRecord | undefined> {
    return update<JobRecord>(this.store, keys.record(this.record.id), (current) =>
      current?.lease?.owner === this.owner && provided(current) ? { ...current, ...changes } : undefined,
    );
  }
}
