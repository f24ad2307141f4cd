import type { MessagePort } from 'node:worker_threads';
import type { Failure } from '../support/errors.ts';
import type { JobOptions } from './options.ts';
import type { Pack, PackOutput } from './pack.ts';
import type { Tally } from './record.ts';
import type { Timing } from './services.ts';
import type { Standing } from './standing.ts';
import type { TimedRound } from './timeline.ts';

/** What a solver thread needs to know of a job. The instance's JSON is in shared memory, so passing it is free. */
export interface JobData {
  id: string;
  instance: Uint8Array;
  options: JobOptions;
}

export interface MethodAssignment {
  role: 'method';
  job: JobData;
  deadline: number;
  jobEnd: number;
  standing: Standing;
  tally: Tally;
  states: Record<string, string>;
  timing: Timing;
}

export interface PackAssignment {
  role: 'tasks';
  job: JobData;
  deadline: number;
  pack: Pack;
}

/** To find out why an infeasible job has no plan. */
export interface ExplanationAssignment {
  role: 'explanation';
  job: JobData;
  deadline: number;
}

export type Assignment = MethodAssignment | PackAssignment | ExplanationAssignment;

/** A thread's way out, and a flag that asks it to stop, which it can read even in the middle of a solve. */
export interface Line {
  port: MessagePort;
  stopFlag: Int32Array;
}

export type ThreadRequest = Assignment & Line;
export type ThreadReply = { output?: PackOutput; failure?: Failure };

type StandingNews = { type: 'standing'; standing: Standing; source: string };

export type FromThread =
  | StandingNews
  | { type: 'tally'; tally: Tally; rounds: TimedRound[] }
  | { type: 'checkpoint'; branch: string; state: string }
  | { type: 'out-of-tasks' }
  | { type: 'pack'; ticket: number; pack: Pack };

export type ToThread =
  StandingNews | { type: 'answer'; ticket: number; answer: PackOutput | { failure: Failure } } | { type: 'stop' };
