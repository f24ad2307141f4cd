import { range, sum } from '../../support/arrays.ts';
import { now } from '../../support/time.ts';
import { keys, load, update } from '../objects.ts';
import type { JobRecord } from '../record.ts';
import type { Services } from '../services.ts';

/** A running job's part of the fleet. */
export interface Share {
  job: string;
  shift: number;
  channel?: number;
  /** When the job's clock read 0. The earliest has had the most time. */
  clockStart: number;
  wanted: number;
  /** The workers that it may have running. Over all jobs these stay within the fleet's cap. */
  seats: number;
  until: number;
}

interface SavedRoster {
  shares: Share[];
}

/** A share outlives a lease, so that a dead orchestrator's workers have left before their seats are given away. */
const leasesPerShare = 3;

export async function runningJobs({ store }: Pick<Services, 'store'>): Promise<Share[]> {
  return current(await load<SavedRoster>(store, keys.roster, () => {}));
}

/** One object in the store, through which the running jobs divide the workers and the channels among themselves. */
export class Roster {
  constructor(
    private readonly services: Services,
    private readonly record: JobRecord,
    private readonly clockStart: number,
  ) {}

  /**
   * Joins, or catches up with the others. Returns its channel, and how many workers it should have. Seats that are
   * `inUse` beyond that are held until their workers have left.
   */
  async refresh(inUse: number): Promise<{ channel?: number; seats: number }> {
    const { fleet, timing, store } = this.services;
    const { id: job, shift, options } = this.record;
    const lifetime = leasesPerShare * timing.lease;
    let granted: { channel?: number; seats: number } = { seats: 0 };
    const change = (saved: SavedRoster | undefined): SavedRoster | undefined => {
      const shares = current(saved);
      const [own, others] = [shares.find((share) => share.job === job), shares.filter((share) => share.job !== job)];
      if (own && own.shift > shift) return undefined;
      const channel = own ? own.channel : range(fleet.channels).find((free) => others.every((o) => o.channel !== free));
      const entry = { job, shift, channel, clockStart: this.clockStart, wanted: options.workers };
      const free = fleet.workers - sum(others.map(({ seats }) => seats));
      granted = { channel, seats: Math.max(0, Math.min(free, fairShare(entry, others, fleet.workers))) };
      const seats = Math.max(granted.seats, inUse);
      if (own?.shift === shift && own.seats === seats && own.until > now() + lifetime / 2) return undefined;
      return { shares: [...others, { ...entry, seats, until: now() + lifetime }] };
    };
    await update(store, keys.roster, change, 'replace');
    return granted;
  }

  async leave(): Promise<void> {
    const { id, shift } = this.record;
    const change = (saved: SavedRoster | undefined): SavedRoster => ({
      shares: current(saved).filter((share) => share.job !== id || share.shift > shift),
    });
    await update(this.services.store, keys.roster, change, 'replace');
  }
}

function current(saved: SavedRoster | undefined): Share[] {
  return saved?.shares.filter(({ until }) => until > now()) ?? [];
}

type Demand = Pick<Share, 'job' | 'wanted'>;

/** Equal parts, with what the modest jobs leave going to the rest. */
export function fairShare(own: Demand, others: Demand[], seats: number): number {
  const all = [own, ...others].sort((one, other) => one.wanted - other.wanted || (one.job < other.job ? -1 : 1));
  let left = seats;
  for (const [place, demand] of all.entries()) {
    const part = Math.min(demand.wanted, Math.floor(left / (all.length - place)));
    if (demand === own) return part;
    left -= part;
  }
  return 0;
}
