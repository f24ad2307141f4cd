import { Names } from '../../../tables/names.ts';
import { indexBy } from '../../../tables/schema.ts';
import { boundsOf, type ConstraintRow, infiniteFrom, limitsOf, type MipData, type VariableRow } from './schema.ts';

/** The three large tables, column by column. Costs are in the model's own sense, and missing limits are infinite. */
export interface MipArrays {
  variables: Names;
  integer: Uint8Array;
  semicontinuous: Uint8Array;
  /** From 1, or 0 for none. */
  period: Int32Array;
  cost: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  constraints: Names;
  rowLower: Float64Array;
  rowUpper: Float64Array;
  /** The coefficients, in their table's order. */
  entryRows: Int32Array;
  entryColumns: Int32Array;
  entryValues: Float64Array;
}

export const largeTables = ['variables', 'constraints', 'coefficients'] as const;
export type LargeTables = Pick<MipData, (typeof largeTables)[number]>;
export type SmallTables = Omit<MipData, keyof LargeTables>;

const packed = new WeakMap<object, MipArrays>();
const derived = new WeakMap<object, MipArrays>();

export function packedArraysOf(data: object): MipArrays | undefined {
  return packed.get(data);
}

/** It must not be changed afterwards. */
export function arraysOf(data: LargeTables): MipArrays {
  const arrays = packed.get(data) ?? derived.get(data) ?? fromTables(data);
  if (!packed.has(data)) derived.set(data, arrays);
  return arrays;
}

/**
 * Data that keeps its large tables as arrays. Whoever asks for one of them turns all three into rows, and from then on
 * it is ordinary data, which may be edited.
 */
export function packedData<Rest extends object>(rest: Rest, arrays: MipArrays): Rest & LargeTables {
  const data = { ...rest } as Rest & LargeTables;
  const unpack = (): LargeTables => {
    packed.delete(data);
    for (const [table, value] of Object.entries(tablesOf(arrays)))
      Object.defineProperty(data, table, { value, writable: true });
    return data;
  };
  for (const table of largeTables) {
    const access = {
      get: () => unpack()[table],
      set: (rows: unknown) => void Object.assign(unpack(), { [table]: rows }),
    };
    Object.defineProperty(data, table, { ...access, enumerable: true, configurable: true });
  }
  packed.set(data, arrays);
  return data;
}

/** Everything else, without touching the large tables. */
export function smallTablesOf<Data extends LargeTables>(data: Data): Omit<Data, keyof LargeTables> {
  const names = (Object.keys(data) as (keyof Data)[]).filter((name) => !largeTables.some((table) => table === name));
  return Object.fromEntries(names.map((name) => [name, data[name]])) as Omit<Data, keyof LargeTables>;
}

function fromTables({ variables, constraints, coefficients }: LargeTables): MipArrays {
  const [bounds, limits] = [variables.map(boundsOf), constraints.map(limitsOf)];
  const [rowOf, columnOf] = [indexBy(constraints, 'constraint'), indexBy(variables, 'variable')];
  const entries = coefficients.filter(({ coefficient }) => coefficient !== 0);
  return {
    variables: Names.of(variables.map(({ variable }) => variable)),
    integer: new Uint8Array(variables.map(({ type = 'continuous' }) => Number(type !== 'continuous'))),
    semicontinuous: new Uint8Array(variables.map(({ semicontinuous }) => Number(semicontinuous ?? false))),
    period: new Int32Array(variables.map(({ period = 0 }) => period)),
    cost: new Float64Array(variables.map(({ cost = 0 }) => cost)),
    lower: new Float64Array(bounds.map(({ lower }) => lower)),
    upper: new Float64Array(bounds.map(({ upper }) => upper)),
    constraints: Names.of(constraints.map(({ constraint }) => constraint)),
    rowLower: new Float64Array(limits.map(({ lower }) => lower)),
    rowUpper: new Float64Array(limits.map(({ upper }) => upper)),
    entryRows: new Int32Array(entries.map(({ constraint }) => rowOf(constraint))),
    entryColumns: new Int32Array(entries.map(({ variable }) => columnOf(variable))),
    entryValues: new Float64Array(entries.map(({ coefficient }) => coefficient)),
  };
}

export function tablesOf(arrays: MipArrays): LargeTables {
  const [variables, constraints] = [arrays.variables.all(), arrays.constraints.all()];
  return {
    variables: variables.map((name, column) => variableRow(name, arrays, column)),
    constraints: constraints.map((name, row) => constraintRow(name, arrays.rowLower[row], arrays.rowUpper[row])),
    coefficients: Array.from(arrays.entryValues, (coefficient, entry) => ({
      constraint: constraints[arrays.entryRows[entry]],
      variable: variables[arrays.entryColumns[entry]],
      coefficient,
    })),
  };
}

/** Leaves out every cell that holds its default. */
function variableRow(name: string, arrays: MipArrays, column: number): VariableRow {
  const [cost, lower, upper] = [arrays.cost[column], arrays.lower[column], arrays.upper[column]];
  const row: VariableRow = { variable: name };
  const isBinary = arrays.integer[column] && lower === 0 && upper === 1;
  if (arrays.integer[column]) row.type = isBinary ? 'binary' : 'integer';
  if (cost !== 0) row.cost = cost;
  if (lower === -Infinity) row.free = true;
  else if (lower !== 0) row.lower = Math.min(lower, infiniteFrom);
  if (upper < Infinity && !isBinary) row.upper = Math.max(upper, -infiniteFrom) + 0;
  if (arrays.semicontinuous[column]) row.semicontinuous = true;
  if (arrays.period[column]) row.period = arrays.period[column];
  return row;
}

function constraintRow(name: string, lower: number, upper: number): ConstraintRow {
  const row: ConstraintRow = { constraint: name };
  // Adding 0 turns -0 into 0, as storing it would.
  if (lower > -Infinity) row.lower = Math.min(lower, infiniteFrom) + 0;
  if (upper < Infinity) row.upper = Math.max(upper, -infiniteFrom) + 0;
  return row;
}
