import { billsTable, demandTable, lotColumns } from '../../../planning/common-tables.ts';
import type { Fault } from '../../../support/errors.ts';
import { field } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

const wholeUnits = field.count('Units');

export const instanceSchema = {
  scalars: { periods: field.periods('Number of periods to plan') },
  tables: {
    autoclaves: {
      about: 'The ovens, in which trays stand in one row',
      key: ['autoclave'],
      columns: { autoclave: field.name('Name of the autoclave'), length: field.positive('Room for trays') },
    },
    configurations: {
      about: 'The cures: a temperature and a pressure each',
      key: ['configuration'],
      columns: {
        configuration: field.name('Name of the configuration'),
        duration: field.count('Periods that a load takes', 1),
      },
    },
    runCosts: {
      about: 'Which autoclave can run which configuration',
      key: ['autoclave', 'configuration'],
      columns: {
        autoclave: field.nameIn('autoclaves', 'The autoclave'),
        configuration: field.nameIn('configurations', 'The configuration'),
        cost: field.amount('Cost of one load, however full'),
      },
    },
    parts: {
      about: 'What is cured',
      key: ['part'],
      columns: {
        part: field.name('Name of the part'),
        configuration: field.nameIn('configurations', 'The cure that it needs'),
        length: field.positive('Length of its tray'),
        holdingCost: field.amount('Cost of a cured part in stock at the end of a period'),
      },
    },
    products: {
      about: 'What is assembled from cured parts',
      key: ['product'],
      columns: {
        product: field.name('Name of the product'),
        holdingCost: field.amount('Cost of a unit in stock at the end of a period'),
        backlogCost: field.amount('Cost of a unit that is late at the end of a period'),
      },
    },
    bills: billsTable,
    demand: { ...demandTable, columns: { ...demandTable.columns, quantity: wholeUnits } },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    loads: {
      about: 'What goes into each autoclave, and when',
      optional: true,
      columns: {
        autoclave: field.nameIn('autoclaves', 'The autoclave'),
        period: field.period('The first period of the load'),
        part: field.nameIn('parts', 'A part in the load'),
        quantity: wholeUnits,
      },
    },
    lots: { about: 'What is assembled', optional: true, columns: { ...lotColumns, quantity: wholeUnits } },
  },
} satisfies Schema;

export type CuringData = DataOf<typeof instanceSchema>;
export type CuringPlan = DataOf<typeof planSchema>;

export function curingFaults({ autoclaves, runCosts, parts }: CuringData): Fault[] {
  const lengths = new Map(autoclaves.map(({ autoclave, length }) => [autoclave, length]));
  return parts.flatMap(({ part, configuration, length }, row) =>
    runCosts.some((run) => run.configuration === configuration && length <= (lengths.get(run.autoclave) ?? 0))
      ? []
      : [{ table: 'parts', row, message: `no autoclave that runs "${configuration}" is long enough for "${part}"` }],
  );
}
