import type { Fault } from '../../../support/errors.ts';
import { field, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';
import { candidatesOf, mostEntries } from './candidates.ts';

/** Whole, because a fraction's rounding would misjudge an exact fit. */
const dimension = (about: string): ReturnType<typeof field.count> =>
  field.count(`${about}, in a whole unit such as mm`, 1, 100_000);

export const instanceSchema = {
  scalars: {
    sizes: field.count('The most blank sizes that may be kept in stock', 1, 1000),
    leastWidth: dimension('Of a blank'),
    mostWidth: dimension('Of a blank'),
    leastLength: dimension('Of a blank'),
    mostLength: dimension('Of a blank'),
    shapes: withDefault(
      field.choice('Whether any blank will do, or only one that some order fills exactly', ['any', 'exact-fit']),
      'any',
    ),
  },
  tables: {
    orders: {
      about: 'The pieces wanted; they are cut in a grid, and not turned',
      key: ['order'],
      columns: {
        order: field.name('Name of the order'),
        width: dimension('Of a piece'),
        length: dimension('Of a piece'),
        quantity: field.count('Pieces', 1, 1e9),
      },
    },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    cuts: {
      about: 'The blank from which each order is cut',
      key: ['order'],
      columns: {
        order: field.nameIn('orders', 'The order'),
        width: dimension('Of the blank'),
        length: dimension('Of the blank'),
        sheets: field.count('How many blanks it takes'),
      },
    },
  },
} satisfies Schema;

export type GlassData = DataOf<typeof instanceSchema>;
export type GlassPlan = DataOf<typeof planSchema>;

export function glassFaults(data: GlassData): Fault[] {
  const { leastWidth, mostWidth, leastLength, mostLength, orders } = data;
  const faults = orders.flatMap(({ order, width, length }, row): Fault[] =>
    width > mostWidth || length > mostLength
      ? [{ table: 'orders', row, message: `"${order}" does not fit the largest blank, ${mostWidth} by ${mostLength}` }]
      : [],
  );
  if (leastWidth > mostWidth) faults.push({ column: 'leastWidth', message: 'is above mostWidth' });
  if (leastLength > mostLength) faults.push({ column: 'leastLength', message: 'is above mostLength' });
  if (faults.length === 0 && !candidatesOf(data)) {
    faults.push({
      table: 'orders',
      message: `orders times blanks worth trying may be ${mostEntries} at most; narrow the limits, or use a coarser unit`,
    });
  }
  return faults;
}
