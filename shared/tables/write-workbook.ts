import writeExcelFile, { type CellObject, type Sheet as Worksheet } from 'write-excel-file/node';
import { clamp } from '../support/arrays.ts';
import { InputError } from '../support/errors.ts';
import { type Cell, guard, type Sheet, unguard } from './sheet.ts';

const mostRows = 1_048_576;
const headerStyle = { fontWeight: 'bold', textColor: '#FFFFFF', backgroundColor: '#27496D' } as const;
const explanationStyle = { fontStyle: 'italic', textColor: '#5D6B7A', wrap: true } as const;
const proseStyle = { wrap: true, alignVertical: 'top' } as const;
const subheadingStyle = { fontWeight: 'bold', backgroundColor: '#E4ECF4' } as const;

/** A workbook without formulas. Text cells have the text format, so that 007 stays 007 when it is edited. */
export async function writeWorkbook(sheets: Sheet[]): Promise<Uint8Array> {
  const tooLong = sheets.find(({ rows }) => rows.length > mostRows);
  if (tooLong) throw new InputError(`table ${tooLong.name} has more rows than a worksheet holds; write CSV instead`);
  return writeExcelFile(sheets.map(worksheetOf), { fontFamily: 'Calibri', fontSize: 11 }).toBuffer();
}

function worksheetOf({ name, rows: [header, ...rows], explanations, isProse }: Sheet): Worksheet<Buffer> {
  const isText = header.map((_, column) => rows.length === 0 || rows.some((row) => typeof row[column] === 'string'));
  const widths = header.map((_, column) =>
    Math.max(widthOf([header, ...rows.slice(0, 200)], column), explanations ? 22 : 0),
  );
  const align = (column: number): CellObject => ({ align: isText[column] ? 'left' : 'right' });
  const top: CellObject[][] = [header.map((cell, column) => ({ ...cellOf(cell), ...headerStyle, ...align(column) }))];
  if (explanations) {
    const lines = Math.max(...explanations.map(({ length }, column) => Math.ceil(length / (widths[column] - 3))));
    top.unshift(
      explanations.map((value, column) => ({ value, ...explanationStyle, ...align(column), height: 15 * lines + 4 })),
    );
  }
  const body = rows.map((row) => {
    const style = isProse && { ...proseStyle, ...(row[0] ? subheadingStyle : {}) };
    return header.map((_, column) => ({ ...cellOf(row[column]), ...align(column), ...style }));
  });
  return {
    sheet: name,
    stickyRowsCount: top.length,
    columns: widths.map((width) => ({ width })),
    data: [...top, ...body],
  };
}

function cellOf(cell: Cell): CellObject {
  if (cell === '') return {};
  if (typeof cell !== 'string') return { value: cell ?? undefined };
  // A text cell is never run, so it is guarded only where it would not read back as it is.
  const text = unguard(cell) === cell ? cell : guard(cell);
  // The file format writes control characters as _x000D_, and so must escape what merely looks like that.
  const code = (character: string): string => `_x${character.charCodeAt(0).toString(16).padStart(4, '0')}_`;
  const value = text.replace(/_(?=x[\da-f]{4}_)|(?![\t\n])\p{Cc}/giu, code);
  // The library keeps texts as the keys of an object, which already has some, such as "constructor".
  return { value: value in {} ? value.replace(/./, code) : value, format: '@' };
}

function widthOf(rows: Cell[][], column: number): number {
  const lengths = rows.map(({ [column]: cell }) =>
    Math.min(String(cell ?? '').length, typeof cell === 'number' ? 12 : 100),
  );
  return clamp(Math.max(...lengths) + 3, 10, 100);
}
