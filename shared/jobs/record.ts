import type { Plan } from '../methods/problem.ts';
import type { Answers } from '../planning/answers/answer-table.ts';
import type { Failure } from '../support/errors.ts';
import type { JobOptions } from './options.ts';
import type { Figures, Standing, Status } from './standing.ts';
import type { StartFile } from './start.ts';
import type { Usage } from './usage.ts';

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

/** A file in the store, with what it takes to read it. */
export interface Upload {
  key: string;
  kind?: string;
  /** The key of a file that describes the model's blocks. */
  structure?: string;
}

/** A job as users see it. */
export interface Job extends Figures {
  id: string;
  name: string;
  /** "unknown" until an upload has been read. */
  kind: string;
  maximise: boolean;
  options: JobOptions;
  state: JobState;
  status: Status;
  createdAt: string;
  /** Solving time used, over all shifts. */
  seconds: number;
  stats: Stats;
  usage: Usage;
  cancelRequested?: boolean;
  failure?: Failure;
}

/** Small, and rewritten at every heartbeat: one read gives a job's live status. */
export interface JobRecord extends Job {
  /** A hash of what was asked for, which tells a repeated submission from another one under the same id. */
  fingerprint: string;
  /** Present until the first shift has read it. */
  upload?: Upload;
  /** Likewise, for a start plan. */
  startFile?: StartFile;
  hasStart?: boolean;
  /** The key of an upload that was made for this job alone, and is deleted with it. */
  ownUpload?: string;
  /** Counts the leases ever taken, and so fences out every holder but the last. */
  shift: number;
  lease?: { owner: string; until: number };
  /** Shifts in a row that died without handing the job on. */
  crashes: number;
}

export function jobOf({
  fingerprint,
  upload,
  startFile,
  hasStart,
  ownUpload,
  shift,
  lease,
  crashes,
  ...job
}: Job & Partial<JobRecord>): Job {
  return job;
}

export function hasEnded({ state }: Pick<Job, 'state'>): boolean {
  return state !== 'queued' && state !== 'running';
}

/** The best plan and bound, with how they came about. */
export interface SavedStanding {
  /** The shift that wrote the events and the tally. */
  shift: number;
  standing: Standing;
  events: ProgressEvent[];
  tally: Tally;
}

export interface Checkpoint {
  shift: number;
  /** The encoded state of the method and of each of its branches. */
  states: Record<string, string>;
  checksum?: string;
}

export const stopReasons = ['proven', 'time-limit', 'budget', 'method-ended', 'cancelled', 'failed'] as const;
export type StopReason = (typeof stopReasons)[number];

export interface Result extends Figures, Tally {
  formatVersion: 1;
  job: string;
  kind: string;
  method: string;
  settings: JobOptions['settings'];
  status: Status;
  seconds: number;
  stopReason: StopReason;
  usage: Usage;
  /** The objective by cause. */
  breakdown: Record<string, number>;
  plan: Plan | null;
  /** Tables that follow from the plan, such as `late` and `load`. */
  answers?: Answers;
}
