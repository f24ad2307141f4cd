import type { Fault } from '../../support/errors.ts';

export interface SavedCell {
  text: string;
  /** Where a workbook holds a real number, which needs no decimal mark to be known. */
  number?: number;
  /** Of a workbook's date or time: the days since the end of 1899. Anywhere else such a cell has a defect. */
  serial?: number;
  /** Why the cell has no usable value. */
  defect?: string;
}

export interface SavedRow {
  /** From 1, as a spreadsheet shows it. */
  number: number;
  /** An empty cell is undefined. */
  cells: (SavedCell | undefined)[];
}

/** A worksheet or a CSV file as somebody saved it, without its empty rows. */
export interface SavedSheet {
  name: string;
  /** For messages: "sheet Demand" or "demand.csv". */
  label: string;
  rows: SavedRow[];
  /** Of a CSV file. */
  separator?: string;
  /** Why it cannot be read. This matters only if the sheet turns out to be needed. */
  fault?: Fault;
}

/** A cell that may hold a value. `heading` says what it is for. */
export interface Source {
  sheet: SavedSheet;
  row: SavedRow;
  column: number;
  heading?: string;
  label?: UnitLabel;
}

/** The unit that a heading or a sheet's name gives the cells that it is over. They share one object. */
export interface UnitLabel {
  unit: string;
  place: string;
  /** It was written beside each number. */
  isInCells?: boolean;
}

export function cellAt({ row, column }: Source): SavedCell | undefined {
  return row.cells[column];
}

function columnLetters(column: number): string {
  return (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));
}

export function placeOfRow({ sheet, row }: Pick<Source, 'sheet' | 'row'>): string {
  return `${sheet.label}, row ${row.number}`;
}

export function placeOf(source: Source): string {
  return `${placeOfRow(source)}, column ${columnLetters(source.column)}${source.heading ? ` (${source.heading})` : ''}`;
}

/** What a reading has to say: what is wrong, what it passed over, and what it took for something else. */
export interface Findings {
  faults: Fault[];
  notes: string[];
  assumptions: string[];
}
