import type { Field } from '../fields.ts';
import { type Table, valueColumns } from '../schema.ts';
import { headingKey, splitUnit } from '../spelling.ts';
import { isUnit } from '../units/fit.ts';
import { type Entry, entryIn, type Header, otherHeadings } from './layout.ts';
import { readings } from './numbers.ts';
import {
  cellAt,
  type Findings,
  placeOf,
  placeOfRow,
  type SavedCell,
  type Source,
  type UnitLabel,
} from './saved-sheet.ts';

const periodHeading = /^(period|week|wk|day|month|shift|[pwdmt])?[\s._-]*(\d+)$/i;

/** The key column whose values run along the header, if the sheet is a grid: it names all other keys, and no value. */
export function keyAcross({ positions }: Header, table: Table): string | undefined {
  const absent = (table.key ?? []).filter((column) => !positions.has(column) && !table.columns[column].optional);
  const hasValues = valueColumns(table).some((column) => positions.has(column));
  return absent.length === 1 && !hasValues && valueColumns(table).length > 0 ? absent[0] : undefined;
}

/** One entry for each filled cell. `value` is the column that the sheet's name says it holds, if any. */
export function gridEntries(
  header: Header,
  table: Table,
  across: string,
  value: string | undefined,
  findings: Findings,
): Entry[] {
  const { sheet, body } = header;
  const values = valueColumns(table);
  const required = values.filter((column) => !table.columns[column].optional);
  const held = value ?? [values, required].find(({ length }) => length === 1)?.[0];
  if (!held) {
    const names = values.map((column) => `"${sheet.name} ${column}"`).join(', ');
    const message = `column ${across} is missing. If this is a grid, it can hold one value only: make one for each of ${names}`;
    findings.faults.push({ place: placeOfRow(header), message });
    return [];
  }
  const headings = gridHeadings(header, table.columns[across], across, findings);
  const labels = valueLabels(header, headings);
  return body.flatMap((row) =>
    headings
      .filter(({ column }) => !isBlank(row.cells[column]))
      .map((heading) => ({
        ...entryIn(header, row),
        [across]: heading,
        [held]: {
          sheet,
          row,
          column: heading.column,
          heading: `${held} for ${across} ${cellAt(heading)?.text}`,
          label: labels.get(heading),
        },
      })),
  );
}

/** The unit of a grid's values may stand in each period's heading, or in the corner. */
function valueLabels({ sheet, row, positions }: Header, headings: Source[]): Map<Source, UnitLabel | undefined> {
  const byUnit = new Map<string, UnitLabel>();
  const labelAt = (column: number): UnitLabel | undefined => {
    const heading = row.cells[column]?.text.trim() ?? '';
    const { unit } = splitUnit(heading);
    if (!unit || !isUnit(unit)) return undefined;
    if (!byUnit.has(unit)) byUnit.set(unit, { unit, place: placeOf({ sheet, row, column, heading }) });
    return byUnit.get(unit);
  };
  const corner = [...positions.values()].map(labelAt).find(Boolean);
  // Brackets at the end of a name, as in "Tea (kg)", are part of it.
  return new Map(headings.map((heading) => [heading, (heading.row !== row && labelAt(heading.column)) || corner]));
}

/** People put a dash where a grid has no value, as on the diagonal of changeovers. */
function isBlank(cell: SavedCell | undefined): boolean {
  return !cell || /^\s*[-–—]\s*$/.test(cell.text);
}

function isNumber(cell: SavedCell | undefined): boolean {
  return cell !== undefined && Object.values(readings(cell.text)).some((value) => value !== undefined);
}

/** Totals and columns of remarks are passed over. Any other heading must be a value of the key, or is refused later. */
function gridHeadings(header: Header, key: Field, across: string, { faults, notes }: Findings): Source[] {
  const { sheet, row, body } = header;
  const unheaded = new Set(
    body.flatMap(({ cells }) =>
      cells.flatMap((cell, column) => (!row.cells[column] && isNumber(cell) ? [column] : [])),
    ),
  );
  for (const column of unheaded) {
    faults.push({
      place: placeOf({ sheet, row, column }),
      message: `the numbers below need a ${across} as their heading`,
    });
  }
  return otherHeadings(header).flatMap((source, index, all): Source[] => {
    const { stem, unit = '' } = splitUnit(source.heading);
    const mayBeNumbered = key.refers === 'periods' || (key.type === 'when' && cellAt(source)?.serial === undefined);
    const [, length, period] = (mayBeNumbered && periodHeading.exec(isUnit(unit) ? stem : source.heading)) || [];
    if (period) {
      const cells = Object.assign([], { [source.column]: { text: period } });
      const label = length ? { unit: length, place: placeOf(source) } : undefined;
      return [{ ...source, row: { ...row, cells }, heading: across, label }];
    }
    const isTotal =
      (key.type !== 'name' || index === all.length - 1) && /^(totals?|sum)$/.test(headingKey(source.heading));
    const isRemark = /^(notes?|comments?|remarks?|description|units?)$/.test(headingKey(source.heading));
    const holdsNumbers = body.some(({ cells }) => isNumber(cells[source.column]));
    if (!isTotal && (holdsNumbers || (key.type === 'name' && !isRemark))) return [{ ...source, heading: across }];
    notes.push(`${placeOf(source)} heads a column that is not used`);
    return [];
  });
}

/** Joins grids that each hold one value of the same table, such as the hours and the cost of changeovers. */
export function joinGrids(grids: Entry[][], key: readonly string[]): Entry[] {
  const joined: Entry[] = [];
  const byKey = new Map<string, Entry>();
  for (const entry of grids.flat()) {
    const identity = key.map((column) => cellAt(entry[column])?.text.trim()).join('\0');
    const earlier = byKey.get(identity);
    const added = Object.keys(entry).filter((column) => !key.includes(column));
    // A value that comes twice stays a row of its own, to be refused as a repeated key.
    if (earlier && added.every((column) => !earlier[column]))
      for (const column of added) earlier[column] = entry[column];
    else {
      byKey.set(identity, entry);
      joined.push(entry);
    }
  }
  return joined;
}
