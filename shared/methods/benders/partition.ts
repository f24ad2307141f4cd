import { type Model, tagOf, untagged } from '../../model/model.ts';
import { submodel } from '../../model/submodel.ts';
import { groupBy, range } from '../../support/arrays.ts';
import type { Formulation, Plan } from '../problem.ts';
import type { Decomposition, Family } from './decomposition.ts';

/** By column, 1 for those that belong to the master. */
export type MasterColumns = Uint8Array;

export function integersInMaster(model: Model): MasterColumns {
  return model.integer.slice();
}

/** Leaves to the subproblems the columns that carry `tag`. */
export function untaggedInMaster(model: Model, tag: string): MasterColumns {
  return Uint8Array.from(model.cost, (_, column) => Number(tagOf(model.columnTags, tag, column) === untagged));
}

/** Leaves to the subproblems the columns whose rows all lie in one block. A linking row's block is `untagged`. */
export function linkingInMaster(model: Model, blockOfRow: ArrayLike<number>): MasterColumns {
  const inMaster = new Uint8Array(model.cost.length);
  const home = new Int32Array(model.cost.length).fill(untagged);
  for (let row = 0; row < model.rowLower.length; row++) {
    const block = blockOfRow[row];
    for (const column of columnsOf(model, row)) {
      if (block === untagged || (home[column] !== untagged && home[column] !== block)) inMaster[column] = 1;
      home[column] = block;
    }
  }
  return inMaster;
}

/**
 * Splits the columns outside the master into the components that their rows connect, one subproblem each. Integers
 * stay in a subproblem only if its links are all binary, since no cut would be exact otherwise.
 */
export function partition<P extends Plan>(formulation: Formulation<P>, chosen: MasterColumns): Decomposition<P> {
  const { model } = formulation;
  const inMaster = chosen.slice();
  let parts = split(model, inMaster);
  const isBinary = (column: number): boolean =>
    model.integer[column] === 1 && model.lower[column] >= 0 && model.upper[column] <= 1;
  const hasIntegers = parts.components.some(({ columns }) => columns.some((column) => model.integer[column]));
  if (hasIntegers && !parts.components.every(({ links }) => links.every(isBinary))) {
    for (let column = 0; column < inMaster.length; column++) inMaster[column] |= model.integer[column];
    parts = split(model, inMaster);
  }

  const { masterColumns, masterRows, components } = parts;
  const position = new Map(masterColumns.map((column, index) => [column, index]));
  const families = components.map(({ links, columns, rows }): Family => {
    const template = submodel(model, [...links, ...columns], rows);
    template.cost.fill(0, 0, links.length);
    return {
      model: { ...template, offset: 0 },
      links: Int32Array.from(links, (column) => position.get(column) ?? 0),
      count: 1,
      varying: [],
      member: () => 1,
    };
  });
  const { encode } = formulation;
  return {
    master: submodel(model, masterColumns, masterRows),
    families,
    firstStageOnly: false,
    decode(master, recourse) {
      const values = new Float64Array(model.cost.length);
      for (const [index, column] of masterColumns.entries()) values[column] = master[index];
      for (const [family, { links, columns }] of components.entries()) {
        for (const [index, column] of columns.entries()) values[column] = recourse[family][links.length + index];
      }
      return formulation.decode(values);
    },
    encode:
      encode &&
      ((plan) => {
        const values = encode(plan);
        return Float64Array.from(masterColumns, (column) => values[column]);
      }),
  };
}

interface Component {
  links: number[];
  columns: number[];
  rows: number[];
}

interface Parts {
  masterColumns: number[];
  masterRows: number[];
  components: Component[];
}

/** Cutting out a component takes a pass over all columns, so beyond this many they share subproblems. */
const mostComponents = 2000;

function split(model: Model, inMaster: MasterColumns): Parts {
  const leader = Int32Array.from(model.cost, (_, column) => column);
  const find = (start: number): number => {
    let column = start;
    while (leader[column] !== column) column = leader[column] = leader[leader[column]];
    return column;
  };
  const rows = range(model.rowLower.length);
  const firstOwn = rows.map((row) => {
    const own = columnsOf(model, row).filter((column) => !inMaster[column]);
    for (const column of own) leader[find(column)] = find(own[0]);
    return own.at(0);
  });

  const columns = range(model.cost.length);
  const outside = columns.filter((column) => !inMaster[column]);
  const numbers = new Map([...new Set(outside.map(find))].map((root, index) => [root, index % mostComponents]));
  const componentOf = (column?: number): number | undefined =>
    column === undefined ? undefined : numbers.get(find(column));
  const rowsOf = groupBy(rows, (row) => componentOf(firstOwn[row]));
  return {
    masterColumns: columns.filter((column) => inMaster[column]),
    masterRows: rowsOf.get(undefined) ?? [],
    components: [...groupBy(outside, componentOf)].map(([component, own]) => {
      const ownRows = rowsOf.get(component) ?? [];
      const links = new Set<number>();
      for (const row of ownRows) for (const column of columnsOf(model, row)) if (inMaster[column]) links.add(column);
      return { links: [...links].sort((first, second) => first - second), columns: own, rows: ownRows };
    }),
  };
}

function columnsOf({ rows }: Model, row: number): Int32Array {
  return rows.indices.subarray(rows.starts[row], rows.starts[row + 1]);
}
