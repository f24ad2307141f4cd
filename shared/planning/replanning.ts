import type { Plan } from '../methods/problem.ts';

/** What a kind can do with an earlier plan. All is in the user's own numbers, and every plan names only what `data` has. */
export interface Replanning<D> {
  /**
   * The instance that a job from `plan` solves: with its first `freeze` periods frozen (0 for none), and with whatever a
   * cost on moved lots needs to know. Runs once, when the job is submitted, so it must be quick and cannot use HiGHS.
   */
  anchor?(data: D, plan: Plan, freeze: number, settings: Record<string, unknown>): D;
  /** For a plan that breaks rules of the anchored instance: one close to it, and what changed in the planner's words. */
  repair?(data: D, plan: Plan, settings: Record<string, unknown>, seconds: number): Repaired | undefined;
  /** Of data with dates. It goes into the result, so that a later job can tell which of its periods have passed. */
  firstDay?(data: D): string | undefined;
  /** How many periods after `day` the data begin; negative if they begin before it. */
  periodsSince?(data: D, day: string): number;
  /** The instance `periods` later, had `plan` been followed. The plan keeps every rule. */
  roll?(data: D, plan: Plan, periods: number): { data: D; notes: string[] };
}

export interface Repaired {
  plan: Plan;
  notes: string[];
}
