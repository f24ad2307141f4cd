import { exceeds } from '../../../planning/checks.ts';
import { changeoverFaults, changeoversTable, lotColumns } from '../../../planning/common-tables.ts';
import type { Fault } from '../../../support/errors.ts';
import { named } from '../../../support/words.ts';
import { field, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

const product = field.nameIn('products', 'The product');
const article = field.nameIn('articles', 'The article');
const period = field.period('The period, from 1');

export const instanceSchema = {
  scalars: {
    periods: field.periods('Number of periods to plan'),
    hours: field.amount('Hours per period, for production and changeovers'),
    lotsPerPeriod: field.count('Most lots in one period', 1, 100),
    openingProduct: field.name('The product that the plant is set up for at the start'),
    frozenPeriods: withDefault(field.count('So many of the first periods make just what table frozen says'), 0),
  },
  tables: {
    products: {
      about: 'What the plant is set up for',
      key: ['product'],
      columns: {
        product: field.name('Name of the product'),
        hoursPerUnit: field.positive('Hours to make one unit'),
        minimumLot: withDefault(field.amount('Fewest units after a changeover'), 0),
      },
    },
    articles: {
      about: 'What is stocked and sold',
      key: ['article'],
      columns: {
        article: field.name('Name of the article'),
        product: field.nameIn('products', 'The product that it is made from, unit for unit'),
        margin: field.amount('Profit on a unit sold'),
        holdingCost: field.amount("Cost of a unit in stock at the end of a period, before that period's sales"),
        lostSaleCost: withDefault(field.amount('Penalty on a unit of demand that is not served'), 0),
        openingStock: withDefault(field.number('Units in stock at the start; negative if units are owed'), 0),
      },
    },
    changeovers: {
      ...changeoversTable,
      columns: {
        ...changeoversTable.columns,
        hours: field.amount('Hours lost'),
        cost: withDefault(changeoversTable.columns.cost, 0),
      },
    },
    demand: {
      about: 'Units that can be sold; what is not listed is 0',
      key: ['article', 'period'],
      addsUp: 'quantity',
      optional: true,
      columns: { article, period, quantity: field.amount('Units') },
    },
    availability: {
      about: 'Periods whose hours differ from the usual',
      key: ['period'],
      optional: true,
      columns: { period, hours: field.amount('Hours in that period') },
    },
    blocked: {
      about: 'Capacity that a product may not use',
      key: ['product', 'period'],
      optional: true,
      columns: { product, period, share: field.amount("Share of the period's hours, from 0 to 1") },
    },
    frozen: {
      about: 'What the frozen periods make; what is not listed is 0',
      key: ['product', 'period'],
      optional: true,
      columns: { product, period, quantity: field.amount('Units') },
    },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    lots: { about: 'What the plant makes, in production order', optional: true, columns: lotColumns },
    allocations: {
      about: 'The articles that the lots become, and their sales',
      key: ['period', 'article'],
      optional: true,
      columns: {
        period,
        article,
        made: field.number('Units made'),
        sold: field.number('Units sold'),
        caughtUp: withDefault(field.number('In period 1, units that go to what was owed at the start'), 0),
      },
    },
  },
} satisfies Schema;

export type PlantData = DataOf<typeof instanceSchema>;
export type ArticlesPlan = DataOf<typeof planSchema>;

export function plantFaults(data: PlantData): Fault[] {
  const names = data.products.map((row) => row.product);
  const faults = changeoverFaults(names, data.changeovers);
  if (!names.includes(data.openingProduct))
    faults.push({ column: 'openingProduct', message: `"${data.openingProduct}" is not in table products` });
  if (data.frozenPeriods > data.periods)
    faults.push({ column: 'frozenPeriods', message: `${data.frozenPeriods} is past the last period, ${data.periods}` });
  const used = new Set(data.articles.map((row) => row.product));
  names.forEach((name, row) => {
    if (!used.has(name)) faults.push({ table: 'products', row, message: `"${name}" has no article` });
  });
  data.blocked.forEach(({ share }, row) => {
    if (share > 1)
      faults.push({ table: 'blocked', row, column: 'share', message: `expected at most 1, found ${share}` });
  });
  data.frozen.forEach((lot, row) => {
    const message = `period ${lot.period} is not frozen, as frozenPeriods is ${data.frozenPeriods}`;
    if (lot.period > data.frozenPeriods) faults.push({ table: 'frozen', row, column: 'period', message });
  });
  return faults;
}

/** A minimum lot may go on into one more period. */
export function lotRemarks({ hours, availability, products }: PlantData): string[] {
  const most = 2 * Math.max(hours, ...availability.map((row) => row.hours));
  const tooLong = products.filter(({ minimumLot, hoursPerUnit }) => exceeds(minimumLot * hoursPerUnit, most));
  const names = named(
    'product',
    tooLong.map(({ product }) => product),
  );
  return tooLong.length > 0 ? [`The minimum lot of ${names} takes more than two periods, and is never made.`] : [];
}
