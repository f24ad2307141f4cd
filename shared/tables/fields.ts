import { z } from 'zod';
import { limits } from '../support/limits.ts';
import { once } from '../support/once.ts';
import { clockTimeOf, weekdaysOf } from './clock.ts';
import type { ColumnMeasure } from './units/measure.ts';

/** A scalar or a column. Readers and writers of every format work from this description alone. */
export interface Field<Value = unknown> {
  type: 'name' | 'number' | 'integer' | 'flag' | 'choice' | 'date' | 'when' | 'time';
  /** For the planner: what it means, and its unit. */
  about: string;
  schema: z.ZodType<Value>;
  /** Its values name rows of this table of the instance, or with `periods` count from 1 to that scalar. */
  refers?: string;
  optional?: boolean;
  choices?: readonly string[];
  /** Other headings that stand for it, beside the usual ones of `other-names.ts`. */
  also?: readonly string[];
  /** Where its name does not tell, or misleads; see `units/measure.ts`. */
  measure?: ColumnMeasure;
  /** A row that leaves it empty gets a name from its position. */
  numbered?: boolean;
}

/** HiGHS takes larger coefficients for infinite. */
export const largestNumber = 1e15;

function shown(input: unknown): string {
  if (typeof input === 'object' && input !== null) return Array.isArray(input) ? 'a list' : 'an object';
  return (typeof input === 'string' ? JSON.stringify(input) : String(input)).slice(0, 40);
}

const expected =
  (what: string) =>
  ({ input }: { input?: unknown }): string =>
    input === undefined ? 'is missing' : `expected ${what}, found ${shown(input)}`;

function number(what: string, least: number, most = largestNumber): z.ZodNumber {
  const error = expected(what);
  return z
    .number({ error })
    .min(least, { error })
    .max(most, { error: expected(`at most ${most}`) });
}

function whole(least: number, most?: number): z.ZodNumber {
  const what = `a whole number from ${least}`;
  return number(what, least, most).refine(Number.isInteger, { error: expected(what) });
}

const name = z
  .union([z.string(), z.number().transform(String)], { error: expected('a name') })
  .refine((text) => text.trim() !== '', 'is empty');

// Every thread builds the fields of all kinds when it starts, so the common schemas are made once.
const anyNumber = number('a number', -largestNumber);
const amount = number('a number of 0 or more', 0);
const positive = number('a number above 0', Number.MIN_VALUE);
const wholeFrom = [whole(0), whole(1)];
const periods = whole(1, limits.periods);

const isoDate = z.iso.date();

/** A value that `read` makes sense of, in its plain form. */
function readable<Value>(what: string, read: (input: unknown) => Value | undefined): () => z.ZodType<Value> {
  return once(() =>
    z.unknown().transform((input, context) => {
      const value = read(input);
      if (value === undefined) context.addIssue({ code: 'custom', message: expected(what)({ input }) });
      return value as Value;
    }),
  );
}

/** A time of day after the date is passed over. */
const dateIn = (input: unknown): string | undefined =>
  typeof input === 'string' ? isoDate.safeParse(input.replace(/[T ]\d\d:[\d:.Z+-]+$/, '')).data : undefined;
const date = readable('a date such as 2027-01-18', dateIn);
const when = readable(
  'a period from 1 or a date such as 2027-01-18',
  (input) => periods.safeParse(input).data ?? dateIn(input),
);
const time = readable('a time such as 06:00', (input) =>
  typeof input === 'object' ? undefined : clockTimeOf(String(input)),
);
const weekdays = readable('days such as Mon-Fri', (input) =>
  typeof input === 'string' && weekdaysOf(input) ? input : undefined,
);

export const field = {
  name: (about: string): Field<string> => ({ type: 'name', about, schema: name }),
  nameIn: (table: string, about: string): Field<string> => ({ ...field.name(about), refers: table }),
  number: (about: string): Field<number> => ({ type: 'number', about, schema: anyNumber }),
  amount: (about: string): Field<number> => ({ type: 'number', about, schema: amount }),
  positive: (about: string): Field<number> => ({ type: 'number', about, schema: positive }),
  count: (about: string, least = 0, most?: number): Field<number> => ({
    type: 'integer',
    about,
    schema: (most === undefined && wholeFrom[least]) || whole(least, most),
  }),
  periods: (about: string): Field<number> => ({ type: 'integer', about, schema: periods }),
  period: (about: string): Field<number> => ({ ...field.count(about, 1), refers: 'periods' }),
  date: (about: string): Field<string> => ({ type: 'date', about, schema: date() }),
  /** A period's number, or any date within it. */
  when: (about: string): Field<number | string> => ({ type: 'when', about, schema: when() }),
  time: (about: string): Field<string> => ({ type: 'time', about, schema: time() }),
  weekdays: (about: string): Field<string> => ({ type: 'name', about, schema: weekdays() }),
  flag: (about: string): Field<boolean> => ({
    type: 'flag',
    about,
    schema: z.boolean({ error: expected('true or false') }),
  }),
  choice: <const Choice extends string>(about: string, choices: readonly Choice[]): Field<Choice> => ({
    type: 'choice',
    about,
    choices,
    schema: z.enum(choices, { error: expected(`one of ${choices.join(', ')}`) }),
  }),
};

export function optional<Value>(required: Field<Value>): Field<Value | undefined> {
  return { ...required, optional: true, schema: required.schema.optional() };
}

export function withDefault<Value>(required: Field<Value>, value: Exclude<Value, undefined>): Field<Value> {
  return { ...required, optional: true, schema: required.schema.default(value as never) };
}

export function alsoCalled<Value>(column: Field<Value>, ...also: string[]): Field<Value> {
  return { ...column, also };
}

/** Says what a unit in the column's heading is converted to, as in `hours/quantity`. */
export function measuredIn<Value>(column: Field<Value>, measure: ColumnMeasure): Field<Value> {
  return { ...column, measure };
}

/** For the names of rows that no other table refers to. A checked instance has them all. */
export function numberedIfEmpty(column: Field<string>): Field<string> {
  return { ...column, optional: true, numbered: true };
}
