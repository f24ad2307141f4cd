import * as tolerance from '../../model/tolerances.ts';
import { minBy, sum } from '../../support/arrays.ts';
import type { Fields, Table } from '../schema.ts';
import { headingKey, nameFor, resembles } from '../spelling.ts';
import { readings } from './numbers.ts';
import { type Findings, placeOf, placeOfRow, type SavedRow, type SavedSheet, type Source } from './saved-sheet.ts';

/** Where each value of one row of a table stands, by column. */
export type Entry = Record<string, Source>;

/** A sheet's header, and the position in it of each column of the table that it names. */
export interface Header {
  sheet: SavedSheet;
  row: SavedRow;
  positions: Map<string, number>;
  /** The rows below it that hold data. */
  body: SavedRow[];
}

/** Titles and export details may stand above a header. */
const rowsSearched = 50;

function columnsNamedIn({ cells }: SavedRow, columns: string[]): (string | undefined)[] {
  // The corner of a grid may name both directions, as "from \ to".
  return cells.map((cell) => cell && (nameFor(cell.text, columns) ?? cornerOf(cell.text, columns)));
}

function cornerOf(text: string, columns: string[]): string | undefined {
  const [down, across] = text.split(/[\\/]/).map((part) => nameFor(part, columns));
  return across && down;
}

/** The row that names the most columns; of equals, the one that a title or a row of groups would be too short for. */
export function headerRowOf(sheet: SavedSheet, table: Table): { row: SavedRow; named: Set<string> } | undefined {
  const columns = Object.keys(table.columns);
  const rows = sheet.rows.slice(0, rowsSearched).map((row) => ({
    row,
    named: new Set(columnsNamedIn(row, columns).filter((name) => name !== undefined)),
  }));
  const best = minBy(rows, ({ row, named }) => -named.size - (row.cells.filter(Boolean).length > 1 ? 0.5 : 0));
  return best?.named.size ? best : undefined;
}

export function findHeader(sheet: SavedSheet, table: Table, { faults, notes }: Findings): Header | undefined {
  const columns = Object.keys(table.columns);
  const row = headerRowOf(sheet, table)?.row;
  if (!row) {
    faults.push({ place: sheet.label, message: `found no header row; expected the columns ${columns.join(', ')}` });
    return undefined;
  }
  const positions = new Map<string, number>();
  columnsNamedIn(row, columns).forEach((name, column) => {
    if (name === undefined) return;
    if (!positions.has(name)) positions.set(name, column);
    else faults.push({ place: placeOf({ sheet, row, column }), message: `a second column is headed ${name}` });
  });
  const repeatsHeader = ({ cells }: SavedRow): boolean =>
    cells.filter(Boolean).length > 1 && row.cells.every((cell, column) => cell?.text === cells[column]?.text);
  const below = sheet.rows.filter((other) => other.number > row.number && !repeatsHeader(other));
  const body = withoutSplitRows({ sheet, row, positions, body: below }, faults);
  const last = body.at(-1);
  if (last && isTotals(last, body.slice(0, -1))) {
    notes.push(`${placeOfRow({ sheet, row: last })} is left out as a row of totals`);
    body.pop();
  }
  return { sheet, row, positions, body };
}

/** An unquoted 1,250 in a comma-separated file makes two cells, and shifts all that follow. */
function withoutSplitRows({ sheet, row: header, body }: Header, faults: Findings['faults']): SavedRow[] {
  if (!sheet.separator) return body;
  const width = header.cells.length;
  const allTrail = body.every(({ cells }) => cells.length > width);
  return body.filter((row) => {
    if (row.cells.length <= width || (allTrail && !row.cells.slice(width).some(Boolean))) return true;
    const message = `has ${row.cells.length} cells under a header of ${width}; put quotes around a value that holds "${sheet.separator}"`;
    faults.push({ place: placeOfRow({ sheet, row }), message });
    return false;
  });
}

/** It must both say so and add up, since Total may be a name. */
function isTotals({ cells }: SavedRow, above: SavedRow[]): boolean {
  const label = cells.findIndex((cell) => cell && /^((grand)?totals?|sum|summe|gesamt)$/.test(headingKey(cell.text)));
  if (label < 0 || above.length < 2) return false;
  const figures = cells.flatMap((cell, column) => (cell && column !== label ? [column] : []));
  return (['.', ','] as const).some((mark) => {
    const value = (cell: SavedRow['cells'][number]): number =>
      cell ? (cell.number ?? readings(cell.text)[mark] ?? NaN) : 0;
    const addsUp = (column: number): boolean =>
      Math.abs(sum(above.map((row) => value(row.cells[column]))) - value(cells[column])) <=
      tolerance.feasibility * Math.abs(value(cells[column]));
    return figures.every(addsUp) && figures.some((column) => value(cells[column]) !== 0);
  });
}

/** The headings that name no column of the table. */
export function otherHeadings({ sheet, row, positions }: Header): (Source & { heading: string })[] {
  const taken = new Set(positions.values());
  return row.cells.flatMap((cell, column) =>
    cell && !taken.has(column) ? [{ sheet, row, column, heading: cell.text.trim() }] : [],
  );
}

export function entryIn({ sheet, positions }: Header, row: SavedRow): Entry {
  const entry: Entry = {};
  for (const [heading, column] of positions) entry[heading] = { sheet, row, column, heading };
  return entry;
}

/** A table with one row for each of its rows. */
export function longEntries(header: Header, columns: Fields, { faults, notes }: Findings): Entry[] {
  const absent = Object.keys(columns).filter((name) => !header.positions.has(name));
  const misspelt = new Set<string>();
  for (const other of otherHeadings(header)) {
    if (nameFor(other.heading, [...header.positions.keys()])) continue;
    const meant = absent.find((name) => resembles(other.heading, name));
    if (meant) {
      misspelt.add(meant);
      faults.push({
        place: placeOf(other),
        message: `is this column ${meant}? Give it that heading, or one less like it`,
      });
    } else notes.push(`${placeOf(other)} heads a column that is not used`);
  }
  for (const name of absent.filter((name) => !columns[name].optional && !misspelt.has(name))) {
    faults.push({ place: placeOfRow(header), message: `column ${name} is missing (${columns[name].about})` });
  }
  const used = [...header.positions.values()];
  return header.body.filter(({ cells }) => used.some((column) => cells[column])).map((row) => entryIn(header, row));
}
