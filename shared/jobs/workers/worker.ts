import { randomUUID } from 'node:crypto';
import { flipSense } from '../../methods/problem.ts';
import { now, repeat } from '../../support/time.ts';
import { keys, load, save } from '../objects.ts';
import type { PackResult } from '../pack.ts';
import type { JobData } from '../protocol.ts';
import type { JobRecord, SavedStanding } from '../record.ts';
import { insist, insistentStore, passOverOutage } from '../retry.ts';
import { jobData, SolverThread } from '../sandbox.ts';
import type { WorkerServices } from '../services.ts';
import { costOf, nothingKnown, type Standing } from '../standing.ts';
import type { Store } from '../store.ts';
import { Meter } from '../usage.ts';
import { type Address, type Invitation, isSameShift, type News, type TaskMessage } from './messages.ts';
import { PackSolve } from './solve-pack.ts';

/** A larger result goes through the store, so that a batch of ten reports stays within what a queue takes. */
const mostBytesInNews = 100_000;
/** A better plan is reported sooner than the next heartbeat, but no more often than this for each. */
const reportsPerHeartbeat = 4;

/** A resident worker: takes one shift's packs from its channel until it is idle, dismissed or no longer wanted. */
export async function reside(invitation: Invitation, services: WorkerServices): Promise<void> {
  if (now() > invitation.expires) return;
  const { timing } = services;
  const { tasks } = services.channel(invitation.channel);
  const worker = new Worker(invitation.worker, invitation, services);
  await worker.attend(async (job) => {
    await worker.prepare(job);
    for (let until = now() + timing.idle; now() < until && !worker.unwanted.signal.aborted; ) {
      const [message] = await insist(() => tasks.receive(1, until - now(), worker.unwanted.signal), timing);
      if (!message) continue;
      if (!isSameShift(message, invitation)) {
        // It was left behind by an earlier job, unless this one is over and the channel has passed on.
        if (!(await worker.recordIfWanted())) return insist(() => tasks.send([message]), timing);
      } else if ('isDismissal' in message) return;
      else {
        await worker.solve(job, message);
        until = now() + timing.idle;
      }
    }
  });
}

/** A worker that the trigger has started for one pack. */
export function work(message: TaskMessage, services: WorkerServices): Promise<void> {
  const worker = new Worker(randomUUID(), message, services);
  return worker.attend((job) => worker.solve(job, { ...message, isQuick: false }));
}

interface Current {
  pack: Required<News>['pack'];
  solve: PackSolve;
  started: number;
  /** What it had found when that was last put in a message, and in the store. */
  reported: Standing;
  stored: Standing;
  /** The cost of the last plan that it was told of. */
  heard: number;
}

/** One invocation of a worker: it solves packs, and keeps its orchestrator informed. */
class Worker {
  readonly unwanted = new AbortController();
  private readonly address: Address;
  private readonly meter: Meter;
  private readonly store: Store;
  private readonly sending = new Set<Promise<unknown>>();
  private state: News['state'] = 'starting';
  private current?: Current;
  /** The orchestrator is known to have a plan this cheap. */
  private costToBeat = Infinity;
  private serial = 0;
  private lastReport = -Infinity;

  constructor(
    private readonly name: string,
    { job, shift, channel }: Address,
    private readonly services: WorkerServices,
  ) {
    this.address = { job, shift, channel };
    this.meter = new Meter(services.store);
    this.store = insistentStore(this.meter.store, services.timing);
  }

  /** Does `duty` if the shift is still on, with heartbeats throughout and a last report at the end. */
  async attend(duty: (job: JobData) => Promise<void>): Promise<void> {
    const over = new AbortController();
    // A missed beat costs at most a second copy of the pack; the solve is worth keeping.
    const heartbeats = repeat(this.services.timing.heartbeat, over.signal, () => this.beat().catch(() => {}));
    try {
      this.report();
      const record = await this.recordIfWanted();
      if (record) await duty(await jobData(this.store, record));
    } finally {
      over.abort();
      await heartbeats;
      this.state = 'left';
      this.report();
      await Promise.all(this.sending);
    }
  }

  /** Reads the instance before taking a pack, which a warm worker could solve meanwhile. */
  async prepare(job: JobData): Promise<void> {
    const thread = new SolverThread(this.services, { role: 'warm-up', job, deadline: Infinity, attempt: 0 }, () => {});
    thread.obey(this.unwanted.signal);
    // Whatever fails here fails again with the first pack, where it is reported.
    await thread.finished.catch(() => {});
    this.state = 'idle';
    this.report();
  }

  async recordIfWanted(): Promise<JobRecord | undefined> {
    const record = await load<JobRecord>(this.store, keys.record(this.address.job));
    if (record?.state === 'running' && record.shift === this.address.shift) return record;
    this.unwanted.abort();
    this.current?.solve.stop();
    return undefined;
  }

  /** A repeated message does no harm. */
  async solve(job: JobData, { id, pack, copy = 0, isQuick, costToBeat = Infinity }: TaskMessage): Promise<void> {
    const label = { id, copy, source: pack.source };
    if (!isQuick && !(await this.claim(label))) return;
    this.costToBeat = Math.min(this.costToBeat, costToBeat);
    this.meter.solves++;
    const { heartbeat } = this.services.timing;
    const solve = new PackSolve(job, pack, this.services, () => {
      if (now() > Math.max(started, this.lastReport) + heartbeat / reportsPerHeartbeat) this.report();
    });
    const started = now();
    this.current = { pack: label, solve, started, reported: nothingKnown, stored: nothingKnown, heard: costToBeat };
    this.state = 'solving';
    if (this.unwanted.signal.aborted) solve.stop();
    const result = await solve.result;
    [this.current, this.state] = [undefined, 'idle'];
    if (solve.isStopped) return;
    const isWorthKeeping = !isQuick || now() > started + heartbeat;
    await this.hand({ ...result, standing: this.withoutKnownPlan(result.standing) }, label, isWorthKeeping);
  }

  private async claim(pack: Current['pack']): Promise<boolean> {
    const key = keys.packClaim(this.address.job, pack.id, pack.copy);
    const claim = this.news({ state: 'solving', pack });
    const [isFirst, isSolved] = await Promise.all([save(this.store, key, claim, 'absent'), this.isSolved(pack.id)]);
    // A write whose answer was lost is refused because of itself.
    return !isSolved && (isFirst || (await load<News>(this.store, key))?.worker === this.name);
  }

  private async isSolved(id: string): Promise<boolean> {
    return (await this.store.size(keys.packResult(this.address.job, id))) !== undefined;
  }

  /** A kept result outlives lost news and a dead orchestrator, and tells other copies of its pack to stop. */
  private async hand(result: PackResult, pack: Current['pack'], isWorthKeeping: boolean): Promise<void> {
    const size = ('outputs' in result ? result.outputs.length : 0) + JSON.stringify(result.standing).length;
    const keep = (): Promise<boolean> => save(this.store, keys.packResult(this.address.job, pack.id), result);
    if (size > mostBytesInNews || this.address.channel === undefined) {
      // Without a channel, the claim is its only way to say what it has cost.
      if (this.address.channel === undefined) await this.renewClaim(this.news({ pack, state: 'left' }));
      await keep();
      this.send(this.news({ pack, result: 'stored' }));
    } else {
      this.send(this.news({ pack, result }));
      if (isWorthKeeping) this.inBackground(keep());
    }
  }

  private async beat(): Promise<void> {
    this.report();
    const { current } = this;
    const record = await this.recordIfWanted();
    if (!record || !current || now() < current.started + this.services.timing.heartbeat / 2) return;
    if (record.objective !== null) this.costToBeat = Math.min(this.costToBeat, flipSense(record, record.objective));
    const { pack, solve } = current;
    if (await this.isSolved(pack.id)) return solve.stop();
    const standing = this.withoutKnownPlan(solve.standing);
    if (this.address.channel === undefined || costOf(standing) < costOf(current.stored)) {
      await this.renewClaim(this.news({ pack, standing }));
      current.stored = standing;
    }
    if (this.costToBeat >= Math.min(current.heard, costOf(solve.standing))) return;
    const best = (await load<SavedStanding>(this.store, keys.standing(record.id)))?.standing.best;
    if (best) solve.hear({ ...nothingKnown, best });
    current.heard = this.costToBeat;
  }

  private async renewClaim(news: News): Promise<void> {
    if (news.pack) await save(this.store, keys.packClaim(news.job, news.pack.id, news.pack.copy), news);
  }

  /** A plan is sent once while its pack runs. Should that be lost, it comes again with the result. */
  private report(): void {
    const { current } = this;
    const standing = current && this.withoutKnownPlan(current.solve.standing, costOf(current.reported));
    if (current) current.reported = current.solve.standing;
    this.lastReport = now();
    this.send(this.news({ pack: current?.pack, standing }));
  }

  private withoutKnownPlan(standing: Standing, reportedCost = Infinity): Standing {
    return costOf(standing) < Math.min(this.costToBeat, reportedCost) ? standing : { ...standing, best: undefined };
  }

  private news(details: Partial<News>): News {
    const { address, name: worker, state, meter } = this;
    return { ...address, worker, serial: ++this.serial, state, effort: meter.effort, ...details };
  }

  private send(news: News): void {
    const { channel } = this.address;
    if (channel === undefined) return;
    news.effort.messages = ++this.meter.messages;
    this.inBackground(insist(() => this.services.channel(channel).news.send([news]), this.services.timing));
  }

  /** The next pack need not wait for it. The orchestrator makes up for whatever an outage swallows. */
  private inBackground(request: Promise<unknown>): void {
    const sending = request.catch(passOverOutage).finally(() => this.sending.delete(sending));
    this.sending.add(sending);
  }
}
