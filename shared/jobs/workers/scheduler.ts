import { range, sum } from '../../support/arrays.ts';
import { inParallel } from '../../support/parallel.ts';
import { now, pause, repeat, soon } from '../../support/time.ts';
import { digest } from '../digest.ts';
import type { Ledger } from '../ledger.ts';
import { keys, load } from '../objects.ts';
import type { Pack, PackAnswer, PackResult } from '../pack.ts';
import type { JobData } from '../protocol.ts';
import type { JobRecord } from '../record.ts';
import type { Services } from '../services.ts';
import { costOf, nothingKnown, type Standing } from '../standing.ts';
import { Crew } from './crew.ts';
import { FanOutFigures } from './figures.ts';
import { Link } from './link.ts';
import type { News } from './messages.ts';
import { Roster } from './roster.ts';
import { StandIn } from './stand-in.ts';
import { Trip } from './trip.ts';

const attemptsPerPack = 3;
const mostCopies = 6;
/** Recent results stay in the store, so that a repeated message finds its work done. */
const resultsKept = 200;
/** Without a channel, the store is read this often in a heartbeat. */
const ticksPerHeartbeat = 4;
/** A pack that nobody has answered for after this many heartbeats has probably found no worker. */
const heartbeatsUntaken = 3;

/** Gets each pack of a shift solved: by a resident worker, by the trigger, or beside the orchestrator. */
export class Scheduler {
  private readonly trips = new Map<string, Trip>();
  private readonly roster: Roster;
  private readonly crew: Crew;
  private readonly standIn: StandIn;
  private readonly figures = new FanOutFigures();
  private readonly storedKeys: string[][] = [];
  private readonly closing = new AbortController();
  private readonly loops: Promise<unknown>;
  /** Undefined until the roster has answered. */
  private link?: Link;
  private seats = 0;
  private tripCount = 0;
  private isDue = false;

  constructor(
    private readonly services: Services,
    private readonly record: JobRecord,
    private readonly ledger: Ledger,
    job: JobData,
    private readonly hear: (standing: Standing, source: string) => void,
  ) {
    const { heartbeat } = services.timing;
    this.roster = new Roster(services, record, ledger.clockStart);
    this.crew = new Crew(services, ledger.bill, () => this.resendUnclaimed());
    // After a crash, a pack that ran beside the master may have been the cause.
    const spareSandbox = record.crashes === 0 ? services.spareSandbox : undefined;
    this.standIn = new StandIn({ ...services, spareSandbox }, job, hear, (trip, result) => this.finish(trip, result));
    const { signal } = this.closing;
    this.loops = Promise.all([
      this.refreshSeats().then(() => repeat(heartbeat, signal, () => this.refreshSeats())),
      repeat(heartbeat / ticksPerHeartbeat, signal, () => this.tick(heartbeat / ticksPerHeartbeat)),
    ]);
  }

  /** Undefined if the shift ends first. A pack that fails is tried again, by another route through HiGHS. */
  async solve(pack: Pack): Promise<PackAnswer | undefined> {
    for (let attempt = 0; !this.closing.signal.aborted; attempt++) {
      // Not by content: workers pass over an id that they have solved, and a method may ask the same again.
      const id = digest(`${this.record.createdAt} ${this.record.shift} ${this.tripCount++}`);
      const trip = new Trip(id, { ...pack, attempt });
      this.trips.set(id, trip);
      this.dispatchSoon();
      const result = await trip.result;
      if (!result) break;
      if (!('failure' in result)) return { outputs: result.outputs, seconds: result.seconds };
      const { message, badInput } = result.failure;
      if (badInput || now() > pack.deadline) return { failure: result.failure };
      const failures = attempt + 1 + trip.copy;
      if (attempt + 1 === attemptsPerPack || failures >= mostCopies) {
        return { failure: { message: `task ${pack.task} failed ${failures} times: ${message}`, badInput } };
      }
    }
    return undefined;
  }

  /** Takes a last look at what the workers have found, and sends them away. */
  async close(): Promise<void> {
    this.closing.abort();
    await this.loops;
    const trips = [...this.trips.values()];
    if (!this.link?.hasChannel) await inParallel(trips, (trip) => this.lookInStore(trip));
    for (const trip of trips) this.finish(trip, undefined);
    await this.standIn.idle();
    this.link?.dismiss(this.crew.residents);
    this.crew.closeAccounts();
    const solves = this.standIn.solves + sum(this.ledger.bill.workers.map(({ effort }) => effort.solves));
    if (this.figures.packs > 0) this.ledger.tally.details.fanOut = this.figures.summary(this.crew, solves);
  }

  /** Once its workers have left, or should have, their seats go to other jobs. */
  async release(hurry?: AbortSignal): Promise<void> {
    const { heartbeat } = this.services.timing;
    for (const until = now() + 2 * heartbeat; this.crew.residents > 0 && now() < until && !hurry?.aborted; ) {
      await pause(heartbeat / 50, hurry);
    }
    await this.link?.close();
    // A share that cannot be given back lapses.
    await this.roster.leave().catch(() => {});
  }

  private get packsOut(): number {
    let count = 0;
    for (const trip of this.trips.values()) count += trip.seats;
    return count;
  }

  private async refreshSeats(): Promise<void> {
    const share = await this.roster.refresh(Math.max(this.crew.residents, this.packsOut)).catch(() => undefined);
    if (!share) return;
    const { id: job, shift } = this.record;
    const address = { job, shift, channel: share.channel };
    this.link ??= new Link(this.services, address, this.ledger.bill, (news) => this.receive(news));
    this.seats = share.seats;
    this.dispatchSoon();
  }

  private dispatchSoon(): void {
    if (this.isDue) return;
    this.isDue = true;
    soon(() => {
      this.isDue = false;
      this.dispatch();
    });
  }

  /** Sends the packs for which there are seats. */
  private dispatch(): void {
    const { link, crew, standIn, seats } = this;
    if (!link || this.closing.signal.aborted) return;
    let { packsOut } = this;
    const hasNoWorkers = seats === 0 || (crew.isAway && !crew.hasAnswered);
    for (const trip of this.trips.values()) {
      if (trip.sentAt !== undefined || standIn.isOn(trip)) continue;
      if (hasNoWorkers && standIn.isFree && !trip.isSuspect && trip.pack.attempt === 0) standIn.take(trip);
      else if (packsOut < seats) {
        this.send(trip);
        packsOut++;
      }
    }
    const demand = Math.max(packsOut, Math.min(1, this.trips.size));
    link.listenTo(demand);
    crew.staff(link.address, demand, seats);
  }

  private send(trip: Trip): void {
    const { link, crew } = this;
    const { id, pack, copy } = trip;
    if (!link) return;
    const route = crew.isAway || !link.hasChannel ? 'trigger' : 'residents';
    const isFirst = trip.sentAt === undefined && pack.attempt === 0 && route === 'residents';
    const isQuick = isFirst && (pack.expectedSeconds ?? Infinity) < this.services.timing.heartbeat;
    trip.sentAt ??= now();
    trip.isStored ||= !isQuick;
    link.send({ ...link.address, id, pack, copy, isQuick, costToBeat: costOf(this.ledger.standing) }, route);
  }

  /** For when no resident could be started. */
  private resendUnclaimed(): void {
    if (!this.crew.isAway || this.closing.signal.aborted) return;
    for (const trip of this.trips.values()) {
      if (trip.sentAt === undefined || trip.claimedAt !== undefined || trip.repeats > 0) continue;
      trip.repeats++;
      this.send(trip);
    }
  }

  private receive(news: News): void {
    this.crew.hear(news);
    if (this.closing.signal.aborted) this.crew.closeAccounts();
    else if (news.state === 'left') this.dispatchSoon();
    else if (news.pack) this.hearOfPack(news.pack, news);
  }

  private hearOfPack({ id, copy, source }: Required<News>['pack'], { standing, result }: News): void {
    // What a copy has found counts even if another was quicker.
    const found = typeof result === 'object' ? result.standing : standing;
    const trip = this.trips.get(id);
    if (trip) {
      if (copy === trip.copy) trip.showLife();
      trip.isStored ||= typeof result !== 'object';
      if (result === 'stored') void this.fetchResult(trip);
      else if (result) this.finish(trip, result);
    }
    if (found) this.hear(found, source);
  }

  private finish(trip: Trip, result: PackResult | undefined): void {
    if (this.trips.get(trip.id) !== trip) return;
    this.trips.delete(trip.id);
    this.standIn.drop(trip);
    this.figures.add(trip, result);
    if (result) this.hear(result.standing, trip.pack.source);
    trip.end(result);
    if (trip.isStored) this.forgetOldResults(trip);
    this.dispatchSoon();
  }

  private async tick(seconds: number): Promise<void> {
    const { crew, link } = this;
    if (!link) return;
    const sent = [...this.trips.values()].filter(({ sentAt }) => sentAt !== undefined);
    if (crew.tick(seconds)) for (const trip of sent) trip.isSuspect ||= trip.claimedAt === undefined;
    link.dismiss(crew.takeSurplus(this.seats));
    // A pack may well wait for a worker that is still reading the instance.
    for (const trip of sent) if (trip.claimedAt !== undefined || !crew.isStarting) trip.silentSeconds += seconds;
    await inParallel(sent, (trip) => this.tend(trip));
    this.dispatch();
  }

  /** Deals with a pack that is silent, or slow. */
  private async tend(trip: Trip): Promise<void> {
    const { crew, standIn, figures } = this;
    const { patience, heartbeat } = this.services.timing;
    if (standIn.isOn(trip)) return;
    const isOverdue = (): boolean => trip.silentSeconds > patience * 1.5 ** trip.repeats;
    const isUntaken = (): boolean =>
      trip.claimedAt === undefined && !crew.hasAnswered && trip.silentSeconds > heartbeatsUntaken * heartbeat;
    const suitsStandIn = (): boolean => standIn.isFree && !trip.isSuspect && trip.pack.attempt === 0 && isUntaken();
    if (!this.link?.hasChannel || isOverdue() || suitsStandIn()) await this.lookInStore(trip);
    if (this.trips.get(trip.id) !== trip || this.closing.signal.aborted) return;

    if (suitsStandIn()) {
      crew.isAway = true;
      standIn.take(trip);
    } else if (isOverdue() && trip.claimedAt === undefined) {
      crew.isAway ||= !crew.hasWorkerReady;
      trip.repeats++;
      trip.silentSeconds = 0;
      this.send(trip);
    } else if (isOverdue() && trip.copy + 1 >= mostCopies) {
      const failure = { message: 'every worker that took it died, perhaps for lack of memory', badInput: false };
      this.finish(trip, { standing: nothingKnown, failure });
    } else if (isOverdue()) {
      trip.isSuspect = true;
      trip.startCopy();
      this.send(trip);
    } else if (figures.deservesBackup(trip, patience) && this.packsOut < this.seats) {
      trip.hasBackup = true;
      figures.backups++;
      trip.startCopy();
      this.send(trip);
    }
  }

  /** Makes up for news that did not come. A look that fails is made up for by the next. */
  private async lookInStore(trip: Trip): Promise<void> {
    const { copy } = trip;
    const key = keys.packClaim(this.record.id, trip.id, copy);
    const claim = await load<News>(this.services.store, key).catch(() => undefined);
    if (claim && copy === trip.copy && claim.serial > trip.claimSerial) {
      trip.claimSerial = claim.serial;
      this.crew.hear(claim);
      this.hear(claim.standing ?? nothingKnown, trip.pack.source);
      trip.showLife();
    }
    await this.fetchResult(trip);
  }

  private async fetchResult(trip: Trip): Promise<void> {
    const key = keys.packResult(this.record.id, trip.id);
    const result = await load<PackResult>(this.services.store, key).catch(() => undefined);
    if (result) this.finish(trip, result);
  }

  private forgetOldResults({ id, copy }: Trip): void {
    const job = this.record.id;
    this.storedKeys.push([keys.packResult(job, id), ...range(copy + 1).map((each) => keys.packClaim(job, id, each))]);
    if (this.storedKeys.length < 2 * resultsKept) return;
    // What stays behind goes when the job ends.
    this.services.store.delete(this.storedKeys.splice(0, resultsKept).flat()).catch(() => {});
  }
}
