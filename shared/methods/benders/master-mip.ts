import type { Model, SparseVector } from '../../model/model.ts';
import { solveModel } from '../../model/solve.ts';
import type { HighsOptions, Outcome } from '../../model/solver.ts';
import type { Context } from '../method.ts';

export interface MasterLimits {
  seconds: number;
  gap: number;
  cutoff: number;
  /** How many solutions to bring back. */
  wanted: number;
  start?: SparseVector;
}

export interface MasterSolutions extends Pick<Outcome, 'status' | 'bound'> {
  /** The best first. */
  solutions: Float64Array[];
}

/** Solves a master in HiGHS, and keeps the incumbents on the way as well: each is worth a worker's check. */
export function solveMasterMip(
  model: Model,
  { seconds, gap, cutoff, wanted, start }: MasterLimits,
  context: Context,
  options: HighsOptions = {},
): MasterSolutions {
  const incumbents: Float64Array[] = [];
  const { status, bound, values, hasFailed } = solveModel(
    model,
    {
      seconds: Math.min(seconds, context.secondsLeft()),
      gap,
      cutoff,
      start,
      onIncumbent: (incumbent) => void incumbents.unshift(incumbent.slice()),
      onBound: () => context.secondsLeft() <= 0,
    },
    options,
  );
  if (hasFailed) throw new Error('HiGHS gave an error on the master');
  const solutions = values && status !== 'cutoff' ? [values, ...incumbents.slice(1, wanted)] : [];
  return { status, bound, solutions };
}
