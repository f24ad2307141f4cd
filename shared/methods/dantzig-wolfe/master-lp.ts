import type { Model } from '../../model/model.ts';
import { nonZeros, scatter } from '../../model/sparse.ts';
import { range } from '../../support/arrays.ts';
import { now } from '../../support/time.ts';
import { ColumnGeneration } from './column-generation.ts';
import type { BlockDefinition } from './decomposition.ts';
import { Domain, unrestricted } from './domain.ts';
import type { Column } from './pool.ts';
import { answer, BlockPricer } from './pricing/price.ts';
import { reformulate } from './reformulation.ts';
import { settings } from './settings.ts';
import { relaxationDuals } from './stabilisation.ts';
import { priceInPlace } from './tree-tasks.ts';

/** A solution of a block, with a value for each of its columns in ascending order. */
export interface BlockPoint {
  block: number;
  point: number[];
}

export interface MasterLp {
  /** Proven for the model, whenever the solve ended. */
  bound: number;
  /** The points with weight in the optimum, if it was reached. */
  used?: BlockPoint[];
  all: BlockPoint[];
  /** The best ones, by the model's rows; 0 for a block's. */
  duals: Float64Array;
}

/**
 * Column generation alone, within a task, for a method that changes its model between solves. It publishes nothing.
 * Every block needs a column, and none may share one.
 */
export function solveMasterLp(
  { model, blocks, start }: { model: Model; blocks: BlockDefinition[]; start: BlockPoint[] },
  { seconds, gap }: { seconds: number; gap: number },
): MasterLp {
  const deadline = now() + seconds;
  const context = { gap, secondsLeft: () => deadline - now() };
  const reformulation = reformulate({ model, blocks, decode: () => ({}) }, false);
  const duals = relaxationDuals(reformulation, context.secondsLeft() / 2);
  const generation = new ColumnGeneration(reformulation, settings.parse({}), duals);
  const pricers = reformulation.blocks.map((block) => new BlockPricer(block));
  try {
    const { pool } = generation.master;
    generation.adopt(
      start.map(({ block, point }) => pool.add({ block, point: nonZeros(Float64Array.from(point)), isRay: false })),
    );
    let bound = -Infinity;
    const onBound = (better: number): void => {
      bound = Math.max(bound, better);
    };
    const domain = new Domain(reformulation, unrestricted);
    const steps = generation.solve(context, domain, { cutoff: Infinity, precision: 'gap', onBound });
    const root = priceInPlace(context, steps, (request) =>
      answer(pricers[request.block], request, context.secondsLeft()),
    );

    const pointOf = ({ block, point }: Column): BlockPoint => ({
      block,
      point: [...scatter(reformulation.blocks[block].model, point)],
    });
    const blockRows = new Set(blocks.flatMap(({ rows }) => rows));
    const linkingRows = range(model.rowLower.length).filter((row) => !blockRows.has(row));
    return {
      bound: Math.max(bound, root?.bound ?? -Infinity),
      used: root?.status === 'solved' ? root.solution.weights.map(({ column }) => pointOf(column)) : undefined,
      all: Array.from(pool.columns, pointOf),
      duals: linkingRows.reduce((byRow, row, position) => {
        byRow[row] = generation.duals[position];
        return byRow;
      }, new Float64Array(model.rowLower.length)),
    };
  } finally {
    for (const pricer of pricers) pricer.dispose();
    generation.dispose();
  }
}
