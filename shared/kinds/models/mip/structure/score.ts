import { type Model, untagged } from '../../../../model/model.ts';
import { sum } from '../../../../support/arrays.ts';
import { isCounting } from './row-classes.ts';

export interface Structure {
  /** From 0, or `untagged` for the master. */
  blockOfRow: Int32Array;
  /** `untagged` for a variable in no block or in several. */
  blockOfColumn: Int32Array;
  /** How it was found, in the user's words. */
  source: string;
  blocks: number;
  linkingRows: number;
  /** Variables in more than one block. */
  linkingVariables: number;
  /** From 0 to 1: how much Dantzig-Wolfe can be expected to gain. */
  score: number;
}

/** Splitting a pure LP gains no bound, so its blocks never score enough for `auto`. */
const pureLpPromise = 0.1;

/**
 * Half of the score is the share of the matrix that lies outside the master and the blocks. The other half is for a
 * master that only counts, where branch-and-price does best; GCG scores in this way too. It is scaled down
 * for integers outside the blocks, for one block that dominates, and for blocks whose LP is already integral.
 */
export function scored(model: Model, blockOfRow: Int32Array, source: string): Structure {
  const { rows, integer } = model;
  const blocks = blockOfRow.reduce((most, block) => Math.max(most, block + 1), 0);
  const [heights, widths, weightedRows] = [new Int32Array(blocks), new Int32Array(blocks), new Int32Array(blocks)];
  const blockOfColumn = new Int32Array(integer.length).fill(untagged);
  const shared = new Set<number>();
  let [linkingRows, countingRows] = [0, 0];
  for (let row = 0; row < blockOfRow.length; row++) {
    const block = blockOfRow[row];
    if (block === untagged) {
      linkingRows++;
      if (isCounting(model, row)) countingRows++;
      continue;
    }
    heights[block]++;
    if (!isCounting(model, row)) weightedRows[block]++;
    for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
      const column = rows.indices[entry];
      if (blockOfColumn[column] === untagged) blockOfColumn[column] = block;
      else if (blockOfColumn[column] !== block) shared.add(column);
    }
  }
  for (const column of shared) blockOfColumn[column] = untagged;

  for (const block of blockOfColumn) if (block !== untagged) widths[block]++;

  // One row that counts, or that bounds a variable by another, has whole corners already.
  const isStrong = (block: number): boolean =>
    block !== untagged && (heights[block] > 1 || (weightedRows[block] > 0 && widths[block] > 2));
  const integers = sum(integer);
  const strengthened = integer.reduce(
    (count, isInteger, column) => count + Number(isInteger && isStrong(blockOfColumn[column])),
    0,
  );
  const blockArea = heights.reduce((area, height, block) => area + height * (widths[block] + shared.size), 0);
  const white = 1 - (linkingRows + blockArea / integer.length) / blockOfRow.length;
  const largest = widths.reduce((most, width) => Math.max(most, width), 0) / Math.max(1, sum(widths));
  const promise = (integers === 0 ? pureLpPromise : strengthened / integers) * Math.min(1, 2 * (1 - largest));
  const score = blocks < 2 ? 0 : (promise * (white + Number(countingRows === linkingRows))) / 2;
  return { blockOfRow, blockOfColumn, source, blocks, linkingRows, linkingVariables: shared.size, score };
}
