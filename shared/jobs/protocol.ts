import type { Plan } from '../methods/problem.ts';
import type { Failure } from '../support/errors.ts';
import type { JobOptions } from './options.ts';
import type { Pack, PackAnswer, PackOutput } from './pack.ts';
import type { Tally } from './record.ts';
import type { Timing } from './services.ts';
import type { Standing } from './standing.ts';
import type { Start } from './start.ts';
import type { TimedRound } from './timeline.ts';

/** What a solver thread needs to know of a job. The instance's JSON is in shared memory, so passing it is free. */
export interface JobData {
  id: string;
  instance: Uint8Array;
  options: JobOptions;
}

interface Duty {
  job: JobData;
  deadline: number;
  /** How often this work has failed before. */
  attempt: number;
}

export interface MethodAssignment extends Duty {
  role: 'method';
  jobEnd: number;
  standing: Standing;
  tally: Tally;
  states: Record<string, string>;
  timing: Timing;
  /** Only while the job has no plan. */
  start?: Start;
}

export interface PackAssignment extends Duty {
  role: 'tasks';
  pack: Pack;
}

/** To find out why an infeasible job has no plan, or what an optimal plan is sensitive to. */
export interface ExplanationAssignment extends Duty {
  role: 'explanation';
  plan?: Plan;
}

/** To solve the whole problem by another route, before a claim ends the job. */
export interface ConfirmationAssignment extends Duty {
  role: 'confirmation';
  standing: Standing;
  /** What the claim took. */
  secondsUsed: number;
}

/** To read the instance before the first pack. */
export interface WarmUpAssignment extends Duty {
  role: 'warm-up';
}

export type Assignment =
  MethodAssignment | PackAssignment | ExplanationAssignment | ConfirmationAssignment | WarmUpAssignment;

/** One end of a `MessageChannel`, or of a simulated one. */
export interface Port<Out, In> {
  postMessage(message: Out): void;
  on(event: 'message', listener: (message: In) => void): unknown;
  close(): void;
}

/** A thread's way out, and shared memory that both sides can read even in the middle of a solve. */
export interface Line {
  port: Port<FromThread, ToThread>;
  /** Asks it to stop. */
  stopFlag: Int32Array;
  /** When its call into HiGHS must have returned. */
  dueBack: Float64Array;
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

export type ToThread = StandingNews | { type: 'answer'; ticket: number; answer: PackAnswer } | { type: 'stop' };
