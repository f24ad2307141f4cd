import { sum } from '../support/arrays.ts';
import { now } from '../support/time.ts';
import { type Store, wrapStore } from './store.ts';

/** What a job has consumed. It misses what a killed orchestrator and its workers did after its last heartbeat. */
export interface Usage {
  /** The running time of orchestrators and workers together, whether they solve, start or wait. */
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
export interface Effort extends Pick<Usage, 'functionSeconds' | 'storeReads' | 'storeWrites' | 'messages'> {
  solves: number;
}

export function noEffort(): Effort {
  return { functionSeconds: 0, storeReads: 0, storeWrites: 0, messages: 0, solves: 0 };
}

/** Times one invocation, and counts its requests. */
export class Meter {
  readonly store: Store;
  messages = 0;
  solves = 0;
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
    return { functionSeconds: now() - this.started, ...this.calls, messages: this.messages, solves: this.solves };
  }
}

/** A worker is paid for from its start to its end, so a duplicate or an unfinished solve counts like any other. */
export interface WorkerAccount {
  started: number;
  ended?: number;
  /** As last reported. */
  effort: Effort;
}

/** A job's usage: that of its earlier shifts, of this one, and of this one's workers. */
export class Bill {
  readonly workers: WorkerAccount[] = [];

  constructor(
    private readonly before: Usage,
    readonly meter: Meter,
    private readonly tariff?: Tariff,
  ) {}

  get usage(): Usage {
    const { workers, tariff, before } = this;
    const own = this.meter.effort;
    const total = (figure: keyof Effort): number => own[figure] + sum(workers.map(({ effort }) => effort[figure]));
    const workerSeconds = sum(workers.map(({ started, ended = now() }) => Math.max(0, ended - started)));
    const shift: Usage = {
      functionSeconds: own.functionSeconds + workerSeconds,
      gigabyteSeconds: tariff
        ? own.functionSeconds * tariff.orchestratorGigabytes + workerSeconds * tariff.workerGigabytes
        : 0,
      invocations: 1 + workers.length,
      storeReads: total('storeReads'),
      storeWrites: total('storeWrites'),
      // One more began the shift.
      messages: total('messages') + 1,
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
