import * as tolerance from '../../model/tolerances.ts';
import { clamp } from '../../support/arrays.ts';

/** Returns a Lagrangian bound at `prices`, and writes a subgradient there into `slope`. */
export type DualFunction = (prices: Float64Array, slope: Float64Array) => number;

export interface Ascent {
  prices: Float64Array;
  bound: number;
}

export interface AscentRules {
  /** The cost of a known plan. Steps aim at it, and the ascent ends on reaching it. */
  target: number;
  /** The step shrinks after this many tries without a better bound. */
  patience: number;
  /** For relaxed inequalities, whose prices may not be negative. */
  areInequalities?: boolean;
  goesOn(): boolean;
}

const shortestStep = 1e-4;

/**
 * The volume algorithm (Barahona and Anbil 2000). It steps from the best prices so far along a
 * running mean of the subgradients, which zigzags far less than the latest one does.
 */
export function ascend(dual: DualFunction, first: Float64Array, rules: AscentRules): Ascent {
  const { target, patience, goesOn } = rules;
  const least = rules.areInequalities ? 0 : -Infinity;
  const [direction, slope, trial] = [first.slice(), first.slice(), first.slice()];
  const best = { prices: first.slice(), bound: dual(first, direction) };
  for (let step = 0.1, failures = 0; step > shortestStep && best.bound < target && goesOn(); ) {
    for (let index = 0; index < trial.length; index++)
      if (best.prices[index] === least) direction[index] = Math.max(0, direction[index]);
    const norm = dot(direction, direction);
    if (norm < tolerance.tiny) break;
    const length = (step * (target - best.bound)) / norm;
    for (let index = 0; index < trial.length; index++)
      trial[index] = Math.max(least, best.prices[index] + length * direction[index]);
    const bound = dual(trial, slope);
    const agreement = dot(slope, direction);
    if (bound > best.bound) {
      best.prices.set(trial);
      best.bound = bound;
      failures = 0;
      if (agreement > 0) step = Math.min(2, 1.1 * step);
    } else if (++failures % patience === 0) step *= 0.66;

    // The weight that makes the mean shortest, kept small so that old subgradients fade slowly.
    const weight = clamp((norm - agreement) / (norm - 2 * agreement + dot(slope, slope)) || 0, 0.01, 0.1);
    for (let index = 0; index < slope.length; index++) direction[index] += weight * (slope[index] - direction[index]);
  }
  return best;
}

function dot(one: Float64Array, other: Float64Array): number {
  let total = 0;
  for (let index = 0; index < one.length; index++) total += one[index] * other[index];
  return total;
}
