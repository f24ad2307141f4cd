import type { Box } from '../box.ts';

/** Minimise `costs · x` over a block, within bounds. Every array has one entry per variable of the block. */
export interface PricingProblem {
  /** Of any sign: the duals are in them, and in phase one nothing else is. */
  costs: Float64Array;
  /** The model's bounds, tightened on integer variables by branching and diving. */
  lower: Float64Array;
  upper: Float64Array;
  /** What a solution pays on top for lying in a box; Infinity forbids it. Empty unless the pricer `takesBoxes`. */
  charges: { box: Box; cost: number }[];
  /** If false, a quick search with a weak bound will do. */
  exact: boolean;
  /** How many solutions the master would like. One is enough. */
  wanted: number;
}

export interface Priced {
  /** Solutions within the bounds, the best first. */
  points: Float64Array[];
  /** Proven: no solution costs less. Infinity if there is none, -Infinity if nothing is known. */
  bound: number;
  /** A direction of falling cost in which the block is unbounded. */
  ray?: Float64Array;
}

export interface Pricer {
  /** Returning undefined, as for bounds that it cannot honour, leaves the problem to HiGHS and the block's rows. */
  price(problem: PricingProblem, seconds: number): Priced | undefined;
  /** Otherwise the engine deals with charges, by pricing within narrower bounds. */
  takesBoxes?: boolean;
  dispose?(): void;
}
