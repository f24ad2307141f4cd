import { gather, type SparseVector } from '../../model/model.ts';
import { addScaled, nonZeros } from '../../model/sparse.ts';
import { groupBy, range, sum } from '../../support/arrays.ts';
import type { Context } from '../method.ts';
import { offerValues } from '../subproblem.ts';
import { isFractional } from '../tree/pruning.ts';
import type { Use } from './decomposition.ts';
import type { Weighted } from './domain.ts';
import type { Mix } from './master.ts';
import type { Column, Pool } from './pool.ts';
import type { Block, Reformulation } from './reformulation.ts';

/** A value per column of the linking model. Identical blocks add up in the first one's columns. */
export function valuesOf({ linking, blocks, masterVariables }: Reformulation, mix: Mix): Float64Array {
  const values = new Float64Array(linking.cost.length);
  masterVariables.forEach((column, index) => {
    values[column] = mix.masterValues[index];
  });
  for (const { column, weight } of mix.weights) {
    const { columns } = blocks[column.block];
    column.point.indices.forEach((variable, entry) => {
      values[columns[variable]] += weight * column.point.values[entry];
    });
  }
  return values;
}

/** Columns that agree on the integers. Any mix of them is a solution of the block. */
export interface Group {
  integers: SparseVector;
  members: Weighted[];
  weight: number;
}

export function groupsOf({ model }: Block, weights: Weighted[]): Group[] {
  const integersOf = ({ column: { point } }: Weighted): SparseVector => ({
    indices: point.indices.filter((variable) => model.integer[variable]),
    values: point.values.filter((_, entry) => model.integer[point.indices[entry]]),
  });
  const points = weights.filter(({ column }) => !column.isRay).map((use) => ({ use, integers: integersOf(use) }));
  return [...groupBy(points, ({ integers }) => `${integers.indices} ${integers.values}`).values()].map((group) => ({
    integers: group[0].integers,
    members: group.map(({ use }) => use),
    weight: sum(group.map(({ use }) => use.weight)),
  }));
}

/** Splits a whole-numbered mix back into real blocks and offers it, so that the kind's evaluator checks it. */
export function offerMix(context: Context, reformulation: Reformulation, mix: Mix): number {
  const { decomposition, original, blocks } = reformulation;
  const values = valuesOf(reformulation, mix);
  const byBlock = groupBy(mix.weights, ({ column }) => column.block);
  const uses: Use[] = [];
  for (const [index, block] of blocks.entries()) {
    const solutions = splitBack(block, byBlock.get(index) ?? []);
    if (sum(solutions.map(({ times }) => times)) !== block.count) return Infinity;
    const real = block.members.length > 1 ? solutions.flatMap(oneByOne) : solutions;
    real.forEach(({ point, times }, copy) => {
      const member = block.members.length > 1 ? copy : 0;
      const columns = block.members[member];
      if (block.members.length > 1)
        for (const [variable, column] of columns.entries()) values[column] = point[variable];
      const { indices, values: entries } = nonZeros(point);
      const own = { indices: indices.map((variable) => columns[variable]), values: entries };
      uses.push({ block: block.definitions[member], values: own, times });
    });
  }
  const whole = values
    .slice(0, original.cost.length)
    .map((value, column) => (original.integer[column] && !isFractional(value) ? Math.round(value) + 0 : value));
  if ('formulation' in decomposition) return offerValues(context, decomposition.formulation, whole);
  return context.offer(decomposition.decode(uses, whole));
}

interface BlockSolution {
  point: Float64Array;
  times: number;
}

function oneByOne({ point, times }: BlockSolution): BlockSolution[] {
  return range(times).map(() => ({ point, times: 1 }));
}

function splitBack(block: Block, weights: Weighted[]): BlockSolution[] {
  const meanOf = (members: Weighted[], total: number): Float64Array => {
    const point = new Float64Array(block.columns.length);
    for (const { column, weight } of members) addScaled(point, weight / total, column.point);
    return point.map((value, variable) => (block.model.integer[variable] ? Math.round(value) : value));
  };
  if (block.count === 1) return [{ point: meanOf(weights, 1), times: 1 }];
  const solutions = groupsOf(block, weights)
    .filter(({ weight }) => weight > 0.5)
    .map(({ members, weight }) => ({ point: meanOf(members, weight), times: Math.round(weight) }));
  // These rays leave the integers alone, so any copy can take them.
  for (const { column, weight } of weights) {
    if (column.isRay && solutions.length > 0) addScaled(solutions[0].point, weight / solutions[0].times, column.point);
  }
  return solutions;
}

/** Turns the kind's start into columns, and offers it if the master has no variables of its own to settle. */
export function offerStart(context: Context, reformulation: Reformulation, pool: Pool): Column[] {
  const { decomposition, blocks, masterVariables, original } = reformulation;
  const weights = (decomposition.start?.() ?? []).flatMap(({ block: definition, values, times }) => {
    const block = blocks.findIndex(({ definitions }) => definitions.includes(definition));
    if (block < 0) return [];
    const { members, definitions } = blocks[block];
    const given = new Float64Array(original.cost.length);
    addScaled(given, 1, values);
    const columns = members[definitions.indexOf(definition)];
    const point = nonZeros(gather(given, columns).values);
    return { column: pool.add({ block, point, isRay: false }), weight: times };
  });
  if (weights.length > 0 && masterVariables.length === 0) {
    offerMix(context, reformulation, { weights, masterValues: new Float64Array() });
  }
  return weights.map(({ column }) => column);
}
