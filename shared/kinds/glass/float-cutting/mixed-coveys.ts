import { z } from 'zod';
import type { Method } from '../../../methods/method.ts';
import type { Problem } from '../../../methods/problem.ts';
import { groupBy } from '../../../support/arrays.ts';
import type { Fault } from '../../../support/errors.ts';
import { byStart, listSchedule, planOf, type Starts, simpleBound } from './schedules.ts';
import type { FloatData } from './schema.ts';

export interface MinimalCovey {
  jobs: string[];
  runs: number;
}

export function mixedCoveyFaults({ mixedCoveys }: FloatData): Fault[] {
  return [...groupBy(mixedCoveys, ({ covey }) => covey)].flatMap(([covey, rows]) =>
    rows.some(({ runs }) => runs !== rows[0].runs)
      ? { table: 'mixedCoveys', column: 'runs', message: `the rows of "${covey}" differ in their runs` }
      : [],
  );
}

/** Mixed-to-Minimal Coveys of Na et al.: unroll the runs, end a covey before a job would repeat, and group equal ones. */
export function minimalCoveys(mixed: string[], runs: number): MinimalCovey[] {
  const found = new Map<string, MinimalCovey>();
  let jobs: string[] = [];
  const close = (): void => {
    const key = JSON.stringify(jobs);
    found.set(key, { jobs, runs: 1 + (found.get(key)?.runs ?? 0) });
    jobs = [];
  };
  for (let plate = 0; plate < runs * mixed.length; plate++) {
    const job = mixed[plate % mixed.length];
    if (jobs.includes(job)) close();
    jobs.push(job);
  }
  close();
  return [...found.values()];
}

/** Each job starts with its first covey, or as soon after as an offloader is free. Jobs in no covey come last, in their table's order. */
function startsFor(data: FloatData, coveys: MinimalCovey[]): Starts {
  const firsts = new Map<string, number>();
  let rotation = 0;
  for (const { jobs, runs } of coveys) {
    for (const job of jobs) firsts.set(job, firsts.get(job) ?? rotation);
    rotation += runs;
  }
  const wanted = data.jobs.map(({ job }) => firsts.get(job) ?? rotation);
  return listSchedule(data, byStart(wanted), [], wanted);
}

export const mixedToMinimal: Method<object, unknown, Problem & { data: FloatData }> = {
  name: 'mixed-to-minimal',
  summary: 'turns a schedule of mixed coveys into one in which no covey repeats a job',
  exact: false,
  settings: z.object({}),
  tasks: [],
  async solve(run) {
    const { data } = run.problem;
    const mixed = [...groupBy(data.mixedCoveys, ({ covey }) => covey).values()];
    const coveys = mixed.flatMap((rows) =>
      minimalCoveys(
        rows.map(({ job }) => job),
        rows[0].runs,
      ),
    );
    run.detail('coveys', coveys);
    run.offer(planOf(data, startsFor(data, coveys)));
    run.prove(simpleBound(data));
  },
};
