import type { Formulation } from '../../../methods/problem.ts';
import { type Model, type SparseMatrix, untagged } from '../../../model/model.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { clamp } from '../../../support/arrays.ts';
import { arraysOf, type MipArrays } from './arrays.ts';
import { Logic } from './logic.ts';
import type { MipData, MipPlan } from './schema.ts';

/** Beyond this a model goes without names, and so without the blocks and periods that are read from them. */
export const mostNamedColumns = 500_000;

/** The coefficients by row, each row's in their table's order. */
function rowsOf({ constraints, entryRows, entryColumns, entryValues }: MipArrays): SparseMatrix {
  const starts = new Int32Array(constraints.length + 1);
  for (const row of entryRows) starts[row + 1]++;
  for (let row = 0; row < constraints.length; row++) starts[row + 1] += starts[row];
  const [next, indices, values] = [
    starts.slice(),
    new Int32Array(entryRows.length),
    new Float64Array(entryRows.length),
  ];
  for (let entry = 0; entry < entryRows.length; entry++) {
    indices[next[entryRows[entry]]] = entryColumns[entry];
    values[next[entryRows[entry]]++] = entryValues[entry];
  }
  return { starts, indices, values };
}

export function repeatedEntry(arrays: MipArrays): { row: number; column: number } | undefined {
  const { starts, indices } = rowsOf(arrays);
  const latestRow = new Int32Array(arrays.variables.length).fill(-1);
  for (let row = 0; row < arrays.constraints.length; row++) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      if (latestRow[indices[entry]] === row) return { row, column: indices[entry] };
      latestRow[indices[entry]] = row;
    }
  }
  return undefined;
}

/** The tables as a model that minimises, with no tags. Their columns and rows come first, in their order. */
export function modelOf(data: Omit<MipData, 'blocks'>): Model {
  const arrays = arraysOf(data);
  const { integer, variables, constraints } = arrays;
  const sign = data.sense === 'maximise' ? -1 : 1;
  return new Logic(data).addTo({
    offset: sign * data.constant + 0,
    cost: arrays.cost.map((cost) => sign * cost + 0),
    lower: arrays.lower.map((lower, column) => (integer[column] ? Math.ceil(lower - tolerance.rounding) + 0 : lower)),
    upper: arrays.upper.map((upper, column) => (integer[column] ? Math.floor(upper + tolerance.rounding) : upper)),
    integer: integer.slice(),
    rowLower: arrays.rowLower.slice(),
    rowUpper: arrays.rowUpper.slice(),
    rows: rowsOf(arrays),
    columnTags: {},
    rowTags: {},
    ...(variables.length <= mostNamedColumns && { columnNames: variables.all(), rowNames: constraints.all() }),
  });
}

/** The block of each of the model's rows by table `blocks`, counted from 0. */
export function givenBlocks(data: MipData, { rowLower }: Model): Int32Array {
  const { constraints } = arraysOf(data);
  const numbers = new Map([...new Set(data.blocks.map(({ block }) => block))].map((block, number) => [block, number]));
  const blockOfRow = new Int32Array(rowLower.length).fill(untagged);
  for (const { constraint, block } of data.blocks)
    blockOfRow[constraints.indexOf(constraint)] = numbers.get(block) ?? untagged;
  return blockOfRow;
}

export function formulationFor(model: Model, data: Omit<MipData, 'blocks'>): Formulation<MipPlan> {
  const { variables } = arraysOf(data);
  const logic = new Logic(data);
  return {
    model,
    decode(values) {
      const plan: MipPlan = { values: [] };
      for (let column = 0; column < variables.length; column++) {
        const whole = Math.round(values[column]);
        const isWhole = model.integer[column] || Math.abs(values[column] - whole) < tolerance.cancellation;
        const value = clamp(isWhole ? whole : values[column], model.lower[column], model.upper[column]);
        if (value !== 0) plan.values.push({ variable: variables.at(column), value });
      }
      return plan;
    },
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      for (const { variable, value } of plan.values) values[variables.indexOf(variable)] = value;
      logic.setBinaries(values);
      return values;
    },
  };
}
