import { DateTime } from 'luxon';
import { range } from '../support/arrays.ts';
import { minutesOf, weekdaysOf } from '../tables/clock.ts';

export const periodLengths = ['day', 'week', 'month'] as const;

/** Periods of equal length in the calendar, from a date or from none. */
export interface Dated {
  periods: number;
  start?: string;
  periodLength: (typeof periodLengths)[number];
}

export interface Shift {
  days: string;
  from: string;
  to: string;
}

/** Hours after the horizon's first midnight. */
export type Stretch = [from: number, to: number];

/** Stands in for a start that is not given. */
const anyMonday = '2001-01-01';
const millisecondsPerDay = 86_400_000;

/** The calendar of a plan. Periods count from 0, and clocks are the plant's own, without time zones. */
export class Horizon {
  readonly isDated: boolean;
  /** By period, and once more for the end: the days since the start. */
  readonly firstDays: number[];
  private readonly start: DateTime;
  private readonly periodLength: Dated['periodLength'];

  constructor({ periods, start, periodLength }: Dated) {
    this.periodLength = periodLength;
    this.isDated = start !== undefined;
    this.start = DateTime.fromISO(start ?? anyMonday, { zone: 'utc' });
    this.firstDays = range(periods + 1).map((period) =>
      this.daysTo(this.start.plus({ [periodLength]: period }).toMillis()),
    );
  }

  /** Of a period's number or a date: -1 before the start, and the count of periods or more past the end. */
  periodOf(when: number | string): number {
    if (typeof when === 'number') return when - 1;
    const day = this.daysTo(Date.parse(when));
    return this.firstDays.findLastIndex((first) => first <= day);
  }

  /** The period's first day, such as 2027-01-18. It may lie past the end. */
  dateOf(period: number): string {
    const day = this.firstDays[period] ?? this.daysTo(this.start.plus({ [this.periodLength]: period }).toMillis());
    return this.timeAt(24 * day).slice(0, 10);
  }

  /** Such as 2027-01-18 06:30, to the minute. */
  timeAt(hours: number): string {
    // A large schedule has a hundred thousand of these, for which Luxon's formatting takes seconds.
    const time = new Date(this.start.toMillis() + 60_000 * Math.round(60 * hours));
    return time.toISOString().slice(0, 16).replace('T', ' ');
  }

  /** "period 3", with its first day where there are dates. */
  nameOf(period: number): string {
    return `period ${period + 1}${this.isDated ? ` (${this.dateOf(period)})` : ''}`;
  }

  /** By period, when the shifts work. A night shift belongs to the day on which it begins, and no hour counts twice. */
  workingTime(shifts: readonly Shift[]): Stretch[][] {
    const weekly = shifts
      .map(({ days, from, to }) => ({ days: weekdaysOf(days), from: minutesOf(from) / 60, to: minutesOf(to) / 60 }))
      .sort((one, other) => one.from - other.from);
    let workedUntil = 0;
    return this.firstDays.slice(1).map((end, period) => {
      const stretches: Stretch[] = [];
      for (let day = this.firstDays[period]; day < end; day++) {
        const weekday = (this.start.weekday - 1 + day) % 7;
        for (const { from, to } of weekly.filter(({ days }) => days?.includes(weekday))) {
          const begins = Math.max(workedUntil, 24 * day + from);
          workedUntil = Math.max(workedUntil, 24 * day + to + (to > from ? 0 : 24));
          if (workedUntil > begins) stretches.push([begins, workedUntil]);
        }
      }
      return stretches;
    });
  }

  private daysTo(milliseconds: number): number {
    return Math.floor((milliseconds - this.start.toMillis()) / millisecondsPerDay);
  }
}
