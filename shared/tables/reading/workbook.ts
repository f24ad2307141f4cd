import { type CellObject, read, SSF, utils, type WorkSheet } from '@e965/xlsx';
import { zipSync } from 'fflate';
import { InputError } from '../../support/errors.ts';
import type { SavedCell, SavedRow, SavedSheet } from './saved-sheet.ts';

/** The sheets of an xlsx file, from its unpacked parts. */
export function workbookSheets(parts: Record<string, Uint8Array>): SavedSheet[] {
  try {
    // Packed again without compression, so that the library unpacks nothing that has not been measured.
    const { SheetNames, Sheets, Workbook } = read(Buffer.from(zipSync(parts, { level: 0 })), {
      cellNF: true,
      cellHTML: false,
      sheetStubs: true,
    });
    // Old Mac workbooks count their days from 1904.
    const epoch = Workbook?.WBProps?.date1904 ? 1462 : 0;
    return SheetNames.map((name) => ({ name, label: `sheet ${name}`, rows: rowsIn(Sheets[name], epoch) }));
  } catch {
    throw new InputError('this workbook is damaged; open it and save it again as .xlsx');
  }
}

function rowsIn(sheet: WorkSheet, epoch: number): SavedRow[] {
  const rows: SavedRow[] = [];
  for (const [address, raw] of Object.entries(sheet)) {
    const cell = address.startsWith('!') ? undefined : savedCell(raw, epoch);
    if (!cell) continue;
    const { r: row, c: column } = utils.decode_cell(address);
    rows[row] ??= { number: row + 1, cells: [] };
    rows[row].cells[column] = cell;
  }
  // A cell that is merged downwards, such as a machine's name beside its products, holds for each of its rows.
  for (const { s: first, e: last } of sheet['!merges'] ?? []) {
    for (const { cells } of rows.slice(first.r + 1, last.r + 1).filter(Boolean)) {
      cells[first.c] = rows[first.r]?.cells[first.c];
    }
  }
  return rows.filter(Boolean);
}

function savedCell(
  { t: type, v: value, w: shown = '', z: format, f: formula }: CellObject,
  epoch: number,
): SavedCell | undefined {
  if (type === 'e' && value !== undefined) return { text: shown, defect: `holds the error ${shown}` };
  if (type === 'z' || value === undefined) {
    const defect = 'holds a formula that was never calculated; open the workbook and save it again';
    return formula ? { text: `=${formula}`, defect } : undefined;
  }
  if (typeof value !== 'number') return String(value).trim() === '' ? undefined : { text: String(value) };
  if (format && SSF.is_date(format)) {
    return {
      text: shown,
      serial: value > 1 ? value + epoch : value,
      defect: `holds the date or time ${shown}; type a plain number, or a name as text`,
    };
  }
  // A code such as 007 is often the number 7 in the format 000.
  return { text: /^0\d+$/.test(shown) && Number(shown) === value ? shown : String(value), number: value };
}
