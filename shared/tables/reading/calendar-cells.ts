import type { Fault } from '../../support/errors.ts';
import { clockTimeOf } from '../clock.ts';
import type { Field } from '../fields.ts';
import type { Fields, Schema } from '../schema.ts';
import { nameFor } from '../spelling.ts';
import { DateReader, dateOrders } from './dates.ts';
import type { Entry } from './layout.ts';
import type { Located } from './locate.ts';
import { cellAt, placeOf, type SavedCell, type Source } from './saved-sheet.ts';

const holdsDates = ({ type }: Field): boolean => type === 'date' || type === 'when';
export const isOfCalendar = (field: Field): boolean => holdsDates(field) || field.type === 'time';

type CalendarReader = (cell: SavedCell, field: Field, source: Source) => string | number;

/** Reads a file's dates, periods and times of day. What is none of them stays text, for the schema to refuse. */
export function calendarReader(located: Located, schema: Schema, faults: Fault[]): CalendarReader {
  const setting = located.settings.dateOrder;
  const declared = setting && cellAt(setting)?.text.trim();
  const order = dateOrders.find((each) => declared && nameFor(declared, [each]));
  if (declared && !order)
    faults.push({ place: placeOf(setting), message: `expected ${dateOrders.join(' or ')}, found "${declared}"` });
  const dated = (entries: Entry[], fields: Fields): SavedCell[] =>
    Object.keys(fields)
      .filter((name) => holdsDates(fields[name]))
      .flatMap((name) => entries.flatMap((entry) => (entry[name] && cellAt(entry[name])) ?? []));
  const tables = Object.entries(located.tables).flatMap(([name, rows]) => dated(rows, schema.tables[name].columns));
  const reader = new DateReader([...dated([located.settings], schema.scalars), ...tables], order);
  let hasAsked = false;

  return (cell, { type }, source) => {
    const text = cell.text.trim();
    if (type === 'time') return timeIn(cell) ?? text;
    const [date, other] = reader.datesIn(cell);
    if (other && !hasAsked) {
      const fix = `add the setting dateOrder with the value ${dateOrders.join(' or ')}`;
      faults.push({ place: placeOf(source), message: `"${text}" could be ${date} or ${other}; ${fix}` });
      hasAsked = true;
    }
    // A time of day in a date's place is no period, though Excel holds it as a small number.
    const isPeriod = type === 'when' && cell.serial === undefined && /^\d+([.,]0{1,2})?$/.test(text);
    return date ?? (isPeriod ? Number.parseInt(text, 10) : text);
  };
}

/** Excel holds a time as a share of the day. */
function timeIn({ text, number, serial }: SavedCell): string | undefined {
  const days = serial ?? (number !== undefined && number > 0 && number < 1 ? number : undefined);
  if (days === undefined) return clockTimeOf(text);
  const minutes = Math.round(24 * 60 * days) % (24 * 60);
  return clockTimeOf(`${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}`);
}
