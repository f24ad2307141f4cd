import { field } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

export const instanceSchema = {
  scalars: {
    offloaders: field.count('Number of identical machines that take plates off the line', 1, 100),
    cycleSeconds: field.positive('Time from one plate to the next on an offloader'),
  },
  tables: {
    jobs: {
      about: 'Orders of equal plates; each stays on one offloader and is not interrupted',
      key: ['job'],
      columns: {
        job: field.name('Name of the job'),
        plates: field.count('How many', 1, 1e6),
        cuttingSeconds: field.positive('Time in which the ribbon gives one plate'),
      },
    },
    mixedCoveys: {
      about:
        'A schedule in use, whose coveys may hold a job more than once: a row for each plate of a rotation, in order',
      optional: true,
      columns: {
        covey: field.name('Name of the covey'),
        job: field.nameIn('jobs', 'The job'),
        runs: field.count('How many times the covey is run; the same in all its rows', 1, 1e6),
      },
    },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    starts: {
      about: 'A rotation cuts one plate of each job that is under way',
      key: ['job'],
      columns: {
        job: field.nameIn('jobs', 'The job'),
        offloader: field.count('Its offloader, from 1', 1),
        rotation: field.count('The rotation of its first plate, from 1', 1),
      },
    },
  },
} satisfies Schema;

export type FloatData = DataOf<typeof instanceSchema>;
export type FloatPlan = DataOf<typeof planSchema>;
