import type { Decomposition } from '../../../methods/dantzig-wolfe/index.ts';
import type { Formulation } from '../../../methods/problem.ts';
import { difference, ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { range, sum } from '../../../support/arrays.ts';
import { coveysOf } from './evaluate.ts';
import { listSchedule, planOf } from './schedules.ts';
import type { FloatData, FloatPlan } from './schema.ts';

/** A sequence of coveys, each with its jobs and rotations. Each ends where a job starts or ends, so 2n − 1 are enough. */
export function coveyModel(data: FloatData): Formulation<FloatPlan> {
  const { jobs, offloaders, cycleSeconds } = data;
  const builder = new ModelBuilder();
  const longest = Math.max(...jobs.map(({ plates }) => plates));
  const coveys = range(2 * jobs.length - 1).map((period) => {
    const tags = { period };
    const rotations = builder.integer({ name: 'rotations', upper: longest, tags });
    const seconds = builder.continuous({ name: 'seconds', cost: 1, tags });
    const members = jobs.map(({ plates }, job) => {
      const [isIn, cut] = [
        builder.binary({ name: 'isIn', tags: { period, job } }),
        builder.continuous({ name: 'cut', upper: plates, tags }),
      ];
      builder.atMost(
        [
          [1, cut],
          [-plates, isIn],
        ],
        0,
        tags,
      );
      builder.atMost(difference(cut, rotations), 0, tags);
      builder.atMost(
        [
          [1, rotations],
          [-1, cut],
          [longest, isIn],
        ],
        longest,
        tags,
      );
      return { isIn, cut };
    });
    builder.atMost(terms(members.map(({ isIn }) => isIn)), offloaders, tags);
    builder.atMost([...terms(members.map(({ cut }) => cut)), [-offloaders, rotations]], 0, tags);
    builder.atMost(
      [
        [cycleSeconds, rotations],
        [-1, seconds],
      ],
      0,
      tags,
    );
    builder.atMost([...members.map(({ cut }, job): Term => [jobs[job].cuttingSeconds, cut]), [-1, seconds]], 0, tags);
    return { rotations, members };
  });
  jobs.forEach(({ plates }, job) => {
    builder.equal(terms(coveys.map(({ members }) => members[job].cut)), plates, { job });
    const entries = coveys.map(({ members }, period) => {
      const entry = builder.continuous({ name: 'entry' });
      const before = period > 0 ? [coveys[period - 1].members[job].isIn] : [];
      builder.atMost([[1, members[job].isIn], ...terms([...before, entry], -1)], 0, { job });
      return entry;
    });
    builder.atMost(terms(entries), 1, { job });
  });

  const model = builder.build();
  return {
    model,
    decode(values) {
      const startOf = (job: number): number => {
        const first = coveys.findIndex(({ members }) => values[members[job].isIn] > 0.5);
        return sum(coveys.slice(0, first).map(({ rotations }) => Math.round(values[rotations])));
      };
      return planOf(data, range(jobs.length).map(startOf));
    },
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      coveysOf(data, plan).forEach((covey, place) => {
        values[coveys[place].rotations] = covey.rotations;
        for (const member of covey.jobs)
          values[coveys[place].members[jobs.findIndex(({ job }) => job === member.job)].isIn] = 1;
      });
      return values;
    },
  };
}

/** Each rotation is a copy of one block. This drops the rule that a job's rotations are consecutive, so it is a relaxation. */
export function byRotation(data: FloatData): Decomposition<FloatPlan> {
  const { jobs, offloaders, cycleSeconds } = data;
  const builder = new ModelBuilder();
  const members = jobs.map(() => builder.binary());
  const [isUsed, seconds] = [builder.binary(), builder.continuous({ cost: 1 })];
  const rows = [
    builder.atMost([...terms(members), [-offloaders, isUsed]], 0),
    builder.atMost(
      [
        [cycleSeconds, isUsed],
        [-1, seconds],
      ],
      0,
    ),
    builder.atMost([...members.map((column, job): Term => [jobs[job].cuttingSeconds, column]), [-1, seconds]], 0),
  ];
  for (const [job, { plates }] of jobs.entries()) builder.equal([[1, members[job]]], plates);
  return {
    model: builder.build(),
    blocks: [{ rows, copies: sum(jobs.map(({ plates }) => plates)) }],
    // Starting the jobs in the order of their coveys keeps those coveys where all jobs are equally long.
    decode: (uses) =>
      planOf(
        data,
        listSchedule(
          data,
          [...new Set(uses.flatMap(({ values }) => [...values.indices]))].filter((column) => column < jobs.length),
        ),
      ),
  };
}
