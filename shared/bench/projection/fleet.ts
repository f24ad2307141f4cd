import { lookDelay } from '../../jobs/pacing.ts';
import type { Timing } from '../../jobs/services.ts';
import { noUsage } from '../../jobs/usage.ts';
import { range } from '../../support/arrays.ts';
import { Random } from '../../support/random.ts';
import { type Clock, Pool } from './clock.ts';

/** What a platform adds to a task. Times are in seconds. */
export interface Latencies {
  timing: Pick<Timing, 'poll' | 'heartbeat' | 'roundTrip'>;
  /** The store announces results, so nobody polls for them. */
  isWatched?: boolean;
  /** From sending a message until a free worker has it. */
  pickUp: { median: number; percentile99: number };
  storeRead: number;
  storeWrite: number;
  /** Before a worker's first task, apart from reading the instance. */
  coldStart: number;
  /** So many workers take messages at first. While messages wait, more are added at this rate. */
  rampUp: { first: number; perSecond: number };
  /** The orchestrator makes its requests on one thread, which each keeps busy for this long. */
  requestSeconds: number;
  sendSecondsPerByte: number;
}

/** Of the standard normal distribution. */
const percentile99 = 2.326;

/** The queue, the workers and the store, as the orchestrator meets them. */
export class Fleet {
  /** The workers' time, and everybody's requests. */
  readonly usage = noUsage();
  /** How long the orchestrator's thread for requests was busy. */
  requestSeconds = 0;
  workersUsed = 0;
  private readonly random = new Random(1);
  private readonly workers: Pool<{ isWarm: boolean }>;
  private size: number;
  private isGrowing = false;
  private packsOut = 0;
  private requestsEnd = 0;

  constructor(
    private readonly clock: Clock,
    private readonly latencies: Latencies,
    private readonly mostWorkers: number,
    private readonly readingSeconds: number,
  ) {
    this.size = Math.min(mostWorkers, latencies.rampUp.first);
    this.workers = new Pool(range(this.size).map((): { isWarm: boolean } => ({ isWarm: false })));
  }

  /** From sending a pack until its result is in hand. */
  async trip(seconds: number, bytes: number): Promise<void> {
    const { clock, latencies } = this;
    this.packsOut++;
    this.usage.messages++;
    // Messages leave in batches of ten.
    await this.request(latencies.requestSeconds / 10 + bytes * latencies.sendSecondsPerByte);
    let isWritten = false;
    const written = this.work(seconds).then(() => {
      isWritten = true;
    });
    if (latencies.isWatched) await written;
    for (let [looks, lastReport] = [0, clock.now], isFound = isWritten; !isFound; looks++) {
      await clock.sleep(lookDelay(looks, this.packsOut, latencies.timing));
      isFound = await this.read(() => isWritten);
      if (isFound || clock.now - lastReport < latencies.timing.heartbeat) continue;
      lastReport = clock.now;
      await this.read(() => false);
    }
    this.packsOut--;
  }

  private async work(seconds: number): Promise<void> {
    const { storeRead, storeWrite, coldStart, timing } = this.latencies;
    await this.clock.sleep(this.pickUp());
    const done = this.workers.use(async (worker) => {
      const start = worker.isWarm ? 0 : coldStart + storeRead + this.readingSeconds;
      if (!worker.isWarm) this.workersUsed++;
      worker.isWarm = true;
      const [busy, reports] = [start + storeRead + seconds + storeWrite, Math.floor(seconds / timing.heartbeat)];
      this.usage.functionSeconds += busy;
      this.usage.invocations++;
      this.usage.storeReads += 2 + reports;
      this.usage.storeWrites += 1 + reports;
      await this.clock.sleep(busy);
    });
    if (!this.isGrowing) void this.grow();
    await done;
  }

  private async grow(): Promise<void> {
    this.isGrowing = true;
    while (this.workers.isShort && this.size < this.mostWorkers) {
      await this.clock.sleep(1 / this.latencies.rampUp.perSecond);
      this.size++;
      this.workers.add({ isWarm: false });
    }
    this.isGrowing = false;
  }

  /** Log-normal, through the two published percentiles. */
  private pickUp(): number {
    const { median, percentile99: high } = this.latencies.pickUp;
    const normal = Math.sqrt(-2 * Math.log(1 - this.random.next())) * Math.cos(2 * Math.PI * this.random.next());
    return median * (high / median) ** (normal / percentile99);
  }

  /** Gives what the store held when the request left. */
  private async read(isThere: () => boolean): Promise<boolean> {
    this.usage.storeReads++;
    await this.request(this.latencies.requestSeconds);
    const answer = isThere();
    await this.clock.sleep(this.latencies.storeRead);
    return answer;
  }

  private request(seconds: number): Promise<void> {
    this.requestSeconds += seconds;
    this.requestsEnd = Math.max(this.requestsEnd, this.clock.now) + seconds;
    return this.clock.sleep(this.requestsEnd - this.clock.now);
  }
}
