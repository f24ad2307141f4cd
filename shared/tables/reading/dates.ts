import { DateTime, Info } from 'luxon';
import { limits } from '../../support/limits.ts';
import { once } from '../../support/once.ts';
import { languages, withoutAccents } from '../clock.ts';
import type { SavedCell } from './saved-sheet.ts';

export const dateOrders = ['day-first', 'month-first'] as const;
export type DateOrder = (typeof dateOrders)[number];

/** The ISO date that a text stands for in each order, where it is one. */
export type DateReadings = Partial<Record<DateOrder, string>>;

/** Excel's day 0, once past the 29 February 1900 that it believes in. */
const serialOrigin = DateTime.utc(1899, 12, 30);
/** The year 2199. */
const lastSerial = 109_574;
const timeOfDay = /[T\s]\d\d?:\d\d(:\d\d([.,]\d+)?)?\s?([ap]m|Z|[+-]\d\d:?\d\d)?$/i;

const monthNames = once(() => languages.map((locale) => Info.months('long', { locale }).map(withoutAccents)));

/** The month from 1, if every language that knows the word agrees. */
function monthOf(word: string): number | undefined {
  const start = word === 'mrz' || word === 'mrt' ? 'mar' : word;
  const months = monthNames().flatMap((names) => names.flatMap((name, month) => (name.startsWith(start) ? month : [])));
  return word.length >= 3 && new Set(months).size === 1 ? months[0] + 1 : undefined;
}

function isoDate(year: string, month: number | string, day: string): string | undefined {
  if (year.length !== 2 && year.length !== 4) return undefined;
  return DateTime.utc(Number(year.padStart(4, '20')), Number(month), Number(day)).toISODate() ?? undefined;
}

const either = (date: string | undefined): DateReadings => (date ? { 'day-first': date, 'month-first': date } : {});

/** A day's number as Excel counts it, or its digits run together as in 20270118. No period has so high a number. */
function dateOfNumber(number: number): string | undefined {
  const digits = /^((?:19|20|21)\d\d)(\d\d)(\d\d)$/.exec(String(number));
  if (digits) return isoDate(digits[1], digits[2], digits[3]);
  if (!(number > limits.periods && number <= lastSerial)) return undefined;
  return serialOrigin.plus({ days: Math.floor(number) }).toISODate() ?? undefined;
}

/** A time of day is passed over, and so is the name of the weekday. An ISO week stands for its Monday. */
export function dateReadings(written: string): DateReadings {
  if (written.length > 60) return {};
  const text = withoutAccents(written.trim().replace(timeOfDay, '')).replace(/[\s,]+$/, '');
  if (/^\d+([.,]\d+)?$/.test(text)) return either(dateOfNumber(Number(text.replace(',', '.'))));
  if (/^\d{4}-?w\d\d$/.test(text)) return either(DateTime.fromISO(text.toUpperCase()).toISODate() ?? undefined);
  const numbers = text.match(/\d+/g) ?? [];
  const [first = '', second, third] = numbers;
  if (numbers.length === 2) {
    // Tuesday is "mar." in French, and comes before the month.
    const month = (text.match(/\p{L}+/gu) ?? []).map(monthOf).findLast(Boolean);
    return either(
      month ? (first.length === 4 ? isoDate(first, month, second) : isoDate(second, month, first)) : undefined,
    );
  }
  if (!/^(\p{L}+[.,\s]+)?\d+\s?[-./年]\s?\d+\s?[-./月]\s?\d+[.日]?$/u.test(text)) return {};
  if (first.length === 4) return either(isoDate(first, second, third));
  // Nobody who writes dots puts the month first.
  if (/\d\./.test(text)) return either(isoDate(third, second, first));
  return { 'day-first': isoDate(third, second, first), 'month-first': isoDate(third, first, second) };
}

/** Reads the dates of one file. Those that can only be read in one order show how the others are meant. */
export class DateReader {
  private readonly known = new Map<string, DateReadings>();
  private readonly orders: DateOrder[];

  constructor(cells: SavedCell[], declared?: DateOrder) {
    const shown = cells.flatMap((cell) => {
      const possible = dateOrders.filter((order) => this.readingsOf(cell)[order]);
      return possible.length === 1 ? possible : [];
    });
    this.orders = declared ? [declared] : [...new Set(shown)];
  }

  /** No date, one, or the two between which the user must choose. */
  datesIn(cell: SavedCell): string[] {
    const readings = this.readingsOf(cell);
    const orders = this.orders.length === 1 ? this.orders : dateOrders;
    return [...new Set(orders.flatMap((order) => readings[order] ?? []))];
  }

  private readingsOf({ text, number, serial }: SavedCell): DateReadings {
    const written = String(serial ?? number ?? text);
    const readings = this.known.get(written) ?? dateReadings(written);
    this.known.set(written, readings);
    return readings;
  }
}
