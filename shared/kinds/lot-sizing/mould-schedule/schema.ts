import type { Fault } from '../../../support/errors.ts';
import { field, optional, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

export const instanceSchema = {
  scalars: {
    periods: field.periods('Number of periods, such as shifts'),
    machines: field.count('Number of identical machines', 1, 10_000),
    mostChanges: optional(field.count('The most setups plus teardowns between two periods')),
    minimumRun: withDefault(field.count('The fewest periods that a mould stays in a machine', 1), 1),
  },
  tables: {
    moulds: {
      about: 'The types of mould; there are enough of each',
      key: ['mould'],
      columns: {
        mould: field.name('Name of the type'),
        demand: field.amount('Units wanted by the end of the last period'),
        output: withDefault(field.positive('Units that one machine makes in a period'), 1),
      },
    },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    runs: {
      about: 'Which mould sits in which machine',
      optional: true,
      columns: {
        machine: field.count('The machine, from 1', 1),
        mould: field.nameIn('moulds', 'The type of mould'),
        first: field.period('Its first period there, from 1'),
        last: field.period('Its last period there'),
      },
    },
  },
} satisfies Schema;

export type FoundryData = DataOf<typeof instanceSchema>;
export type FoundryPlan = DataOf<typeof planSchema>;

/** A schedule has an entry for each. The paper's largest has about 40,000. */
const mostMachinePeriods = 2_000_000;

export function foundryFaults({ periods, machines, minimumRun }: FoundryData): Fault[] {
  const faults: Fault[] = [];
  if (minimumRun > periods)
    faults.push({ column: 'minimumRun', message: `${minimumRun} is longer than all ${periods} periods` });
  if (machines * periods > mostMachinePeriods) {
    faults.push({ column: 'machines', message: `machines times periods may be ${mostMachinePeriods} at most` });
  }
  return faults;
}
