import { gather, integerColumns, type SparseVector } from '../../model/model.ts';
import { solveModel } from '../../model/solve.ts';

import { addScaled } from '../../model/sparse.ts';
import { submodel } from '../../model/submodel.ts';
import { range } from '../../support/arrays.ts';
import type { Random } from '../../support/random.ts';
import type { Plan } from '../problem.ts';
import { offerValues } from '../subproblem.ts';
import { isFractional } from '../tree/pruning.ts';
import type { Search } from './branch-and-price.ts';
import type { Reformulation } from './reformulation.ts';

/**
 * The integers that the root leaves whole and the best plan agrees with (Danna et al. 2005), less a random
 * share. Undefined unless the compact model says all that the blocks do, copy by copy.
 */
export function settledIntegers(
  { decomposition, original, blocks }: Reformulation,
  rootValues: Float64Array,
  plan: Plan | undefined,
  release: { share: number; random: Random },
): SparseVector | undefined {
  if (!('formulation' in decomposition)) return undefined;
  if (blocks.some(({ count, model }) => count !== 1 || model.rowLower.length === 0)) return undefined;
  const best = plan && decomposition.formulation.encode?.(plan);
  const rounded = rootValues.map(Math.round);
  const settled = integerColumns(original).filter(
    (column) =>
      !isFractional(rootValues[column]) &&
      (!best || Math.round(best[column]) === rounded[column]) &&
      !release.random.chance(release.share),
  );
  return gather(rounded, settled);
}

/** Solves the compact model for the rest. Unlike a dive, it is not held to the blocks' extreme points. */
export function solveNeighbourhood(
  { context, generation, cutoff }: Search,
  fixed: SparseVector,
  seconds: number,
): void {
  const { decomposition, original } = generation.reformulation;
  if (!('formulation' in decomposition)) return;
  const values = new Float64Array(original.cost.length);
  addScaled(values, 1, fixed);
  const isFixed = new Set(fixed.indices);
  const free = range(values.length).filter((column) => !isFixed.has(column));
  const outcome = solveModel(submodel(original, free, range(original.rowLower.length), values), {
    seconds: Math.min(seconds, context.secondsLeft()),
    gap: context.gap,
    cutoff,
    onBound: () => context.secondsLeft() <= 0,
  });
  if (!outcome.values) return;
  addScaled(values, 1, { indices: Int32Array.from(free), values: outcome.values });
  offerValues(context, decomposition.formulation, values);
}
