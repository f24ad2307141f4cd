import type { Inequality } from '../model/extend.ts';
import type { Model } from '../model/model.ts';
import { choose } from '../support/errors.ts';
import type { Landscape } from './search/landscape.ts';
import type { Ordering } from './windows/ordering.ts';

/** A plan is named tables of rows. */
export type Plan = Record<string, Record<string, string | number | boolean | undefined>[]>;

export interface Evaluation {
  /** In the problem's own sense. */
  objective: number;
  /** The objective by cause, such as holding and setups. */
  breakdown: Record<string, number>;
  /** Broken rules in the planner's words. A plan with any is never published. */
  violations: string[];
  /** Of two plans with the same objective, the one with less of this is kept. */
  tieBreak?: number;
}

/** An exact MIP of the problem. It minimises: a profit is negated. */
export interface Formulation<P extends Plan = Plan> {
  model: Model;
  decode(values: Float64Array): P;
  /** A value per column that stands for `plan`. Only the integer columns need be right. */
  encode?(plan: P): Float64Array;
  /** Families of valid inequalities, for cut-and-branch. The first is the default. */
  separators?: Record<string, Separator>;
}

export interface Separator {
  /** Into how many independent searches the family falls, such as one per period. */
  parts: number;
  /** Inequalities of that part which `values` breaks. */
  separate(values: Float64Array, part: number, isLate: () => boolean): Inequality[];
}

/** How a problem that was put into ordinary units relates to the user's. */
export interface Units<P extends Plan = Plan> {
  /** What one of its costs is to the user. */
  cost: number;
  toUser(plan: P): P;
  fromUser(plan: P): P;
}

/** One instance, as the methods see it. */
export interface Problem<P extends Plan = Plan> {
  maximise?: boolean;
  /** Present if its numbers are not the user's own. */
  units?: Units<P>;
  /** Names the number that makes a claim of optimality need a second solve. */
  doubt?: string;
  /** False if its first formulation is too large to solve, or is not the whole truth. */
  canBeSolvedWhole?(): boolean;
  /**
   * Costs a plan from the instance alone, looking at no formulation's rows. Where a plan is only a first stage,
   * that means solving every scenario, unless `recourse` is given: the expected cost (for minimising) of optimal
   * second stages that the workers have already found and checked against each scenario's data.
   */
  evaluate(plan: P, recourse?: number): Evaluation;
  /** Quick checks. Each sentence proves, in the planner's words, that there is no plan at all. */
  obstacles?(): string[];
  /** `evaluate` calls HiGHS, which crashes if that happens inside one of its callbacks. Offer plans after a solve. */
  evaluatesBySolving?: boolean;
  /** The first is the default. Wrap each in `once`: they are asked for by every task. */
  formulations: Record<string, () => Formulation<P>>;
  /** Orders for relax-and-fix beside the generic ones. */
  orderings?: Record<string, Ordering>;
  /** The orders that race unless the user names some. */
  racingOrders?: string[];
  landscape?: Landscape<P>;
}

export function formulationOf(problem: Problem, name?: string): Formulation {
  return choose('formulation', name ?? Object.keys(problem.formulations)[0], problem.formulations)();
}

/** Turns an objective into the cost that methods minimise, and back. */
export function flipSense(problem: Pick<Problem, 'maximise'>, value: number): number {
  return problem.maximise ? 0 - value : value;
}

/** A cost as the user's objective, for a method's details and notes. */
export function objectiveFor(problem: Problem, cost: number): number {
  return flipSense(problem, cost) * (problem.units?.cost ?? 1);
}
