import { exceptionsTable } from '../../../planning/by-period.ts';
import {
  changeoverFaults,
  changeoversTable,
  demandTable,
  lotColumns,
  missingPairs,
} from '../../../planning/common-tables.ts';
import { groupBy } from '../../../support/arrays.ts';
import type { Fault } from '../../../support/errors.ts';
import { field, optional, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

/** As an initial setup, and as the value that every attribute has while the machine is idle. */
export const idle = 'idle';

export const instanceSchema = {
  scalars: {
    periods: field.periods('Number of periods to plan; each makes one batch or nothing'),
    idling: withDefault(
      field.choice('What an idle period does to the setup', ['keeps-setup', 'loses-setup']),
      'keeps-setup',
    ),
    initialSetup: optional(field.name('A product, or "idle"; without it the first setup is free')),
    attributeCosts: withDefault(field.choice('What a change of several attributes costs', ['sum', 'maximum']), 'sum'),
  },
  tables: {
    products: {
      about: 'What is made',
      key: ['product'],
      columns: {
        product: field.name('Name of the product'),
        holdingCost: field.amount('Cost of a unit in stock at the end of a period'),
        batchSize: withDefault(field.positive('Units made in a period'), 1),
        openingStock: withDefault(field.amount('Units in stock at the start'), 0),
        startCost: withDefault(field.amount('Cost of setting up for it from idle'), 0),
        stopCost: withDefault(field.amount('Cost of going idle after it, where that loses the setup'), 0),
      },
    },
    changeovers: changeoversTable,
    demand: demandTable,
    productPeriods: exceptionsTable('product', 'products', {
      batchSize: field.amount('Units made in this period; with 0 it cannot be made'),
    }),
    attributes: {
      about: "In place of changeovers: each product's value of each attribute, such as its colour",
      key: ['product', 'attribute'],
      optional: true,
      columns: {
        product: field.nameIn('products', 'The product'),
        attribute: field.name('The attribute'),
        value: field.name("The product's value of it"),
      },
    },
    attributeChanges: {
      about: 'One row for each ordered pair of values of an attribute; rows from or to "idle" may be added',
      key: ['attribute', 'from', 'to'],
      optional: true,
      columns: {
        attribute: field.name('The attribute'),
        from: field.name('The value before'),
        to: field.name('The value after'),
        cost: field.amount('Cost of the change'),
      },
    },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    lots: {
      about: 'What is made; periods that are not listed are idle',
      optional: true,
      columns: lotColumns,
    },
  },
} satisfies Schema;

export type LineData = DataOf<typeof instanceSchema>;
export type LinePlan = DataOf<typeof planSchema>;

export function lineFaults(data: LineData): Fault[] {
  const names = data.products.map(({ product }) => product);
  const faults =
    data.attributes.length + data.attributeChanges.length > 0
      ? attributeFaults(data)
      : changeoverFaults(names, data.changeovers);
  if (data.initialSetup !== undefined && ![...names, idle].includes(data.initialSetup)) {
    faults.push({ column: 'initialSetup', message: `"${data.initialSetup}" is neither a product nor "${idle}"` });
  }
  return faults;
}

function attributeFaults({ products, changeovers, attributes, attributeChanges }: LineData): Fault[] {
  const faults: Fault[] = [];
  if (changeovers.length > 0 || products.some(({ startCost, stopCost }) => startCost + stopCost > 0)) {
    const message = 'costs are given by attribute, so changeovers, startCost and stopCost must be left out';
    faults.push({ table: 'attributes', message });
  }
  const rowsOf = groupBy(attributes, ({ attribute }) => attribute);
  const changesOf = groupBy(attributeChanges, ({ attribute }) => attribute);
  for (const [attribute, rows] of rowsOf) {
    const described = new Set(rows.map(({ product }) => product));
    for (const { product } of products) {
      if (!described.has(product)) faults.push({ table: 'attributes', message: `"${product}" has no ${attribute}` });
    }
    const values = [...new Set(rows.map(({ value }) => value))];
    for (const pairs of missingPairs(values, changesOf.get(attribute) ?? [])) {
      faults.push({ table: 'attributeChanges', message: `the change of ${attribute} ${pairs} is missing` });
    }
  }
  attributeChanges.forEach(({ attribute, from, to, cost }, row) => {
    const place = { table: 'attributeChanges', row };
    if (!rowsOf.has(attribute)) faults.push({ ...place, message: `no product has the attribute "${attribute}"` });
    if (from === to && cost > 0) faults.push({ ...place, message: `staying on "${from}" is no change, so it costs 0` });
  });
  return faults;
}
