import { valueAt } from '../../model/sparse.ts';
import * as tolerance from '../../model/tolerances.ts';
import type { Random } from '../../support/random.ts';
import { now } from '../../support/time.ts';
import { isFractional } from '../tree/pruning.ts';
import type { Search } from './branch-and-price.ts';
import { type Candidate, childrenOf } from './branching.ts';
import type { Steps } from './column-generation.ts';
import { Domain, type Restrictions, type Weighted } from './domain.ts';
import type { Column } from './pool.ts';
import type { Reformulation } from './reformulation.ts';

export interface DiveStyle {
  /** How often it may pass over its first choice on the way to a plan. */
  discrepancies: number;
  /** Whether each step also takes the whole part of every weight. */
  greedy: boolean;
  /** How far chance may reorder the columns, in units of weight. */
  noise: number;
  random: Random;
  /** After this time it no longer backtracks. */
  until: number;
}

interface Position {
  restrictions: Restrictions;
  taken: Weighted[];
}

/** Fixes a column, generates columns for what is left, and so on, with limited backtracking (Sadykov et al. 2019). */
export function* dive(search: Search, restrictions: Restrictions, style: DiveStyle): Steps<void> {
  const { context, generation } = search;
  const { reformulation } = generation;

  function* descend(position: Position, passedOver: Column[]): Steps<void> {
    const domain = new Domain(reformulation, position.restrictions, position.taken);
    // A master that stops at the rounded bound has spent the slack that the dive will need.
    const relaxation = yield* generation.solve(context, domain, { cutoff: search.cutoff, precision: 'gap' });
    if (relaxation.status !== 'solved') return;
    const { weights, masterValues } = relaxation.solution;
    const candidates = search.inspect({ weights: [...position.taken, ...weights], masterValues });
    if (candidates.length === 0) return;

    const useful = weights.filter(({ column }) => !column.isRay && decidesAnything(reformulation, domain, column));
    const choices = useful
      .filter(({ column, weight }) => !passedOver.includes(column) && isFractional(weight))

      .map((use) => ({ ...use, rank: Math.ceil(use.weight) - use.weight + style.noise * style.random.next() }))
      .sort((first, second) => first.rank - second.rank)
      .slice(0, style.discrepancies - passedOver.length + 1);
    if (choices.length === 0) return yield* descend(rounded(position, candidates[0]), passedOver);

    const { duals } = generation;
    for (const [index, { column, weight }] of choices.entries()) {
      const wholeParts = useful
        .filter((use) => style.greedy && use.column !== column && use.weight > 1 - tolerance.whole)
        .map((use) => ({ column: use.column, weight: Math.floor(use.weight + tolerance.whole) }));
      const next = withFixed(reformulation, position, [...wholeParts, { column, weight: Math.ceil(weight) }]);
      generation.duals = duals;
      yield* descend(next, [...passedOver, ...choices.slice(0, index).map((choice) => choice.column)]);
      if (now() > style.until || reformulation.roundBound(relaxation.bound) >= search.cutoff) return;
    }
  }

  yield* descend({ restrictions, taken: [] }, []);
}

function decidesAnything({ blocks }: Reformulation, domain: Domain, { block, entries }: Column): boolean {
  // Leaving a block idle comes about by itself, and choosing it early takes away room that the dive needs.
  if (entries.indices.length === 0) return false;
  const { lower, upper } = domain.blocks[block];
  const { count, model } = blocks[block];
  return model.integer.some((integer, variable) => integer && (count > 1 || lower[variable] < upper[variable]));
}

/** A block of its own keeps the freedom of its continuous variables. */
function withFixed({ blocks }: Reformulation, { restrictions, taken }: Position, uses: Weighted[]): Position {
  const bounds = [...restrictions.bounds];
  for (const { column } of uses) {
    const { count, columns, model } = blocks[column.block];
    if (count > 1) continue;
    columns.forEach((original, variable) => {
      const value = valueAt(column.point, variable);
      if (model.integer[variable]) bounds.push([original, value, value]);
    });
  }
  const copies = uses.filter(({ column }) => blocks[column.block].count > 1);
  return { restrictions: { bounds, rules: restrictions.rules }, taken: [...taken, ...copies] };
}

function rounded({ restrictions, taken }: Position, candidate: Candidate): Position {
  return { restrictions: childrenOf(restrictions, candidate, 0)[0], taken };
}
