import { now } from '../../support/time.ts';
import type { Services } from '../services.ts';
import { type Bill, noEffort, type WorkerAccount } from '../usage.ts';
import type { Address, News } from './messages.ts';

/** An invitation holds for this many times the patience: a platform starts only so many workers a second. */
const patiencesToArrive = 4;

interface Member {
  state: News['state'] | 'invited';
  isResident: boolean;
  serial: number;
  /** Counted by the orchestrator's own ticks, so that a pause of its own loses no worker. */
  silentSeconds: number;
  account: WorkerAccount;
}

/** The workers of one shift, as far as their news tells. */
export class Crew {
  /** From when a pack has found no resident worker, until one is heard from. */
  isAway = false;
  invited = 0;
  /** The longest that a resident took from its invitation until it was ready. */
  startSeconds = 0;
  private readonly members = new Map<string, Member>();
  private readonly present = new Set<Member>();
  /** The most packs that were out in each of the last few ticks. */
  private readonly demands = [0];
  private dismissals = 0;

  constructor(
    private readonly services: Services,
    private readonly bill: Bill,
    private readonly onFailure: () => void,
  ) {}

  /** Those that hold a seat: invited, and not known to be gone. */
  get residents(): number {
    return this.count(({ isResident }) => isResident);
  }

  get hasAnswered(): boolean {
    return this.count(({ state }) => state !== 'invited') > 0;
  }

  get isStarting(): boolean {
    return this.count(({ state }) => state === 'starting') > 0;
  }

  get hasWorkerReady(): boolean {
    return this.count(({ state, isResident }) => isResident && (state === 'idle' || state === 'solving')) > 0;
  }

  /** Invites residents until there is one for each pack that is out. While they are away, one at a time tries. */
  staff(address: Address, packsOut: number, seats: number): void {
    const { fleet, timing } = this.services;
    const { channel } = address;
    this.demands[0] = Math.max(this.demands[0], packsOut);
    if (channel === undefined) return;
    for (let missing = Math.min(packsOut, seats, this.isAway ? 1 : seats) - this.residents; missing > 0; missing--) {
      const worker = `${address.shift}-${this.invited++}`;
      const member = this.enrol(worker, true);
      fleet.invite({ ...address, channel, worker, expires: now() + patiencesToArrive * timing.patience }).catch(() => {
        if (member.state !== 'invited') return;
        this.remove(member);
        this.isAway ||= !this.hasAnswered;
        this.onFailure();
      });
    }
  }

  hear({ worker, serial, state, effort }: News): void {
    const member = this.members.get(worker) ?? this.enrol(worker, false);
    if (serial <= member.serial) return;
    const { account } = member;
    const isReady = state === 'idle' || state === 'solving';
    if (member.isResident && isReady && (member.state === 'invited' || member.state === 'starting')) {
      this.startSeconds = Math.max(this.startSeconds, now() - account.started);
    }
    if (member.isResident && state !== 'left') this.isAway = false;
    if (member.isResident && state === 'left') this.dismissals = Math.max(0, this.dismissals - 1);
    Object.assign(member, { state, serial, silentSeconds: 0 });
    Object.assign(account, { effort, started: Math.min(account.started, now() - effort.functionSeconds) });
    account.ended = state === 'left' ? now() : undefined;
    if (state === 'left') this.present.delete(member);
    else this.present.add(member);
  }

  /** Gives up on the silent. Returns whether one of them had been at work, and so may have been killed by a pack. */
  tick(seconds: number): boolean {
    const { patience, idle } = this.services.timing;
    this.demands.unshift(0);
    this.demands.length = Math.min(this.demands.length, 1 + Math.ceil(idle / seconds));
    let hasLostOne = false;
    for (const member of this.present) {
      member.silentSeconds += seconds;
      if (member.silentSeconds <= patience * (member.state === 'invited' ? patiencesToArrive : 1)) continue;
      hasLostOne ||= member.state !== 'invited';
      this.remove(member);
    }
    return hasLostOne;
  }

  /**
   * How many more residents to send away. A queue spreads a few packs over all who poll it, so a crew that is too large
   * would never fall idle by itself.
   */
  takeSurplus(seats: number): number {
    const needed = Math.min(seats, Math.max(...this.demands));
    const surplus = Math.max(0, this.residents - needed - this.dismissals);
    this.dismissals += surplus;
    return surplus;
  }

  /** A busy worker learns of the end at its next heartbeat, and is paid for until then. */
  closeAccounts(): void {
    for (const { state, account } of this.present) {
      account.ended = now() + (state === 'idle' ? 0 : this.services.timing.heartbeat);
    }
  }

  private count(test: (member: Member) => boolean): number {
    let count = 0;
    for (const member of this.present) if (test(member)) count++;
    return count;
  }

  private enrol(worker: string, isResident: boolean): Member {
    const account = { started: now(), effort: noEffort() };
    const member: Member = { state: 'invited', isResident, serial: 0, silentSeconds: 0, account };
    this.bill.workers.push(account);
    this.members.set(worker, member);
    this.present.add(member);
    return member;
  }

  /** It died at some time before its next heartbeat, or never started. */
  private remove(member: Member): void {
    const { account, state, silentSeconds } = member;
    account.ended = state === 'invited' ? account.started : now() - silentSeconds + this.services.timing.heartbeat;
    this.present.delete(member);
  }
}
