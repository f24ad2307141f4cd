import { groupBy } from '../../support/arrays.ts';
import type { Fault } from '../../support/errors.ts';
import type { Field } from '../fields.ts';
import type { Data, Fields, Row, Schema } from '../schema.ts';
import { unguard } from '../sheet.ts';
import { nameFor } from '../spelling.ts';
import { calendarReader, isOfCalendar } from './calendar-cells.ts';
import type { Entry } from './layout.ts';
import type { Located } from './locate.ts';
import { type DecimalMark, marksShownBy, readings } from './numbers.ts';
import { cellAt, placeOf, type SavedSheet, type Source } from './saved-sheet.ts';

const flags: [RegExp, boolean][] = [
  [/^(true|yes|y|x|1|wahr|vrai|verdadero|verdadeiro|vero|waar)$/i, true],
  [/^(false|no|n|0|falsch|faux|falso|onwaar)$/i, false],
];

const isNumeric = ({ type }: Field): boolean => type === 'number' || type === 'integer';

/** The located cells as values of their fields' types. What is no such value stays text, for the schema to refuse. */
export function valuesOf(located: Located, schema: Schema): { data: Data; faults: Fault[] } {
  const faults: Fault[] = [];
  const marksOf = decimalMarks(located, schema, faults);
  const calendarValue = calendarReader(located, schema, faults);

  const grouped = new Set<SavedSheet>();

  function numberIn(text: string, source: Source): number | string {
    const { '.': point, ',': comma } = readings(text);
    if (point === undefined || comma === undefined || point === comma) return point ?? comma ?? text;
    const marks = marksOf(source.sheet);
    if (marks.size === 1) return marks.has('.') ? point : comma;
    // A point is the decimal mark of comma-separated files, unless one shows otherwise.
    if (marks.size === 0 && source.sheet.separator === ',') {
      if (text.includes(',') && !grouped.has(source.sheet)) {
        grouped.add(source.sheet);
        located.assumptions.push(`${placeOf(source)}: "${text}" is read as ${point}, and so are the numbers like it`);
      }
      return point;
    }
    const fix = 'add the setting decimalMark with the value point or comma';
    faults.push({ place: placeOf(source), message: `"${text}" could be ${point} or ${comma}; ${fix}` });
    return text;
  }

  function valueAt(source: Source, field: Field): Row[string] {
    const cell = cellAt(source);
    if (!cell) return undefined;
    if (isOfCalendar(field) && (!cell.defect || cell.serial !== undefined)) return calendarValue(cell, field, source);
    if (cell.defect) {
      faults.push({ place: placeOf(source), message: cell.defect });
      return '';
    }
    const text = unguard(cell.text);
    if (isNumeric(field)) return cell.number ?? numberIn(text, source);
    if (field.type === 'flag') return flags.find(([spellings]) => spellings.test(text))?.[1] ?? text;
    return field.choices?.find((choice) => choice.toLowerCase() === text.toLowerCase()) ?? text;
  }

  function rowOf(entry: Entry, fields: Fields): Row {
    const row: Row = {};
    for (const name in fields) {
      const value = entry[name] && valueAt(entry[name], fields[name]);
      if (value !== undefined) row[name] = value;
    }
    return row;
  }

  const data: Data = rowOf(located.settings, schema.scalars);
  for (const [name, entries] of Object.entries(located.tables)) {
    data[name] = entries.map((entry) => rowOf(entry, schema.tables[name].columns));
  }
  return { data, faults };
}

/** What the settings declare, or else the sheet's own numbers show, or else those of the sheets saved like it. */
function decimalMarks(located: Located, schema: Schema, faults: Fault[]): (sheet: SavedSheet) => Set<DecimalMark> {
  const setting = located.settings.decimalMark;
  const declared = setting && cellAt(setting)?.text.trim();
  if (declared) {
    const word = nameFor(declared, ['point', 'comma']);
    if (word) return () => new Set([word === 'point' ? '.' : ',']);
    faults.push({ place: placeOf(setting), message: `expected point or comma, found "${declared}"` });
  }
  const numeric = (entries: Entry[], fields: Fields): Source[] =>
    Object.keys(fields)
      .filter((name) => isNumeric(fields[name]))
      .flatMap((name) => entries.flatMap((entry) => entry[name] ?? []));
  const typed = [
    numeric([located.settings], schema.scalars),
    ...Object.entries(located.tables).map(([name, entries]) => numeric(entries, schema.tables[name].columns)),
  ]
    .flat()
    .filter((source) => cellAt(source)?.number === undefined);
  const shown = new Map(
    [...groupBy(typed, ({ sheet }) => sheet)].map(([sheet, sources]) => [
      sheet,
      marksShownBy(sources.map((source) => cellAt(source)?.text ?? '')),
    ]),
  );
  return (sheet) => {
    const own = shown.get(sheet);
    if (own?.size) return own;
    return new Set([...shown].flatMap(([{ separator }, marks]) => (separator === sheet.separator ? [...marks] : [])));
  };
}
