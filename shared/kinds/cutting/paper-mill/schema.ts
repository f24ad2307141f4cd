import { demandTable } from '../../../planning/common-tables.ts';
import type { Fault } from '../../../support/errors.ts';
import { field, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

/** Far above any mill's. The heuristics work a jumbo at a time, and look back over all periods for each. */
const [mostPeriods, mostDue, mostRollsPerJumbo] = [400, 1_000_000, 1000];

const machine = field.nameIn('machines', 'The paper machine');
const grade = field.nameIn('grades', 'The grade');
const zeroByDefault = (about: string) => withDefault(field.amount(about), 0);

export const instanceSchema = {
  scalars: { periods: field.count('Number of periods to plan', 1, mostPeriods) },
  tables: {
    machines: {
      about: 'The paper machines',
      key: ['machine'],
      columns: { machine: field.name('Name of the machine'), hours: field.amount('Hours in a period') },
    },
    capacities: {
      about: 'Periods in which a machine has other hours than usual',
      key: ['machine', 'period'],
      optional: true,
      columns: { machine, period: field.period('The period, from 1'), hours: field.amount('Hours in that period') },
    },
    grades: { about: 'The kinds of paper', key: ['grade'], columns: { grade: field.name('Name of the grade') } },
    jumbos: {
      about: 'Which machine makes which grade, as jumbo rolls',
      key: ['machine', 'grade'],
      columns: {
        machine,
        grade,
        width: field.positive('Usable width of the jumbo'),
        hours: field.positive('Hours to make one'),
        cost: field.amount('Cost of making one'),
        setupHours: zeroByDefault('Hours lost in each period in which any is made'),
        setupCost: zeroByDefault('Cost of each period in which any is made'),
        holdingCost: zeroByDefault('Cost of an uncut jumbo in stock at the end of a period'),
        trimCost: zeroByDefault('Cost of a unit of width that is left over when one is cut'),
      },
    },
    products: {
      about: 'The narrow rolls that customers order',
      key: ['product'],
      columns: {
        product: field.name('Name of the product'),
        grade,
        width: field.positive('Width of a roll'),
        holdingCost: zeroByDefault('Cost of a roll in stock at the end of a period'),
        surplusCost: zeroByDefault('Further cost of a roll in stock at the end of the last period'),
      },
    },
    demand: { ...demandTable, columns: { ...demandTable.columns, quantity: field.count('Rolls', 0, mostDue) } },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    lots: {
      about: 'The jumbos that are made',
      optional: true,
      columns: { period: field.period('The period, from 1'), machine, grade, jumbos: field.count('How many') },
    },
    patterns: {
      about: 'The jumbos that are cut, by the way in which they are cut',
      key: ['pattern'],
      optional: true,
      columns: {
        pattern: field.count('Number of the pattern', 1),
        period: field.period('The period in which they are cut'),
        machine: field.nameIn('machines', 'The machine that made them'),
        grade,
        jumbos: field.count('How many'),
      },
    },
    cuts: {
      about: 'The rolls that one jumbo gives',
      optional: true,
      columns: {
        pattern: field.count('Number of the pattern', 1),
        product: field.nameIn('products', 'The product'),
        count: field.count('Rolls'),
      },
    },
  },
} satisfies Schema;

export type MillData = DataOf<typeof instanceSchema>;
export type MillPlan = DataOf<typeof planSchema>;

export function millFaults({ jumbos, products }: MillData): Fault[] {
  return products.flatMap(({ product, grade, width }, row) => {
    const widest = jumbos.reduce((most, jumbo) => (jumbo.grade === grade ? Math.max(most, jumbo.width) : most), 0);
    const fault = (message: string): Fault => ({ table: 'products', row, message });
    if (width > widest) return fault(`no machine makes a jumbo of "${grade}" wide enough for "${product}"`);
    if (widest > mostRollsPerJumbo * width)
      return fault(
        `a jumbo would give more than ${mostRollsPerJumbo} rolls of "${product}"; use one unit for all widths`,
      );
    return [];
  });
}
