import type { SparseVector } from '../../model/model.ts';
import { Random } from '../../support/random.ts';
import { now } from '../../support/time.ts';
import { Interrupted, type Task } from '../method.ts';
import { type PseudocostState, Pseudocosts } from '../tree/pseudocosts.ts';
import type { TreeNode, TreeState } from '../tree/tree.ts';
import { Search, searchSubtree } from './branch-and-price.ts';
import { type Allowance, ColumnGeneration, isOutOfTime, type Steps } from './column-generation.ts';
import type { DecomposableProblem } from './decomposition.ts';
import { dive } from './diving.ts';
import { type Restrictions, unrestricted } from './domain.ts';
import { solveNeighbourhood } from './neighbourhood.ts';
import type { PackedColumns } from './pool.ts';
import { type PricingAnswer, type PricingRequest, price } from './pricing/price.ts';
import { reformulationOf, sourceKey } from './reformulation.ts';
import { solveRestrictedMip } from './restricted-mip.ts';
import type { Settings } from './settings.ts';

/** A stretch of work after the root, which takes about `seconds`. */
export type TreeTask = { seconds: number } & (
  | { type: 'subtree'; node: TreeNode<Restrictions> }
  | { type: 'dive'; attempt: number; seed: number }
  | { type: 'restricted MIP'; columns: PackedColumns }
  | { type: 'neighbourhood'; fixed: SparseVector }
);

/** Returns what is left of a subtree. */
export function* perform(search: Search, treeTask: TreeTask): Steps<TreeState<Restrictions> | undefined> {
  const until = now() + treeTask.seconds;
  if (treeTask.type === 'subtree') return yield* searchSubtree(search, treeTask.node, until);
  if (treeTask.type === 'dive') {
    const { attempt, seed } = treeTask;
    const style = { discrepancies: 2, greedy: attempt % 2 === 0, noise: attempt < 2 ? 0 : 0.3 };
    yield* dive(search, unrestricted, { ...style, random: new Random(seed + attempt), until });
  } else if (treeTask.type === 'neighbourhood') solveNeighbourhood(search, treeTask.fixed, treeTask.seconds);
  else solveRestrictedMip(search, search.generation.master.pool.unpack(treeTask.columns), treeTask.seconds);
  return undefined;
}

export interface Assignment {
  settings: Settings;
  treeTask: TreeTask;
  incumbent: number;
  /** The root's best duals. */
  duals: Float64Array;
  columns: PackedColumns;
  pseudocosts: PseudocostState;
}

export interface Report {
  subtree?: TreeState<Restrictions>;
  columns: PackedColumns;
  pseudocosts: PseudocostState;
  figures: ColumnGeneration['figures'];
}

/** Enough columns to rebuild a basis from. */
export function columnsToSend({ master, duals, reformulation }: ColumnGeneration): PackedColumns {
  return master.pool.pack(100 + 3 * (duals.length + reformulation.blocks.length));
}

/** Runs a tree task on a worker's own master, and prices in place. */
export const runTreeTask: Task<Assignment, Report, DecomposableProblem> = {
  name: 'branch-and-price',
  run({ settings, treeTask, incumbent, duals, columns, pseudocosts }, context) {
    const generation = context.cached(
      sourceKey(`master ${settings.smoothing}`, settings),
      () => new ColumnGeneration(reformulationOf(context, settings), settings, duals),
    );
    generation.duals = duals;
    generation.adopt(columns);
    const search = new Search(context, generation, new Pseudocosts(pseudocosts), incumbent);
    const subtree = priceInPlace(context, perform(search, treeTask), (request) => price.run(request, context));
    return { subtree, columns: columnsToSend(generation), pseudocosts, figures: generation.takeFigures() };
  },
};

/** Undefined if time runs out. */
export function priceInPlace<Result>(
  context: Allowance,
  steps: Steps<Result>,
  answer: (request: PricingRequest) => PricingAnswer,
): Result | undefined {
  try {
    let step = steps.next();
    while (!step.done) {
      const answers = step.value.requests.map(answer);
      step = isOutOfTime(context) ? steps.throw(new Interrupted()) : steps.next(answers);
    }
    return step.value;
  } catch (error) {
    if (error instanceof Interrupted) return undefined;
    throw error;
  }
}
