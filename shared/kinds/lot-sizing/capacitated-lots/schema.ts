import { demandTable, lotColumns } from '../../../planning/common-tables.ts';
import { field, optional, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

export const instanceSchema = {
  scalars: {
    periods: field.periods('Number of periods to plan'),
    hours: field.amount('Hours per period, for production and setups'),
  },
  tables: {
    products: {
      about: 'What is made',
      key: ['product'],
      columns: {
        product: field.name('Name of the product'),
        hoursPerUnit: field.amount('Hours to make one unit'),
        setupHours: withDefault(field.amount('Hours lost in each period in which it is made'), 0),
        setupCost: withDefault(field.amount('Cost in each period in which it is made'), 0),
        holdingCost: field.amount('Cost of a unit in stock at the end of a period'),
        openingStock: withDefault(field.amount('Units in stock at the start'), 0),
        backlogCost: optional(
          field.amount('Cost of a unit that is late at the end of a period; without it none may be'),
        ),
        family: optional(field.nameIn('families', 'The family whose setup it needs too')),
        resource: optional(field.nameIn('resources', 'Whose hours it takes, if not the usual ones')),
      },
    },
    availability: {
      about: 'Periods whose hours differ from the usual',
      key: ['resource', 'period'],
      optional: true,
      columns: {
        resource: optional(field.nameIn('resources', 'Whose hours these are, if not the usual ones')),
        period: field.period('The period, from 1'),
        hours: field.amount('Hours in that period'),
      },
    },
    demand: demandTable,
    components: {
      about: 'Bills of materials: what goes into a product, in the period in which it is made',
      key: ['product', 'component'],
      optional: true,
      columns: {
        product: field.nameIn('products', 'The product that is assembled'),
        component: field.nameIn('products', 'A product that goes into it'),
        quantity: field.positive('Units of the component for one unit'),
      },
    },
    families: {
      about: 'Setups that several products share',
      key: ['family'],
      optional: true,
      columns: {
        family: field.name('Name of the family'),
        setupHours: withDefault(
          field.amount("Hours lost on each of its products' resources in a period in which any is made"),
          0,
        ),
        setupCost: withDefault(field.amount('Cost in each such period'), 0),
      },
    },
    resources: {
      about: 'Further resources, with hours of their own',
      key: ['resource'],
      optional: true,
      columns: { resource: field.name('Name of the resource'), hours: field.amount('Its hours per period') },
    },
    furtherLoads: {
      about: 'Resources that a product takes beside its own. Its setups take their hours there too',
      key: ['product', 'resource'],
      optional: true,
      columns: {
        product: lotColumns.product,
        resource: field.nameIn('resources', 'The further resource'),
        hoursPerUnit: field.amount('Its hours for one unit'),
      },
    },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    lots: {
      about: 'What is made in each period',
      optional: true,
      columns: lotColumns,
    },
  },
} satisfies Schema;

export type LotsData = DataOf<typeof instanceSchema>;
export type LotsPlan = DataOf<typeof planSchema>;

export const singleLevel = (): Pick<LotsData, 'components' | 'families' | 'resources' | 'furtherLoads'> => ({
  components: [],
  families: [],
  resources: [],
  furtherLoads: [],
});
