import { now } from '../../support/time.ts';
import type { PackResult } from '../pack.ts';
import type { Crew } from './crew.ts';
import type { Trip } from './trip.ts';

/** A pack lags once it has taken this many times as long as the slowest of its type lately. */
const stragglerFactor = 3;
const fadingPerPack = 0.98;
/** A pack that is merely hard is as slow on another worker, so backups are rationed to this share of all packs. */
const backupShare = 0.02;
const tripsKept = 101;

/** A result's `details.fanOut`, which covers the job's last shift. */
export interface FanOut {
  /** Resident workers that were started. */
  workers: number;
  /** The longest that one took until it was ready for a pack. */
  startSeconds: number;
  /** What the way there and back added to a pack: the median of the latest. */
  roundTrip: number | null;
  packs: number;
  /** More than `packs` by the duplicates. */
  solves: number;
}

/** What the packs of a shift have taken. */
export class FanOutFigures {
  packs = 0;
  backups = 0;
  private readonly slowest = new Map<string, number>();
  private readonly roundTrips: number[] = [];

  add({ pack, sentAt }: Trip, result: PackResult | undefined): void {
    if (result || sentAt !== undefined) this.packs++;
    if (!result || !('seconds' in result)) return;
    this.slowest.set(pack.task, Math.max(result.seconds, fadingPerPack * (this.slowest.get(pack.task) ?? 0)));
    if (sentAt !== undefined) this.roundTrips[this.packs % tripsKept] = now() - sentAt - result.seconds;
  }

  deservesBackup({ pack, claimedAt, hasBackup }: Trip, patience: number): boolean {
    if (!pack.isOfRound || hasBackup || claimedAt === undefined || this.backups > backupShare * this.packs)
      return false;
    const usual = Math.max(this.slowest.get(pack.task) ?? Infinity, pack.expectedSeconds ?? 0);
    return now() - claimedAt > stragglerFactor * usual + patience / 4;
  }

  summary({ invited, startSeconds }: Crew, solves: number): FanOut {
    const sorted = this.roundTrips.filter(Number.isFinite).sort((one, other) => one - other);
    return { workers: invited, startSeconds, roundTrip: sorted[sorted.length >> 1] ?? null, packs: this.packs, solves };
  }
}
