import type { z } from 'zod';
import type { HighsOptions } from '../model/solver.ts';
import * as tolerance from '../model/tolerances.ts';
import type { Plan, Problem } from './problem.ts';

export interface Incumbent {
  plan: Plan;
  cost: number;
}

/** What methods and tasks both have. All costs and bounds are for minimising. */
export interface Context<P extends Problem = Problem> {
  readonly problem: P;
  /** The relative gap at which the job is solved. */
  readonly gap: number;
  /** The user's own. */
  readonly highsOptions?: HighsOptions;
  /** The job's best plan. A task knows only its own, and better ones that are found while it runs. */
  readonly best: Incumbent | undefined;
  /** Until this work must have returned; 0 once it is told to stop. */
  secondsLeft(): number;
  /**
   * Evaluates a plan and publishes it if it is the best. Returns its cost, or Infinity if it breaks a rule.
   * `recourse` goes to the evaluator.
   */
  offer(plan: Plan, recourse?: number): number;
  /** Publishes a proven bound for the whole problem; Infinity says that it has no plan at all. */
  prove(bound: number): void;
  proveUnbounded(): void;
  /** Keeps a value, such as a warm `Solver`, for this job on this thread. Its `dispose` is called at the end. */
  cached<Value>(key: string, make: () => Value): Value;
}

/**
 * A piece of work for any worker. Input and output are plain data; typed arrays and infinities are fine. A task
 * may run twice, and its answer must be right whatever ran on its thread before.
 */
export interface Task<Input = unknown, Output = unknown, P extends Problem = Problem> {
  name: string;
  run(input: Input, context: Context<P>): Output;
}

/** A method's view of its job. `call`, `map` and `stream` throw `Interrupted` once the run is over. */
export interface Run<State = unknown, P extends Problem = Problem> extends Context<P> {
  /** How many solves may run at once. */
  readonly workers: number;
  readonly seed: number;
  /** False if every task must go through the queue. */
  readonly mayRunInPlace?: boolean;
  /** What a trip through the queue adds to a task, in seconds. */
  readonly roundTrip: number;
  /** The job's best bound, whoever found it. */
  readonly bound: number;
  /** The last checkpoint, when the method is being resumed. */
  readonly resumed: State | undefined;
  /** False once time is up, the gap is closed or the job is cancelled. */
  active(): boolean;
  /** The method's time to plan with. Unlike `secondsLeft` it reaches past this shift. */
  budgetLeft(): number;

  /** Runs one task on a worker. `input` is built when a worker is free, so that it sees the latest plan. */
  call<Input, Output>(task: Task<Input, Output, P>, input: () => Input): Promise<Output>;
  /** Runs a round of tasks: packed for the workers, or in place when that is faster. */
  map<Input, Output>(task: Task<Input, Output, P>, inputs: readonly Input[]): Promise<Output[]>;
  /** As `map`, with a promise per input that settles as its result arrives. */
  stream<Input, Output>(task: Task<Input, Output, P>, inputs: readonly Input[]): Promise<Output>[];
  /** Lets other methods and news from the workers in. For long loops that run no tasks. */
  breathe(): Promise<void>;

  /** Saves `state()` if a checkpoint is due. Call it where the state is whole. */
  checkpoint(state: () => State): void;
  /** Adds to a figure in the result's `stats`, such as rounds, columns or cuts. */
  count(figure: string, amount?: number): void;
  /** Tells the user something, in the progress and in the result's `notes`. */
  note(text: string): void;
  /** Puts plain data in the result's `details`. */
  detail(name: string, value: unknown): void;
  /** A run for another method beside or inside this one, with its own checkpoint, time and share of the workers. */
  branch<Inner>(name: string, share?: Share): Run<Inner, P>;
}

export interface Share {
  seconds?: number;
  /** Gives it a claim of its own on the workers, which grows while it pays. Otherwise it shares its parent's. */
  weight?: number;
  /** Scales that claim whenever workers are handed out, in place of how well it pays. */
  favour?(record: TrackRecord): number;
  workers?: number;
}

/** How long a method has had workers in this shift, and the best bound that it has proven by itself. */
export interface TrackRecord {
  seconds: number;
  bound: number;
}

export interface Method<Settings = unknown, State = unknown, P extends Problem = Problem> {
  name: string;
  summary: string;
  /** Whether it closes the gap, given time. */
  exact: boolean;
  /** Its `--set` options. Values may arrive as text. */
  settings: z.ZodObject & z.ZodType<Settings>;
  /** Every task that it sends, so that workers can find them by name. */
  tasks: readonly Task<never, unknown, P>[];
  solve(run: Run<State, P>, settings: Settings): Promise<void>;
}

/** Unwinds a method whose run is over. Everything that it published stands. */
export class Interrupted extends Error {
  override readonly name = 'Interrupted';
}

/** Waits for work that may be cut short by its own time running out. */
export async function untilInterrupted(work: Promise<unknown>): Promise<void> {
  try {
    await work;
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
}

/** Runs loops side by side, and lets each take in its last result when time is up. */
export async function inLoops(count: number, loop: (index: number) => Promise<void>): Promise<void> {
  await Promise.all(Array.from({ length: count }, (_, index) => untilInterrupted(loop(index))));
}

export function relativeGap(cost: number, bound: number, unit = 1): number {
  return cost === Infinity ? Infinity : (cost - bound) / gapScale(cost, unit);
}

/** What a gap is a share of. A cost of nothing has no size of its own, so it takes the problem's `unit` of cost. */
export function gapScale(cost: number, unit = 1): number {
  const size = Math.abs(cost);
  return size <= tolerance.zero * unit ? unit : Math.max(size, tolerance.gapFloor * unit);
}
