import type { Model } from '../../model/model.ts';
import * as tolerance from '../../model/tolerances.ts';
import { greatestCommonDivisor } from '../../support/divisor.ts';
import { gapScale } from '../method.ts';

export function isFractional(value: number): boolean {
  return Math.abs(value - Math.round(value)) > tolerance.whole;
}

/** The bound from which a node cannot improve on `incumbent` by more than the gap. */
export function cutoffFor(incumbent: number, gap: number): number {
  if (incumbent === Infinity) return Infinity;
  // A little inside the gap, so that a finished tree does close it.
  return incumbent - 0.95 * Math.max(gap, tolerance.leastGap) * gapScale(incumbent);
}

/** What all values of the objective are apart by a multiple of, if only integers have costs and those are whole. Else 0. */
export function objectiveStep({ cost, integer }: Pick<Model, 'cost' | 'integer'>): number {
  const isWhole = cost.every((value, column) => value === 0 || (integer[column] && Number.isSafeInteger(value)));
  return isWhole ? greatestCommonDivisor(cost) : 0;
}

/** Raises a bound to the next value that the objective can take. */
export function boundRounding(model: Model, step = objectiveStep(model)): (bound: number) => number {
  const { offset } = model;
  if (step === 0) return (bound) => bound;
  return (bound) => {
    if (!Number.isFinite(bound)) return bound;
    const steps = (bound - offset) / step;
    // The margin keeps a bound that rounding errors have lifted past a whole number from gaining a full step.
    return offset + step * Math.ceil(steps - Math.min(0.5, tolerance.whole + tolerance.duality * Math.abs(steps)));
  };
}
