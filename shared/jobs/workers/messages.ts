import type { Pack, PackResult } from '../pack.ts';
import type { Standing } from '../standing.ts';
import type { Effort } from '../usage.ts';

/** The shift of a job that a message belongs to. Work for any other is dropped. */
export interface Address {
  job: string;
  shift: number;
  channel?: number;
}

export interface Invitation extends Address {
  channel: number;
  worker: string;
  /** After this its seat may have gone to another. */
  expires: number;
}

export interface TaskMessage extends Address {
  /** A hash of the pack, and the name of its result. */
  id: string;
  pack: Pack;
  /** From 0. Each copy is claimed by one worker, however often its message comes. */
  copy?: number;
  /** Solving it twice costs less than claiming it in the store, so taking its message is claim enough. */
  isQuick?: boolean;
  /** Of the job's best plan. A worker keeps dearer plans to itself. */
  costToBeat?: number;
}

/** Sends away whichever resident worker takes it. */
export interface Dismissal extends Address {
  isDismissal: true;
}

/** A worker's report. Its claim on a pack, in the store, has the same form. */
export interface News extends Address {
  worker: string;
  /** Counts its reports, which may overtake each other. */
  serial: number;
  state: 'starting' | 'idle' | 'solving' | 'left';
  /** Since it started. */
  effort: Effort;
  /** The pack that it is on, or has just finished. */
  pack?: { id: string; copy: number; source: string };
  /** What that pack has found, where it may be new. */
  standing?: Standing;
  result?: PackResult | 'stored';
}

export function isSameShift(one: Address, other: Address): boolean {
  return one.job === other.job && one.shift === other.shift;
}
