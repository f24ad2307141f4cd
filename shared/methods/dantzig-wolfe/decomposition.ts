import { type Model, type SparseVector, untagged } from '../../model/model.ts';
import { groupBy, range } from '../../support/arrays.ts';
import type { Formulation, Plan, Problem } from '../problem.ts';
import type { Pricer } from './pricing/pricer.ts';

export interface DecomposableProblem<P extends Plan = Plan> extends Problem<P> {
  /** Chosen with `--set decomposition=NAME`; the first is the default. Each is built once per thread. */
  decompositions: Record<string, () => Decomposition<P>>;
}

/**
 * A model and its blocks. Rows in no block stay in the master, as do variables in no block. A variable in several
 * blocks is copied into each, and the master holds the copies equal.
 */
export type Decomposition<P extends Plan = Plan> = {
  blocks: BlockDefinition[];
  /** Solutions of the blocks to start from. If they make up a plan, it is offered. */
  start?(): Use[];
} & (
  | { formulation: Formulation<P> }
  | {
      /** For blocks with `copies`, whose solutions do not fit in one value per column. */
      model: Model;
      /** `values` holds the master's own variables, and for each block's the sum over its copies. */
      decode(uses: Use[], values: Float64Array): P;
    }
);

export interface BlockDefinition {
  rows: readonly number[];
  /**
   * Columns that belong to the block whether or not its rows hold them. A block with a pricer and no compact form
   * has only these: the features of a solution that cost something, enter the master or tell solutions apart.
   * A mix of its solutions in which the integers are whole must be a solution too, as it is for binaries.
   */
  columns?: readonly number[];
  /**
   * The model holds the block once, and stands for exactly this many copies of it, whose variables add up in the
   * master's rows. If fewer may be used, all zeros must be a solution. Its integers need finite bounds.
   */
  copies?: number;
  /** Called once per thread. Without it a knapsack gets a dynamic program, and any other block HiGHS. */
  pricer?(block: BlockView): Pricer;
}

/** A block as its pricer sees it. */
export interface BlockView {
  /** Its rows and variables alone, with their tags. */
  model: Model;
  /** The whole model's column for each of those variables, ascending. */
  columns: readonly number[];
}

/** A solution of a block, and how many of its copies take it. */
export interface Use {
  block: number;
  /** Indexed by the whole model's columns. */
  values: SparseVector;
  times: number;
}

/** A block for each value of a tag on the rows. Rows without it, or that `isLinking` picks, stay in the master. */
export function blocksByTag(model: Model, tag: string, isLinking?: (row: number) => boolean): BlockDefinition[] {
  const tags = model.rowTags[tag] ?? [];
  const rows = range(tags.length).filter((row) => tags[row] !== untagged && !isLinking?.(row));
  return [...groupBy(rows, (row) => tags[row])]
    .sort(([first], [second]) => first - second)
    .map(([, rows]) => ({ rows }));
}
