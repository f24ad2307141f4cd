import { scalingOf } from '../model/conditioning.ts';
import type { Model } from '../model/model.ts';
import { scaled } from '../model/scaling.ts';
import { DualSimplex, NoStartingBasis } from './dual-simplex.ts';
import { HighsTrialLp } from './highs-trial-lp.ts';
import { ScaledTrialLp } from './scaled-trial-lp.ts';

/**
 * The LP that is left once a walker has fixed the setups. A move changes only bounds, so the current basis stays
 * dual feasible and its objective is a bound on the move's cost (dual reoptimisation, Meyr 2000).
 *
 * Costs must be non-negative, and a column whose bounds change must keep both finite.
 */
export interface TrialLp {
  readonly objective: number;
  value(column: number): number;
  setColumnBounds(column: number, lower: number, upper: number): void;
  setRowBounds(row: number, lower: number, upper: number): void;
  /** Keeps the changes since the last call if the new optimum is at most `cutoff`, and otherwise undoes them. */
  acceptIfBelow(cutoff: number): boolean;
  dispose?(): void;
}

export function trialLp(model: Model): TrialLp {
  try {
    const scaling = scalingOf(model);
    return scaling
      ? new ScaledTrialLp(new DualSimplex(scaled(model, scaling), true), scaling)
      : new DualSimplex(model, true);
  } catch (error) {
    if (!(error instanceof NoStartingBasis)) throw error;
    return new HighsTrialLp(model);
  }
}
