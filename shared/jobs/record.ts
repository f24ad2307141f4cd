import type { Plan } from '../methods/problem.ts';
import type { Failure } from '../support/errors.ts';
import type { JobOptions } from './options.ts';
import type { Figures, Standing, Status } from './standing.ts';

export const jobStates = ['queued', 'running', 'finished', 'cancelled', 'failed'] as const;
export type JobState = (typeof jobStates)[number];

export interface Stats extends Record<string, number> {
  rounds: number;
  tasks: number;
  /** The tasks that went through the queue; the rest ran in place. */
  queuedTasks: number;
  columns: number;
  cuts: number;
}

/** What a method reports besides plans and bounds. */
export interface Tally {
  stats: Stats;
  notes: string[];
  details: Record<string, unknown>;
}

export function emptyTally(): Tally {
  return { stats: { rounds: 0, tasks: 0, queuedTasks: 0, columns: 0, cuts: 0 }, notes: [], details: {} };
}

/** A better plan or bound. */
export interface ProgressEvent extends Figures {
  seconds: number;
  method: string;
}

/** Small, and rewritten at every heartbeat: one read gives a job's live status. */
export interface JobRecord extends Figures {
  id: string;
  name: string;
  kind: string;
  maximise: boolean;
  options: JobOptions;
  state: JobState;
  status: Status;
  createdAt: string;
  /** Solving time used, over all shifts. */
  seconds: number;
  stats: Stats;
  /** Counts the leases ever taken, and so fences out every holder but the last. */
  shift: number;
  lease?: { owner: string; until: number };
  /** Shifts in a row that died without handing the job on. */
  crashes: number;
  cancelRequested?: boolean;
  failure?: Failure;
}

export function hasEnded({ state }: JobRecord): boolean {
  return state !== 'queued' && state !== 'running';
}

/** The best plan and bound, with how they came about. */
export interface SavedStanding {
  standing: Standing;
  events: ProgressEvent[];
  tally: Tally;
}

export interface Checkpoint {
  shift: number;
  /** The encoded state of the method and of each of its branches. */
  states: Record<string, string>;
}

export type StopReason = 'proven' | 'time-limit' | 'method-ended' | 'cancelled' | 'failed';

export interface Result extends Figures, Tally {
  formatVersion: 1;
  job: string;
  kind: string;
  method: string;
  settings: JobOptions['settings'];
  status: Status;
  seconds: number;
  stopReason: StopReason;
  /** The objective by cause. */
  breakdown: Record<string, number>;
  plan: Plan | null;
}
