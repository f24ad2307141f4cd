import { Random } from '../../support/random.ts';
import { decode, encode } from '../codec.ts';
import { MemoryQueue } from '../memory-queue.ts';
import type { PolledQueue, Timing } from '../services.ts';
import type { Store } from '../store.ts';
import type { Tariff } from '../usage.ts';
import type { VirtualClock } from './virtual-clock.ts';

/** What a simulation takes a platform to be like. Times are in seconds. */
export interface Latencies {
  timing: Timing;
  tariff?: Tariff;
  /** From sending a message until a waiting reader has it. */
  pickUp: { median: number; percentile99: number };
  storeRead: number;
  storeWrite: number;
  /** Before a new worker runs, apart from reading the instance. */
  coldStart: number;
  /** Before the method's thread runs. */
  threadStart: number;
  /** How many new workers can start each second: by invitation, and by the trigger. */
  rampUp: { invited: number; triggered: number };
  /** The caller's own processor time. Where bytes cost none, messages are not encoded either. */
  requestSeconds: number;
  secondsPerByte: number;
  hasSpareThread: boolean;
}

/** Of the standard normal distribution. */
const percentile99 = 2.326;
const messagesPerRequest = 10;

/** The store and the queues, as their callers meet them. */
export class Network {
  private readonly random = new Random(1);

  constructor(
    private readonly clock: VirtualClock,
    private readonly latencies: Latencies,
  ) {}

  /** Log-normal, through the two published percentiles. */
  pickUp(): number {
    const { median, percentile99: high } = this.latencies.pickUp;
    const normal = Math.sqrt(-2 * Math.log(1 - this.random.next())) * Math.cos(2 * Math.PI * this.random.next());
    return median * (high / median) ** (normal / percentile99);
  }

  chargeRequest(bytes = 0, requests = 1): void {
    this.clock.charge(requests * this.latencies.requestSeconds + bytes * this.latencies.secondsPerByte);
  }

  store(objects: Store): Store {
    const { storeRead, storeWrite } = this.latencies;
    const call = <Value>(seconds: number, action: () => Promise<Value>, bytes = 0): Promise<Value> => {
      this.chargeRequest(bytes);
      return this.clock.request(seconds / 2, action, seconds / 2);
    };
    return {
      get: async (key) => {
        const stored = await call(storeRead, () => objects.get(key));
        this.chargeRequest(stored?.body.length, 0);
        return stored;
      },
      size: (key) => call(storeRead, () => objects.size(key)),
      list: (prefix, page) => call(storeRead, () => objects.list(prefix, page)),
      put: (key, body, condition) => call(storeWrite, () => objects.put(key, body, condition), body.length),
      delete: (keys) => call(storeWrite, () => objects.delete(keys)),
    };
  }

  /** Each message takes its own time to be picked up. A reader that finds one waiting needs a request's time for it. */
  queue<Message>(): PolledQueue<Message> {
    const { clock, latencies } = this;
    const isEncoded = latencies.secondsPerByte > 0;
    const visible = new MemoryQueue<Message | string>();
    const sizeOf = (bodies: (Message | string)[]): number =>
      bodies.reduce((bytes, body) => bytes + (typeof body === 'string' ? body.length : 0), 0);
    const halfRequest = latencies.pickUp.median / 2;
    return {
      send: (messages) => {
        const bodies = isEncoded ? messages.map(encode) : messages;
        for (let first = 0; first < bodies.length; first += messagesPerRequest) {
          const batch = bodies.slice(first, first + messagesPerRequest);
          this.chargeRequest(sizeOf(batch));
          for (const body of batch) clock.schedule(undefined, this.pickUp(), () => void visible.send([body]));
        }
        return clock.request(halfRequest, () => {}, halfRequest);
      },
      receive: async (most, seconds, signal) => {
        this.chargeRequest();
        const gaveUp = new AbortController();
        const giveUp = (): void => void clock.schedule(undefined, 0, () => gaveUp.abort());
        if (signal.aborted) return [];
        signal.addEventListener('abort', giveUp);
        const bodies = await clock.request(2 * halfRequest, () => visible.receive(most, seconds, gaveUp.signal), 0);
        signal.removeEventListener('abort', giveUp);
        // Deleting them takes one more request, which a reader of many shares among ten.
        this.chargeRequest(sizeOf(bodies), bodies.length / most);
        return bodies.map((body) => (typeof body === 'string' ? decode<Message>(body) : body));
      },
    };
  }
}
