import writeExcelFile, { type CellObject } from 'write-excel-file/node';
import { clamp } from '../support/arrays.ts';
import { InputError } from '../support/errors.ts';
import { type Cell, guard, type Sheet, unguard } from './sheet.ts';

const mostRows = 1_048_576;
const headerStyle = { fontWeight: 'bold', textColor: '#FFFFFF', backgroundColor: '#27496D' } as const;

/** A workbook without formulas. Text cells have the text format, so that 007 stays 007 when it is edited. */
export async function writeWorkbook(sheets: Sheet[]): Promise<Uint8Array> {
  const tooLong = sheets.find(({ rows }) => rows.length > mostRows);
  if (tooLong) throw new InputError(`table ${tooLong.name} has more rows than a worksheet holds; write CSV instead`);
  const worksheets = sheets.map(({ name, rows: [header, ...rows] }) => ({
    sheet: name,
    stickyRowsCount: 1,
    columns: header.map((_, column) => ({ width: widthOf([header, ...rows.slice(0, 200)], column) })),
    data: [
      header.map((cell, column) => ({
        ...cellOf(cell),
        ...headerStyle,
        align: rows.every((row) => typeof row[column] !== 'string') ? ('right' as const) : ('left' as const),
      })),
      ...rows.map((row) => row.map(cellOf)),
    ],
  }));
  return writeExcelFile(worksheets, { fontFamily: 'Calibri', fontSize: 11 }).toBuffer();
}

function cellOf(cell: Cell): CellObject {
  if (typeof cell !== 'string') return { value: cell ?? undefined };
  // A text cell is never run, so it is guarded only where it would not read back as it is.
  const text = unguard(cell) === cell ? cell : guard(cell);
  // The file format writes control characters as _x000D_, and so must escape what merely looks like that.
  const code = (character: string): string => `_x${character.charCodeAt(0).toString(16).padStart(4, '0')}_`;
  return { value: text.replace(/_(?=x[\da-f]{4}_)|(?![\t\n])\p{Cc}/giu, code), format: '@' };
}

function widthOf(rows: Cell[][], column: number): number {
  const lengths = rows.map(({ [column]: cell }) =>
    Math.min(String(cell ?? '').length, typeof cell === 'number' ? 12 : 100),
  );
  return clamp(Math.max(...lengths) + 3, 10, 100);
}
