import type { Fields } from '../schema.ts';
import { settingsSheet } from '../sheet.ts';
import { nameFor, resembles, splitUnit } from '../spelling.ts';
import { headingReader } from './headings.ts';
import type { Entry } from './layout.ts';
import { type Findings, placeOf, type SavedSheet } from './saved-sheet.ts';

/** Settings of the file itself, beside the kind's scalars. */
export const fileSettings = ['kind', 'formatVersion', 'decimalMark', 'dateOrder', 'encoding'];

/** Where each setting's value stands: beside its name, or below it where the names run along one row. */
export function settingSources(sheet: SavedSheet, scalars: Fields, { faults, assumptions }: Findings): Entry {
  const names = [...Object.keys(scalars), ...fileSettings];
  const read = headingReader(settingsSheet, { columns: scalars });
  const own = new Set(sheet.rows.flatMap(({ cells }) => cells.map((cell) => cell && nameFor(cell.text, names))));
  // Another name counts only for a setting that is not there under its own.
  const meaningOf = (text: string): { name?: string; unit?: string; isOther?: boolean } => {
    const name = nameFor(text, names);
    const other = name ? undefined : read(text).find(({ column }) => !own.has(column));
    return other
      ? { name: other.column, unit: other.unit, isOther: other.rank >= 1 }
      : { name, unit: splitUnit(text).unit };
  };
  const lines = sheet.rows.map((row) => ({
    row,
    found: row.cells.flatMap((cell, column) =>
      cell ? [{ column, text: cell.text.trim(), ...meaningOf(cell.text) }] : [],
    ),
  }));
  const named = lines.filter(({ found }) => found.some(({ name }) => name));
  const sources: Entry = {};
  const [first] = named;
  const below = first && sheet.rows.find(({ number }) => number > first.row.number);
  const isAcross = named.length === 1 && first.found.filter(({ name }) => name).length > 1;
  const nameColumn = first?.found.find(({ name }) => name)?.column ?? 0;
  const valueHeading = lines.flatMap(({ found }) => found).find(({ text }) => nameFor(text, ['value']));
  const valueColumn = valueHeading?.column ?? nameColumn + 1;

  for (const { row, found } of isAcross ? named : lines) {
    for (const { column, text, name, unit, isOther } of found.filter(
      ({ column }) => isAcross || column === nameColumn,
    )) {
      const value = isAcross
        ? { sheet, row: below ?? { number: row.number + 1, cells: [] }, column }
        : { sheet, row, column: valueColumn };
      const place = placeOf({ sheet, row, column });
      // What stands above the first setting is a title or a header, unless it looks like a slip.
      const isTitle = row.number < (first?.row.number ?? Infinity) && !names.some((meant) => resembles(text, meant));
      if (name && sources[name]) faults.push({ place, message: `${name} is set twice` });
      else if (name) {
        sources[name] = { ...value, heading: name, label: unit ? { unit, place: `${place} (${text})` } : undefined };
        if (isOther) assumptions.push(`${place} (${text}) is read as ${name}`);
      } else if (!isTitle && value.row.cells[value.column]) {
        faults.push({ place, message: `unknown setting "${text}"; expected: ${names.join(', ')}` });
      }
    }
  }
  return sources;
}
