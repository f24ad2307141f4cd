import { zipSync } from 'fflate';
import Papa from 'papaparse';
import { type Cell, guard, type Sheet } from './sheet.ts';

/** CSV in which text stays text: no cell can start a formula. Give numbers as numbers. */
export function formatCsv(rows: readonly (readonly Cell[])[]): string {
  const guarded = rows.map((row) => row.map((cell) => (typeof cell === 'string' ? guard(cell) : cell)));
  // Where Excel splits at semicolons or tabs, what follows one in a name would otherwise start a cell.
  const quotes = (cell: unknown): boolean => typeof cell === 'string' && /[;\t]/.test(cell);
  return `${Papa.unparse(guarded, { quotes, newline: '\n' })}\n`;
}

/** By file name. Excel needs a byte-order mark to see UTF-8; plain ASCII goes without, which suits other tools. */
export function csvFiles(sheets: Sheet[]): Record<string, Uint8Array> {
  return Object.fromEntries(
    sheets.map(({ name, rows }) => {
      const text = formatCsv(rows);
      return [`${name}.csv`, Buffer.from(/\P{ASCII}/u.test(text) ? `\ufeff${text}` : text)];
    }),
  );
}

export function csvZip(sheets: Sheet[]): Uint8Array {
  return zipSync(csvFiles(sheets));
}
