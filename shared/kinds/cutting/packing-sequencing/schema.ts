import { billsTable, changeoverFaults, changeoversTable, lotColumns } from '../../../planning/common-tables.ts';
import type { Fault } from '../../../support/errors.ts';
import { field, optional, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

/** Beyond this, a solver's tolerance could hide a whole unit of length. */
const longestObject = 100_000;
/** The paper's models have columns for every object. */
const mostParts = 2000;
/** And for each of them in every period. */
const mostPeriods = 100;

export const instanceSchema = {
  scalars: {
    periods: field.count('Number of periods to plan', 1, mostPeriods),
    objectLength: field.count('Usable length of a tube, bar or board, in whole units such as mm', 1, longestObject),
    objectCost: field.amount('Cost of an object'),
    objectsAvailable: optional(field.count('Most objects that may be cut; no limit if left out')),
    hoursPerObject: field.amount('Hours to cut an object, into however many parts'),
    knifeHours: field.amount('Hours to put one knife in or take it out'),
    knifeCost: field.amount('Cost of that'),
    trimsEnds: withDefault(field.flag('Whether both ends are trimmed; if not, a full object takes a knife less'), true),
    cuttingHours: field.amount('Hours per period for cutting and moving knives'),
    lineHours: field.amount('Hours per period for making products and changing over'),
  },
  tables: {
    parts: {
      about: 'What is cut from the objects',
      key: ['part'],
      columns: {
        part: field.name('Name of the part'),
        length: field.count('Its length, in the unit of the objects', 1),
        openingStock: withDefault(field.amount('Units for period 1; what it does not use is lost'), 0),
        closingStock: withDefault(field.amount('Units that must be left at the end'), 0),
      },
    },
    products: {
      about: 'What the line makes of the parts',
      key: ['product'],
      columns: {
        product: field.name('Name of the product'),
        demand: field.amount('Units due at the end of the last period'),
        hoursPerUnit: field.amount('Hours to make one unit'),
      },
    },
    bills: billsTable,
    changeovers: {
      ...changeoversTable,
      columns: { ...changeoversTable.columns, hours: field.amount('Hours that the line loses') },
    },
    availability: {
      about: 'Periods whose hours differ from the usual',
      key: ['period'],
      optional: true,
      columns: {
        period: field.period('The period, from 1'),
        cuttingHours: field.amount('Hours for cutting in that period'),
        lineHours: field.amount('Hours on the line in that period'),
      },
    },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    cuts: {
      about: 'What each object is cut into',
      key: ['period', 'object', 'part'],
      optional: true,
      columns: {
        period: field.period('The period, from 1'),
        object: field.count("The object's place in that period's cutting order, from 1", 1),
        part: field.nameIn('parts', 'The part'),
        quantity: field.count('How many of it', 1),
      },
    },
    lots: {
      about: 'What the line makes, in order. A lot of 0 only changes over.',
      optional: true,
      columns: { ...lotColumns, quantity: field.amount('Units') },
    },
  },
} satisfies Schema;

export type PackingData = DataOf<typeof instanceSchema>;
export type PackingPlan = DataOf<typeof planSchema>;

export function packingFaults({ objectLength, parts, products, bills, changeovers }: PackingData): Fault[] {
  const demands = new Map(products.map(({ product, demand }) => [product, demand]));
  const faults = parts.flatMap(({ length }, row): Fault[] =>
    length > objectLength
      ? [{ table: 'parts', row, column: 'length', message: `${length} is longer than an object, ${objectLength}` }]
      : [],
  );
  const used = bills.reduce((units, { product, quantity }) => units + quantity * (demands.get(product) ?? 0), 0);
  if (parts.reduce((units, { closingStock }) => units + closingStock, used) > mostParts)
    faults.push({ table: 'products', message: `demand and closing stock take more than ${mostParts} parts in all` });
  return [...faults, ...changeoverFaults([...demands.keys()], changeovers)];
}
