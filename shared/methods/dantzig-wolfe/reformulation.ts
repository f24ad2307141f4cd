import { ModelBuilder, type Term } from '../../model/builder.ts';
import { type Model, type SparseMatrix, transpose } from '../../model/model.ts';
import { propagate } from '../../model/propagation.ts';
import { lineOf, stack } from '../../model/sparse.ts';
import { submodel } from '../../model/submodel.ts';
import * as tolerance from '../../model/tolerances.ts';
import { range } from '../../support/arrays.ts';
import { choose } from '../../support/errors.ts';
import type { Context } from '../method.ts';
import { boundRounding } from '../tree/pruning.ts';
import type { BlockDefinition, DecomposableProblem, Decomposition } from './decomposition.ts';
import { mergeIdentical } from './identical-blocks.ts';
import type { Pricer } from './pricing/pricer.ts';
import type { Settings } from './settings.ts';

/** A block, or a class of identical ones that is priced once. */
export interface Block {
  /** Its rows and variables alone. */
  model: Model;
  /** For each variable, its column in the linking model. */
  columns: number[];
  /** For each real block of the class, its variables' columns in the kind's model. */
  members: number[][];
  /** How many solutions the master takes from it. */
  count: number;
  /** Each member's place among the decomposition's blocks. */
  definitions: number[];
  pricer?(): Pricer;
}

/** A decomposition made ready for the master: no variable is in two blocks, and identical blocks are one. */
export interface Reformulation {
  decomposition: Decomposition;
  /** The kind's model. */
  original: Model;
  /** The master's rows, over the original columns and then the copies of shared variables. */
  linking: Model;
  /** The same entries by column. Of identical blocks, only the first has any. */
  entries: SparseMatrix;
  blocks: Block[];
  masterVariables: number[];
  roundBound(bound: number): number;
}

/** All that a worker needs to build the same reformulation. */
export type Source = Pick<Settings, 'decomposition' | 'aggregate'>;

export function sourceKey(what: string, { decomposition, aggregate }: Source): string {
  return `dantzig-wolfe ${what} ${aggregate} ${decomposition}`;
}

export function reformulationOf(context: Context<DecomposableProblem>, source: Source): Reformulation {
  return context.cached(sourceKey('reformulation', source), () => {
    const { decompositions } = context.problem;
    const name = source.decomposition ?? Object.keys(decompositions)[0];
    return reformulate(choose('decomposition', name, decompositions)(), source.aggregate);
  });
}

export function reformulate(decomposition: Decomposition, aggregate: boolean): Reformulation {
  const original = 'formulation' in decomposition ? decomposition.formulation.model : decomposition.model;
  const whole = withWholeBounds(original);
  const separate = decomposition.blocks
    .map((definition, index) => blockOf(whole, definition, index))
    .filter(({ columns }) => columns.length > 0);
  // The rows of a block without variables fall to the master, which still has to check them.
  const blockRows = new Set(separate.flatMap(({ definitions }) => decomposition.blocks[definitions[0]].rows));
  const masterRows = range(whole.rowLower.length).filter((row) => !blockRows.has(row));
  const linking = linkingModel(whole, masterRows, separate);
  const width = linking.cost.length;
  const blocks = aggregate ? mergeIdentical(separate, transpose(linking.rows, width)) : separate;

  const inBlocks = new Set(separate.flatMap(({ columns }) => columns));
  const masterVariables = range(width).filter((column) => !inBlocks.has(column));
  const kept = new Set([...masterVariables, ...blocks.flatMap(({ columns }) => columns)]);
  const byColumn = transpose(linking.rows, width);
  const entries = stack(range(width).map((column) => (kept.has(column) ? lineOf(byColumn, column) : noEntries)));
  linking.rows = transpose(entries, linking.rowLower.length);
  return { decomposition, original, linking, entries, blocks, masterVariables, roundBound: boundRounding(original) };
}

const noEntries = { indices: [], values: [] };

function withWholeBounds(model: Model): Model {
  return {
    ...model,
    lower: model.lower.map((lower, column) =>
      model.integer[column] ? Math.ceil(lower - tolerance.rounding) + 0 : lower,
    ),
    upper: model.upper.map((upper, column) => (model.integer[column] ? Math.floor(upper + tolerance.rounding) : upper)),
  };
}

function blockOf(whole: Model, { rows, columns: own = [], copies, pricer }: BlockDefinition, index: number): Block {
  const found = new Set(own);
  for (const row of rows) for (const column of lineOf(whole.rows, row).indices) found.add(column);
  const columns = [...found].sort((first, second) => first - second);
  const model = { ...submodel(whole, columns, rows), offset: 0 };
  const view = pricer && { model: structuredClone(model), columns: [...columns] };
  propagate(model);
  const count = copies ?? 1;
  return { model, columns, members: [[...columns]], count, definitions: [index], pricer: view && (() => pricer(view)) };
}

/** Gives each block a copy of its own of any variable that it shares. The original keeps the cost, in the master. */
function linkingModel(whole: Model, masterRows: number[], blocks: Block[]): Model {
  const builder = new ModelBuilder();
  builder.offset = whole.offset;
  const addLike = (column: number, cost: number): number =>
    builder[whole.integer[column] ? 'integer' : 'continuous']({
      cost,
      lower: whole.lower[column],
      upper: whole.upper[column],
    });
  for (const [column, cost] of whole.cost.entries()) addLike(column, cost);
  for (const row of masterRows) {
    const { indices, values } = lineOf(whole.rows, row);
    const terms = Array.from(indices, (column, entry): Term => [values[entry], column]);
    builder.between(whole.rowLower[row], terms, whole.rowUpper[row]);
  }

  const holders = new Int32Array(whole.cost.length);
  for (const { columns } of blocks) for (const column of columns) holders[column]++;
  for (const { columns, model } of blocks) {
    columns.forEach((column, variable) => {
      if (holders[column] === 1) return;
      columns[variable] = addLike(column, 0);
      model.cost[variable] = 0;
      const copy: Term = [1, columns[variable]];
      builder.equal([copy, [-1, column]], 0);
    });
  }

  const linking = builder.build();
  for (const { columns, model } of blocks) {
    columns.forEach((column, variable) => {
      linking.lower[column] = model.lower[variable];
      linking.upper[column] = model.upper[variable];
    });
  }
  return linking;
}
