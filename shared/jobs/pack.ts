import type { Failure } from '../support/errors.ts';
import type { Standing } from './standing.ts';

/** Tasks of one type that travel as one message. */
export interface Pack {
  task: string;
  /** Encoded, so that only the threads at either end parse them. */
  inputs: string;
  deadline: number;
  /** The method that gets the credit for what the tasks find. */
  source: string;
  /** One of several alike, so that it can be seen to lag. */
  isOfRound?: boolean;
  /** Going by earlier packs of its type. */
  expectedSeconds?: number;
  /** How often it has failed before. */
  attempt?: number;
}

export interface PackOutput {
  outputs: string;
  /** Time spent solving. */
  seconds: number;
}

export type PackAnswer = PackOutput | { failure: Failure };

export type PackResult = { standing: Standing } & PackAnswer;
