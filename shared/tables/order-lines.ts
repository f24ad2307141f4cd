import { type Fault, InputError } from '../support/errors.ts';
import { formatAmount, listed } from '../support/words.ts';
import type { Row, Schema, Table } from './schema.ts';

/** Tables as their schema wants them, made from lists as people keep them. */
export interface Tidied {
  data: Record<string, unknown>;
  notes: string[];
  /** By table, the position that each row had before some were merged. */
  origins: Record<string, number[]>;
}

const isRow = (row: unknown): row is Row => typeof row === 'object' && row !== null && !Array.isArray(row);

/** Adds up repeated lines, and names the rows that need no name. What is malformed is left for the schema to refuse. */
export function tidyLines({ tables }: Schema, raw: Record<string, unknown>): Tidied {
  const tidied: Tidied = { data: { ...raw }, notes: [], origins: {} };
  for (const [name, table] of Object.entries(tables)) {
    const given = raw[name];
    const unnamed = Object.keys(table.columns).filter((column) => table.columns[column].numbered);
    if ((!table.addsUp && unnamed.length === 0) || !Array.isArray(given) || !given.every(isRow)) continue;
    const named = unnamed.reduce(withNames, given);
    tidied.data[name] = table.addsUp ? addedUp(name, table, table.addsUp, named, tidied) : named;
  }
  return tidied;
}

function withNames(rows: Row[], column: string): Row[] {
  const taken = new Set(rows.map((row) => row[column]));
  return rows.map((row, position) => {
    if (row[column] !== undefined) return row;
    let name = `${column} ${position + 1}`;
    while (taken.has(name)) name += "'";
    return { ...row, [column]: name };
  });
}

function addedUp(name: string, { columns, key }: Table, amount: string, rows: Row[], tidied: Tidied): Row[] {
  const others = Object.keys(columns).filter((column) => column !== amount);
  const [merged, origins, repeated] = [[] as Row[], [] as number[], new Set<number>()];
  const positions = new Map<string, number>();
  rows.forEach((row, origin) => {
    const isSound = columns[amount].schema.safeParse(row[amount]).success && typeof row[amount] === 'number';
    const identity = isSound ? JSON.stringify(others.map((column) => row[column])) : String(origin);
    const earlier = positions.get(identity);
    if (earlier === undefined) {
      positions.set(identity, merged.push(row) - 1);
      origins.push(origin);
      return;
    }
    const total = Number(merged[earlier][amount]) + Number(row[amount]);
    merged[earlier] = { ...row, ...merged[earlier], [amount]: Number(total.toPrecision(15)) };
    repeated.add(earlier);
  });
  if (repeated.size === 0) return rows;
  const lines = [...repeated].map((position) => {
    const row = merged[position];
    const which = (key ?? others).filter((column) => row[column] !== undefined);
    return `${formatAmount(Number(row[amount]))} for ${which.map((column) => `${column} "${row[column]}"`).join(', ')}`;
  });
  tidied.notes.push(`Repeated lines of table ${name} were added up: ${listed(lines, 3)}.`);
  tidied.origins[name] = origins;
  return merged;
}

/** Runs `check`, whose faults count merged rows, and points them at the rows that were given. */
export function atOriginalRows<Checked>({ origins }: Tidied, check: () => Checked): Checked {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InputError) || Object.keys(origins).length === 0) throw error;
    const moved = (fault: Fault): Fault => ({
      ...fault,
      row: origins[fault.table ?? '']?.[fault.row ?? -1] ?? fault.row,
    });
    throw new InputError(error.faults.map(moved));
  }
}
