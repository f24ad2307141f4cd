import * as tolerance from '../../model/tolerances.ts';
import { minBy, sum } from '../../support/arrays.ts';
import type { Fields, Table } from '../schema.ts';
import { headingKey, nameFor, resembles, splitUnit } from '../spelling.ts';
import { columnsOf, takeUnitRow } from './columns.ts';
import { assignHeadings, headingReader, type Meaning } from './headings.ts';
import { readings } from './numbers.ts';
import {
  type Findings,
  placeOf,
  placeOfRow,
  type SavedRow,
  type SavedSheet,
  type Source,
  type UnitLabel,
} from './saved-sheet.ts';

/** Where each value of one row of a table stands, by column. */
export type Entry = Record<string, Source>;

/** A sheet's header, and the position in it of each column of the table that it names. */
export interface Header {
  sheet: SavedSheet;
  row: SavedRow;
  positions: Map<string, number>;
  /** By column of the table. */
  labels: Map<string, UnitLabel>;
  /** The rows below it that hold data. */
  body: SavedRow[];
}

/** Titles and export details may stand above a header. */
const rowsSearched = 50;

/** A table, with the name that tells its columns' measures. */
export type NamedTable = Table & { name: string };

function meaningsIn({ cells }: SavedRow, read: (heading: string) => Meaning[]): Meaning[][] {
  return Array.from(cells, (cell) => {
    if (!cell) return [];
    const whole = read(cell.text);
    if (whole.length > 0 || !/[\\/]/.test(cell.text)) return whole;
    // The corner of a grid may name both directions, as "from \ to".
    const [down, across = []] = splitUnit(cell.text).stem.split(/[\\/]/).map(read);
    return across.length > 0 ? down : [];
  });
}

/** The row that names the most columns; of equals, the one that a title or a row of groups would be too short for. */
export function headerRowOf(
  sheet: SavedSheet,
  table: NamedTable,
): { row: SavedRow; meanings: Meaning[][]; named: Set<string> } | undefined {
  const read = headingReader(table.name, table);
  const rows = sheet.rows.slice(0, rowsSearched).map((row) => {
    const meanings = meaningsIn(row, read);
    const found = assignHeadings(meanings);
    // A row of data may hold a word such as "Line" by chance.
    const score =
      sum(found.map(({ rank }) => (rank === 0 ? 1 : 0.75))) + (row.cells.filter(Boolean).length > 1 ? 0.5 : 0);
    return { row, meanings, named: new Set(found.map(({ column }) => column)), score };
  });
  const best = minBy(rows, ({ score }) => -score);
  return best?.named.size ? best : undefined;
}

export function findHeader(sheet: SavedSheet, table: NamedTable, findings: Findings): Header | undefined {
  const { faults, notes, assumptions } = findings;
  const { row, meanings = [] } = headerRowOf(sheet, table) ?? {};
  if (!row) {
    const message = `found no header row; expected the columns ${Object.keys(table.columns).join(', ')}`;
    faults.push({ place: sheet.label, message });
    return undefined;
  }
  const { positions, labels } = columnsOf({ sheet, row }, meanings, table, findings);
  const repeatsHeader = ({ cells }: SavedRow): boolean =>
    cells.filter(Boolean).length > 1 && row.cells.every((cell, column) => cell?.text === cells[column]?.text);
  const below = sheet.rows.filter((other) => other.number > row.number && !repeatsHeader(other) && !isRuled(other));
  if (below.length > 0 && takeUnitRow({ sheet, row: below[0] }, positions, labels, table)) {
    assumptions.push(`${placeOfRow({ sheet, row: below[0] })} is read as the units of the columns`);
    below.shift();
  }
  const body = withoutSplitRows({ sheet, row, positions, labels, body: below }, faults);
  const last = body.at(-1);
  if (last && isTotals(last, body.slice(0, -1))) {
    notes.push(`${placeOfRow({ sheet, row: last })} is left out as a row of totals`);
    body.pop();
  } else if (!table.key && last?.cells.some(saysTotal)) {
    // Nothing refers to these rows, so nothing else would show the mistake.
    assumptions.push(
      `${placeOfRow({ sheet, row: last })} is read as data, since its figures are not the sums of those above`,
    );
  }
  return { sheet, row, positions, labels, body };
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

/** A line under a header, or a row of units that gives none. */
function isRuled({ cells }: SavedRow): boolean {
  return cells.every((cell) => !cell || /^[\s\-–—=_]+$/.test(cell.text));
}

function saysTotal(cell: SavedRow['cells'][number]): boolean {
  return cell !== undefined && /^((grand)?totals?|sum|summe|gesamt)$/.test(headingKey(cell.text));
}

/** It must both say so and add up, since Total may be a name. */
function isTotals({ cells }: SavedRow, above: SavedRow[]): boolean {
  const label = cells.findIndex(saysTotal);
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

export function entryIn({ sheet, positions, labels }: Header, row: SavedRow): Entry {
  const entry: Entry = {};
  for (const [heading, column] of positions)
    entry[heading] = { sheet, row, column, heading, label: labels.get(heading) };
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
