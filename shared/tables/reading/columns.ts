import type { Field } from '../fields.ts';
import { type Table, valueColumns } from '../schema.ts';
import { splitUnit } from '../spelling.ts';
import { isUnit } from '../units/fit.ts';
import { isNeutral } from '../units/spellings.ts';
import { assignHeadings, type Meaning } from './headings.ts';
import { type Findings, placeOf, type Source, type UnitLabel } from './saved-sheet.ts';

const isAmount = ({ type, refers }: Field): boolean => !refers && (type === 'number' || type === 'integer');

/** Settles which heading of a header is which column, from what each may mean. */
export function columnsOf(
  { sheet, row }: Pick<Source, 'sheet' | 'row'>,
  meanings: Meaning[][],
  table: Table,
  { faults, assumptions }: Findings,
): { positions: Map<string, number>; labels: Map<string, UnitLabel> } {
  const textAt = (column: number): string => row.cells[column]?.text.trim() ?? '';
  const placeAt = (column: number): string => placeOf({ sheet, row, column, heading: textAt(column) });
  // A column "Units" that says "kg" all the way down is no quantity, and a "Size" of 2x4 is no length.
  const holdsWords = (position: number): boolean => {
    const cells = sheet.rows.flatMap(({ number, cells }) => (number > row.number ? (cells[position] ?? []) : []));
    return (
      cells.length > 0 && cells.every(({ text }) => !/[\d¼-¾]/.test(text) || /^\s*\p{L}{2}|\d\s*[x×]\s*\d/u.test(text))
    );
  };
  const plausible = meanings.map((own, position) =>
    own.filter(({ column, rank }) => rank === 0 || !isAmount(table.columns[column]) || !holdsWords(position)),
  );
  const found = withoutGridExtras(assignHeadings(plausible), row.cells.filter(Boolean).length, table);
  const taken = new Set(found.map(({ position }) => position));
  const labels = new Map<string, UnitLabel>();
  for (const { column, rank, unit, position } of found) {
    // "Week" over the periods says how long they are.
    const said = unit ?? (rank > 0 && column === 'period' ? splitUnit(textAt(position)).stem : undefined);
    if (said) labels.set(column, { unit: said, place: placeAt(position) });
    if (rank >= 1) assumptions.push(`${placeAt(position)} is read as ${column}`);
    plausible.forEach((own, other) => {
      const rival = taken.has(other) ? undefined : own.find((meaning) => meaning.column === column);
      if (rival?.rank === 0) {
        faults.push({ place: placeOf({ sheet, row, column: other }), message: `a second column is headed ${column}` });
      } else if (rival && rank > 0 && isAmount(table.columns[column])) {
        const message = `this and "${textAt(position)}" could each be ${column}; give one of them that heading`;
        faults.push({ place: placeAt(other), message });
      } else if (rival && isAmount(table.columns[column])) {
        assumptions.push(`${placeAt(other)} could be ${column} too, but that is taken from "${textAt(position)}"`);
      }
    });
  }
  return { positions: new Map(found.map(({ column, position }) => [column, position])), labels };
}

/** Beside the periods of a grid, "Forecast" or "Qty" is a total or one of its keys, and must not make it a list. */
function withoutGridExtras<Found extends Meaning>(found: Found[], headings: number, table: Table): Found[] {
  const absent = (table.key ?? []).filter(
    (key) => !table.columns[key].optional && !found.some(({ column }) => column === key),
  );
  const values = valueColumns(table);
  const isGrid = absent.length === 1 && (table.key ?? []).length > 1 && headings > found.length;
  return isGrid ? found.filter(({ column, rank }) => rank < 1 || !values.includes(column)) : found;
}

/** A row under the header that holds nothing but units gives them to its columns. False if it is no such row. */
export function takeUnitRow(
  { sheet, row }: Pick<Source, 'sheet' | 'row'>,
  positions: Map<string, number>,
  labels: Map<string, UnitLabel>,
  { columns }: Table,
): boolean {
  const said = [...positions].flatMap(([name, column]) => {
    const unit = (row.cells[column]?.text ?? '').replace(/^[\s([]+|[\s)\]]+$/g, '');
    return /^[-–—]?$/.test(unit) ? [] : [{ name, unit, place: placeOf({ sheet, row, column, heading: name }) }];
  });
  const isUnitOfAmount = ({ name, unit }: (typeof said)[number]): boolean =>
    columns[name].type !== 'name' && /^\D/.test(unit) && (isUnit(unit) || isNeutral(unit.toLowerCase()));
  if (said.length === 0 || !said.every(isUnitOfAmount) || said.some(({ name }) => labels.has(name))) return false;
  for (const { name, unit, place } of said) labels.set(name, { unit, place });
  return true;
}
