import { type Data, type Row, rowsOf, type Schema } from './schema.ts';

export type Cell = Row[string] | null;

/** A worksheet or a CSV file, to be written. Its first row is the header. */
export interface Sheet {
  name: string;
  rows: Cell[][];
  /** In a workbook, a text above each heading. */
  explanations?: string[];
  /** It is for reading: long texts wrap, and rows that fill their first cell stand out. */
  isProse?: boolean;
}

/** The sheets that hold no table: an instance's scalars, and a template's explanations. */
export const settingsSheet = 'settings';
export const guideSheet = 'guide';

export function sheetOf(name: string, columns: string[], rows: Row[]): Sheet {
  return { name, rows: [columns, ...rows.map((row) => columns.map((column) => row[column]))] };
}

/** One sheet per table, with the schema's columns. */
export function tableSheets({ tables }: Schema, data: Data): Sheet[] {
  return Object.entries(tables).map(([name, { columns }]) => sheetOf(name, Object.keys(columns), rowsOf(data, name)));
}

/** Text that a spreadsheet would run as a formula, or whose outer spaces our reader would take for stray. */
const needsGuard = /^'*[=+\-@＝＋－＠\s]|\s$/;

/** A leading apostrophe says "exactly this text". */
export function guard(text: string): string {
  return needsGuard.test(text) ? `'${text}` : text;
}

/** The text that a cell stands for: what `guard` was given, or else the cell without stray spaces. */
export function unguard(cell: string): string {
  return cell.startsWith("'") && needsGuard.test(cell.slice(1)) ? cell.slice(1) : cell.trim();
}
