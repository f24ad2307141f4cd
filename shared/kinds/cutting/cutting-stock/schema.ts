import { sum } from '../../../support/arrays.ts';
import type { Fault } from '../../../support/errors.ts';
import { field, optional, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

const mostPieces = 10_000_000;

export const instanceSchema = {
  scalars: {},
  tables: {
    stock: {
      about: 'The rolls to cut from',
      key: ['stock'],
      columns: {
        stock: field.name('Name of the roll'),
        width: field.positive('Usable width, in the unit of the orders'),
        cost: withDefault(field.positive('Cost of one roll'), 1),
        available: optional(field.count('Most rolls that may be cut; no limit if left out')),
      },
    },
    orders: {
      about: 'The pieces to cut',
      key: ['order'],
      columns: {
        order: field.name('Name of the order'),
        width: field.positive('Width of one piece'),
        demand: field.count('Pieces needed', 0, mostPieces),
      },
    },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    patterns: {
      about: 'The ways in which rolls are cut',
      key: ['pattern'],
      optional: true,
      columns: {
        pattern: field.name('Name of the pattern'),
        stock: optional(field.nameIn('stock', 'The roll that it is cut from; may be left out if there is only one')),
        rolls: field.count('Rolls cut this way'),
        waste: optional(field.amount('Width left over on each roll')),
      },
    },
    cuts: {
      about: 'The pieces in each pattern',
      optional: true,
      columns: {
        pattern: field.name('The pattern'),
        width: field.positive('Width of the piece'),
        count: field.count('Pieces of this width on each roll'),
      },
    },
  },
} satisfies Schema;

export type CuttingData = DataOf<typeof instanceSchema>;
export type CuttingPlan = DataOf<typeof planSchema>;

export function cuttingFaults({ stock, orders }: CuttingData): Fault[] {
  const widest = stock.reduce((most, { width }) => Math.max(most, width), 0);
  const faults = orders.flatMap(({ width, demand }, row): Fault[] =>
    width > widest && demand > 0
      ? [{ table: 'orders', row, column: 'width', message: `${width} is wider than the widest roll, ${widest}` }]
      : [],
  );
  if (sum(orders.map(({ demand }) => demand)) > mostPieces) {
    faults.push({ table: 'orders', message: `more than ${mostPieces} pieces in all` });
  }
  return faults;
}
