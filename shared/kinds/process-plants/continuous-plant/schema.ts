import { changeoverFaults, changeoversTable, demandTable, lotColumns } from '../../../planning/common-tables.ts';
import type { Fault } from '../../../support/errors.ts';
import { field, measuredIn, optional, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

const { from, to, cost } = changeoversTable.columns;

export const instanceSchema = {
  scalars: {
    periods: field.periods('Number of periods to plan'),
    hoursPerPeriod: withDefault(field.positive('Length of a period in hours'), 168),
    holdingCost: measuredIn(field.amount('Cost of a unit in stock for an hour'), 'money/quantity/hours'),
  },
  tables: {
    products: {
      about: 'What the unit makes',
      key: ['product'],
      columns: {
        product: field.name('Name of the product'),
        rate: field.positive('Units made in an hour'),
        price: field.amount('Revenue from a unit sold'),
        operatingCost: field.amount('Cost of making a unit'),
        openingStock: withDefault(field.amount('Units in stock at the start'), 0),
      },
    },
    changeovers: {
      ...changeoversTable,
      columns: { from, to, hours: field.amount('Hours lost'), cost },
    },
    demand: { ...demandTable, about: 'The least that must be sold; what is not listed is 0' },
    prices: {
      about: "Periods in which a product's price or operating cost differs from the usual",
      key: ['product', 'period'],
      optional: true,
      columns: {
        product: field.nameIn('products', 'The product'),
        period: field.period('The period, from 1'),
        price: optional(field.amount('Revenue from a unit sold in that period')),
        operatingCost: optional(field.amount('Cost of making a unit in that period')),
      },
    },
    calendar: {
      about: 'Periods whose length differs from the usual',
      key: ['period'],
      optional: true,
      columns: {
        period: field.period('The period, from 1'),
        hours: field.amount('Its length in hours'),
      },
    },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    lots: {
      about: 'What is made, in production order; a lot of 0 only holds a setup',
      optional: true,
      columns: lotColumns,
    },
    sales: { about: 'What is sold at the end of each period', optional: true, columns: lotColumns },
  },
} satisfies Schema;

export type PlantData = DataOf<typeof instanceSchema>;
export type PlantPlan = DataOf<typeof planSchema>;

export function plantFaults({ products, changeovers }: PlantData): Fault[] {
  return changeoverFaults(
    products.map(({ product }) => product),
    changeovers,
  );
}
