import type { Failure } from '../support/errors.ts';
import { now, pause } from '../support/time.ts';
import { digest } from './digest.ts';
import { keys, load } from './objects.ts';
import { lookDelay } from './pacing.ts';
import type { Pack, PackOutput, PackProgress, PackResult } from './pack.ts';
import type { JobData } from './protocol.ts';
import type { JobRecord } from './record.ts';
import { insist, Outage } from './retry.ts';
import type { Services, TaskMessage } from './services.ts';
import { StandIn, type Trip } from './stand-in.ts';
import type { Standing } from './standing.ts';
import type { Bill } from './usage.ts';

const attemptsPerPack = 3;
/** Recent results stay in the store, so that a repeated message finds its work done. */
const resultsKept = 200;

/** A look or a message that an outage swallows is made up for by a later one. */
function passOverOutage(error: unknown): undefined {
  if (!(error instanceof Outage)) throw error;
  return undefined;
}

/** Takes packs to the workers through the queue, and fetches their results from the store. */
export class Courier {
  private closed = false;
  private readonly trips = new Set<Trip>();
  private readonly underWay = new Map<string, Promise<PackResult | undefined>>();
  private outbox: { messages: TaskMessage[]; sent: Promise<void> } | undefined;
  private readonly collected = new Set<string>();
  private readonly standIn: StandIn;

  constructor(
    private readonly services: Services,
    private readonly client: { record: JobRecord; job: JobData; bill: Bill },
    private readonly hear: (standing: Standing, source: string) => void,
  ) {
    this.standIn = new StandIn(services, client.job, this.trips, hear);
  }

  /** Undefined if the courier was closed first. */
  async deliver(pack: Pack): Promise<PackOutput | { failure: Failure } | undefined> {
    for (let attempt = 1; !this.closed; attempt++) {
      const id = digest(`${this.client.record.shift} ${attempt} ${pack.task} ${pack.deadline}`, pack.inputs);
      const trip = this.underWay.get(id) ?? this.travel({ id, pack, lastSign: now() });
      this.underWay.set(id, trip);
      const result = await trip.finally(() => this.underWay.delete(id));
      if (!result) break;
      if (!('failure' in result)) return { outputs: result.outputs, seconds: result.seconds };
      const { message, badInput } = result.failure;
      if (badInput || now() > pack.deadline) return { failure: result.failure };
      if (attempt === attemptsPerPack)
        return { failure: { message: `task ${pack.task} failed ${attempt} times: ${message}`, badInput } };
    }
    return undefined;
  }

  /** Takes a last look at what the workers have found. They stop once they see that the shift is over. */
  async close(): Promise<void> {
    this.closed = true;
    for (const trip of this.trips) trip.wake?.();
    await Promise.allSettled(this.underWay.values());
    await this.standIn.idle();
  }

  private async travel(trip: Trip): Promise<PackResult | undefined> {
    this.trips.add(trip);
    try {
      this.standIn.lookForWork();
      return await this.waitFor(trip, this.standIn.isOn(trip) ? undefined : this.send(trip));
    } finally {
      this.trips.delete(trip);
      this.standIn.drop(trip);
    }
  }

  /** `sent` is undefined for a pack that went straight to the stand-in. */
  private async waitFor(trip: Trip, sent: Promise<void> | undefined): Promise<PackResult | undefined> {
    const { timing } = this.services;
    let [lastLook, lastSent, patience] = [now(), now(), timing.patience];
    for (let looks = 0; ; looks++) {
      await Promise.all([sent, this.sleep(trip, lookDelay(looks, this.trips.size, timing))]);
      const result = trip.result ?? (sent && (await this.lookForResult(trip)));
      if (result) return result;
      if (sent && (this.closed || now() - lastLook >= timing.heartbeat)) {
        lastLook = now();
        await this.lookForProgress(trip);
      }
      if (this.closed) return undefined;
      this.standIn.lookForWork();
      if (!this.standIn.isOn(trip) && !trip.result && now() - Math.max(lastSent, trip.lastSign) > patience) {
        await this.send(trip);
        [lastSent, patience] = [now(), 1.5 * patience];
      }
    }
  }

  private async lookForResult(trip: Trip): Promise<PackResult | undefined> {
    const key = keys.packResult(this.client.record.id, trip.id);
    const result = await load<PackResult>(this.services.store, key).catch(passOverOutage);
    if (!result) return undefined;
    this.hearWorker(trip, result);
    await this.forgetOldResults(trip.id).catch(passOverOutage);
    return result;
  }

  private async lookForProgress(trip: Trip): Promise<void> {
    const key = keys.packProgress(this.client.record.id, trip.id);
    const progress = await load<PackProgress>(this.services.store, key).catch(passOverOutage);
    if (!progress || progress.at === trip.report?.at) return;
    // Two copies of a pack report under one key. Only the older is billed, or each would be billed again and again.
    const isBehind = progress.effort.functionSeconds < (trip.report?.effort.functionSeconds ?? 0);
    const effort = isBehind && trip.report ? trip.report.effort : progress.effort;
    this.hearWorker(trip, { standing: progress.standing, effort });
    Object.assign(trip, { lastSign: now(), report: { at: progress.at, effort } });
  }

  private hearWorker(trip: Trip, { standing, effort }: Pick<PackResult, 'standing' | 'effort'>): void {
    this.standIn.workersAreAway = false;
    if (effort) this.client.bill.hear(effort, trip.report?.effort);
    this.hear(standing, trip.pack.source);
  }

  /** Packs that leave in the same moment go as one batch. */
  private send({ id, pack }: Trip): Promise<void> {
    const { tasks, timing } = this.services;
    const { record, bill } = this.client;
    if (!this.outbox) {
      const messages: TaskMessage[] = [];
      const sent = new Promise(setImmediate).then(() => {
        this.outbox = undefined;
        return insist(() => tasks.send(messages), timing).catch(passOverOutage);
      });
      this.outbox = { messages, sent };
    }
    bill.messages++;
    this.outbox.messages.push({ job: record.id, shift: record.shift, id, pack });
    return this.outbox.sent;
  }

  private async sleep(trip: Trip, seconds: number): Promise<void> {
    if (this.closed || trip.result) return;
    const sleeper = new AbortController();
    trip.wake = () => sleeper.abort();
    const unwatch = this.services.store.watch?.(keys.packResult(this.client.record.id, trip.id), trip.wake);
    await pause(seconds, sleeper.signal);
    unwatch?.();
  }

  private async forgetOldResults(latest: string): Promise<void> {
    this.collected.add(latest);
    if (this.collected.size < 2 * resultsKept) return;
    const job = this.client.record.id;
    const old = [...this.collected].slice(0, resultsKept);
    for (const id of old) this.collected.delete(id);
    await this.services.store.delete(old.flatMap((id) => [keys.packResult(job, id), keys.packProgress(job, id)]));
  }
}
