import { now } from '../support/time.ts';
import { type Store, wrapStore } from './store.ts';

/** What a job has consumed. It misses what a killed function did after its last report. */
export interface Usage {
  /** The running time of orchestrators and workers together. */
  functionSeconds: number;
  gigabyteSeconds: number;
  invocations: number;
  storeReads: number;
  storeWrites: number;
  messages: number;
  /** An estimate at list prices; 0 on a laptop. */
  dollars: number;
}

/** A platform's memory sizes, and its prices in dollars. */
export interface Tariff {
  orchestratorGigabytes: number;
  workerGigabytes: number;
  perGigabyteSecond: number;
  perInvocation: number;
  perStoreRead: number;
  perStoreWrite: number;
  perMessage: number;
}

export function noUsage(): Usage {
  return {
    functionSeconds: 0,
    gigabyteSeconds: 0,
    invocations: 0,
    storeReads: 0,
    storeWrites: 0,
    messages: 0,
    dollars: 0,
  };
}

/** What one invocation has done so far. */
export type Effort = Pick<Usage, 'functionSeconds' | 'storeReads' | 'storeWrites'>;

/** Times one invocation, and counts its calls to the store. */
export class Meter {
  readonly store: Store;
  private readonly started = now();
  private readonly calls = { storeReads: 0, storeWrites: 0 };

  constructor(store: Store) {
    this.store = wrapStore(store, (call, access) => {
      // A listing is priced as a write, and deleting is free.
      if (access !== 'delete') this.calls[access === 'get' || access === 'size' ? 'storeReads' : 'storeWrites']++;
      return call();
    });
  }

  get effort(): Effort {
    return { functionSeconds: now() - this.started, ...this.calls };
  }
}

/** A job's usage: that of its earlier shifts, of this one, and of the workers that this one has heard from. */
export class Bill {
  /** It starts with the message that began the shift. */
  messages = 1;
  private readonly workers = { functionSeconds: 0, storeReads: 0, storeWrites: 0, invocations: 0 };

  constructor(
    private readonly before: Usage,
    private readonly meter: Meter,
    private readonly tariff?: Tariff,
  ) {}

  /** `earlier` is the last report on the same pack. One that is further on came from another worker. */
  hear(effort: Effort, earlier?: Effort): void {
    const counted = earlier && earlier.functionSeconds <= effort.functionSeconds ? earlier : undefined;
    if (!counted) this.workers.invocations++;
    for (const figure of ['functionSeconds', 'storeReads', 'storeWrites'] as const) {
      this.workers[figure] += Math.max(0, effort[figure] - (counted?.[figure] ?? 0));
    }
  }

  get usage(): Usage {
    const { workers, tariff, before, messages } = this;
    const own = this.meter.effort;
    const shift: Usage = {
      functionSeconds: own.functionSeconds + workers.functionSeconds,
      gigabyteSeconds: tariff
        ? own.functionSeconds * tariff.orchestratorGigabytes + workers.functionSeconds * tariff.workerGigabytes
        : 0,
      invocations: 1 + workers.invocations,
      storeReads: own.storeReads + workers.storeReads,
      storeWrites: own.storeWrites + workers.storeWrites,
      messages,
      dollars: 0,
    };
    if (tariff) shift.dollars = priceOf(shift, tariff);
    for (const figure of Object.keys(shift) as (keyof Usage)[]) shift[figure] += before[figure];
    return shift;
  }
}

export function priceOf(usage: Omit<Usage, 'functionSeconds' | 'dollars'>, tariff: Tariff): number {
  return (
    usage.gigabyteSeconds * tariff.perGigabyteSecond +
    usage.invocations * tariff.perInvocation +
    usage.storeReads * tariff.perStoreRead +
    usage.storeWrites * tariff.perStoreWrite +
    usage.messages * tariff.perMessage
  );
}
