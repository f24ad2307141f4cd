import { type Model, type SparseMatrix, type SparseVector, transpose } from '../../model/model.ts';
import { lineOf } from '../../model/sparse.ts';
import { submodel } from '../../model/submodel.ts';
import { groupBy, range } from '../../support/arrays.ts';
import type { Block } from './reformulation.ts';

/**
 * Merges blocks that have the same costs, bounds and rows, and the same entries in the master. The variables are
 * matched by sorting, so a few identical blocks may be missed, but blocks that differ are never merged.
 */
export function mergeIdentical(blocks: Block[], masterEntries: SparseMatrix): Block[] {
  const sameSize = groupBy(blocks, ({ model }) => `${model.cost.length} ${model.rows.indices.length}`);
  const alike = new Set([...sameSize.values()].filter((group) => group.length > 1).flat());
  const described = blocks.map((block, index) =>
    alike.has(block) && canMerge(block) ? canonical(block, masterEntries) : { block, signature: index },
  );
  return [...groupBy(described, ({ signature }) => signature).values()].map((group) => ({
    ...group[0].block,
    members: group.flatMap(({ block }) => block.members),
    definitions: group.flatMap(({ block }) => block.definitions),
    count: group.length > 1 ? group.length : group[0].block.count,
  }));
}

/** A kind's pricer may know more than the rows tell, and an unbounded integer would give boxes without end. */
function canMerge({ model, pricer, count }: Block): boolean {
  const isBounded = (variable: number): boolean => Number.isFinite(model.upper[variable] - model.lower[variable]);
  return !pricer && count === 1 && model.integer.every((integer, variable) => !integer || isBounded(variable));
}

function canonical(block: Block, masterEntries: SparseMatrix): { block: Block; signature: string | number } {
  const { cost, lower, upper, integer, rows, rowLower } = block.model;
  const byVariable = transpose(rows, cost.length);
  const traits = block.columns.map((column, variable) =>
    [
      describe(lineOf(masterEntries, column)),
      [cost[variable], lower[variable], upper[variable], integer[variable]],
      lineOf(byVariable, variable).values.slice().sort(),
    ].join(';'),
  );
  const order = range(cost.length).sort((a, b) => Number(traits[a] > traits[b]) - Number(traits[a] < traits[b]));
  const model = submodel(block.model, order, range(rowLower.length));
  const columns = order.map((variable) => block.columns[variable]);
  return {
    block: { ...block, model, columns, members: [order.map((variable) => block.members[0][variable])] },
    signature: [...order.map((variable) => traits[variable]), ...describeRows(model)].join('\n'),
  };
}

function describeRows({ rows, rowLower, rowUpper }: Model): string[] {
  return Array.from(rowLower, (lower, row) => `${lower} ${describe(lineOf(rows, row))} ${rowUpper[row]}`).sort();
}

function describe({ indices, values }: SparseVector): string {
  return Array.from(indices, (index, entry) => `${index}*${values[entry]}`)
    .sort()
    .join();
}
