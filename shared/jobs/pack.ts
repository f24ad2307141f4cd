import type { Failure } from '../support/errors.ts';
import type { Standing } from './standing.ts';
import type { Effort } from './usage.ts';

/** Tasks of one type that travel as one message. */
export interface Pack {
  task: string;
  /** Encoded, so that only the threads at either end parse them. */
  inputs: string;
  deadline: number;
  /** The method that gets the credit for what the tasks find. */
  source: string;
}

export interface PackOutput {
  outputs: string;
  /** Time spent solving. */
  seconds: number;
}

/** What a worker has found so far. */
export interface PackProgress {
  standing: Standing;
  effort: Effort;
  at: number;
}

export type PackResult = { standing: Standing; effort?: Effort } & (PackOutput | { failure: Failure });
