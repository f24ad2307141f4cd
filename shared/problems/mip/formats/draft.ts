import { InputError } from '../../../support/errors.ts';
import { type ConstraintRow, infiniteFrom, type Limits, type MipData, type VariableRow } from '../schema.ts';

/** A variable while its file is being read. */
export interface DraftVariable extends Limits {
  name: string;
  cost: number;
  integer: boolean;
}

export function failAt(line: number, message: string): never {
  throw new InputError([{ place: `line ${line}`, message }]);
}

export function quoted(word: string): string {
  return `"${word.length > 60 ? `${word.slice(0, 60)}...` : word}"`;
}

export function unsupported(what: string): string {
  return `${what} are not supported; Lotfan solves linear models with continuous and integer variables`;
}

/** Leaves out every cell that holds its default, which keeps a large model's tables small. */
export function variableRow({ name, cost, integer, lower, upper }: DraftVariable): VariableRow {
  const row: VariableRow = { variable: name };
  const isBinary = integer && lower === 0 && upper === 1;
  if (integer) row.type = isBinary ? 'binary' : 'integer';
  if (cost !== 0) row.cost = cost;
  if (lower <= -infiniteFrom) row.free = true;
  else if (lower !== 0) row.lower = Math.min(lower, infiniteFrom);
  if (upper < infiniteFrom && !isBinary) row.upper = Math.max(upper, -infiniteFrom) + 0;
  return row;
}

export function constraintRow(name: string, lower: number, upper: number): ConstraintRow {
  const row: ConstraintRow = { constraint: name };
  // Adding 0 turns -0 into 0, as storing it would.
  if (lower > -infiniteFrom) row.lower = Math.min(lower, infiniteFrom) + 0;
  if (upper < infiniteFrom) row.upper = Math.max(upper, -infiniteFrom) + 0;
  return row;
}

export function emptyTables(): MipData {
  return { sense: 'minimise', constant: 0, variables: [], constraints: [], coefficients: [], blocks: [] };
}
