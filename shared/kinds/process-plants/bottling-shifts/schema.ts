import { changeoverFaults, changeoversTable } from '../../../planning/common-tables.ts';
import type { Fault } from '../../../support/errors.ts';
import { field, optional, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

const { from, to } = changeoversTable.columns;

export const instanceSchema = {
  scalars: {
    days: field.count('Number of days, each with three shifts of 8 hours', 1, 366),
    hoursPerPeriod: field.count('1, 2, 4 or 8; a line fills one product in a period', 1),
    crews: field.count('The most shifts staffed in a day, over all lines'),
    mostSyrups: optional(field.count('The most syrups in use at once', 1)),
    hourCost: withDefault(field.amount('Cost of an hour of production or changeover on a line'), 1),
  },
  tables: {
    moulds: {
      about: 'The types of bottle mould',
      key: ['mould'],
      columns: { mould: field.name('Name of the type'), available: field.count('How many lines can use it at once') },
    },
    products: {
      about: 'The drinks',
      key: ['product'],
      columns: {
        product: field.name('Name of the product'),
        demand: field.amount('Units wanted by the end of the last day'),
        shortageCost: field.amount('Cost of each unit that is not made'),
        mould: field.nameIn('moulds', 'The mould of its bottle'),
        syrup: field.name('Its syrup'),
      },
    },
    rates: {
      about: 'Which line can fill which product',
      key: ['line', 'product'],
      columns: {
        line: field.name('Name of the line'),
        product: field.nameIn('products', 'The product'),
        rate: field.positive('Units per hour'),
      },
    },
    changeovers: { ...changeoversTable, columns: { from, to, hours: field.amount('Hours, one period at most') } },
  },
} satisfies Schema;

const line = field.nameIn('rates', 'The line');

export const planSchema = {
  scalars: {},
  tables: {
    staffing: {
      about: 'The shifts of each line, the same every day',
      key: ['line'],
      optional: true,
      columns: { line, shifts: field.count('How many are staffed, from the first of the day', 0, 3) },
    },
    lots: {
      about: 'What each line fills. A row without units is a changeover alone',
      key: ['line', 'day', 'period'],
      optional: true,
      columns: {
        line,
        day: field.count('The day, from 1', 1),
        period: field.count('The period of that day, from 1', 1),
        product: field.nameIn('products', 'The product'),
        quantity: field.amount('Units'),
      },
    },
  },
} satisfies Schema;

export type BottlingData = DataOf<typeof instanceSchema>;
export type BottlingPlan = DataOf<typeof planSchema>;

export function bottlingFaults({ hoursPerPeriod, products, changeovers }: BottlingData): Fault[] {
  const faults = changeoverFaults(
    products.map(({ product }) => product),
    changeovers.map((row) => ({ ...row, cost: 0 })),
  );
  if (8 % hoursPerPeriod !== 0)
    faults.push({ column: 'hoursPerPeriod', message: `${hoursPerPeriod} does not divide a shift; use 1, 2, 4 or 8` });
  changeovers.forEach(({ hours }, row) => {
    const message = `${hours} hours do not fit in a period of ${hoursPerPeriod}`;
    if (hours > hoursPerPeriod) faults.push({ table: 'changeovers', row, column: 'hours', message });
  });
  return faults;
}
