import { z } from 'zod';
import type { Context, Method, Task } from '../../../methods/method.ts';
import type { Problem } from '../../../methods/problem.ts';
import { ModelBuilder, terms } from '../../../model/builder.ts';
import { ScaledSolver } from '../../../model/scaled-solver.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { range, sum } from '../../../support/arrays.ts';
import { InputError } from '../../../support/errors.ts';
import { planOf } from './schedules.ts';
import type { FloatData, FloatPlan } from './schema.ts';

type FloatProblem = Problem<FloatPlan> & { data: FloatData };

/** Every set of jobs is listed, as the bits of a number. */
const mostJobs = 12;

const holds = (covey: number, job: number): boolean => (covey & (1 << job)) !== 0;

/** An order of the coveys in which each job's are consecutive, if there is one. */
function inSequence(coveys: number[]): number[] | undefined {
  const deadEnds = new Set<string>();
  const extend = (latest: number, left: number[]): number[] | undefined => {
    if (left.length === 0) return [];
    const key = `${latest}:${left}`;
    if (deadEnds.has(key)) return undefined;
    const goingOn = latest & left.reduce((jobs, covey) => jobs | covey, 0);
    for (const next of left.filter((covey) => (covey & goingOn) === goingOn)) {
      const rest = extend(
        next,
        left.filter((covey) => covey !== next),
      );
      if (rest) return [next, ...rest];
    }
    deadEnds.add(key);
    return undefined;
  };
  return extend(0, coveys);
}

/** Some of the coveys that have no sequence, none of which can be spared. */
function clashAmong(coveys: number[]): number[] {
  return coveys.reduce((clash, covey) => {
    const others = clash.filter((other) => other !== covey);
    return inSequence(others) ? clash : others;
  }, coveys);
}

/**
 * The LP deals each job's plates among all coveys. If those that it uses can run in sequence, their columns are an
 * interval matrix, so its rotations are whole and make a plan. If not, every plan lacks one of a few that clash.
 */
class CoveyTree {
  private readonly coveys: number[];
  private readonly lp: ScaledSolver;
  /** The coveys that the current branch must use. */
  private readonly kept = new Set<number>();
  nodes = 0;

  constructor(
    private readonly context: Context<FloatProblem>,
    private cost: number,
  ) {
    const { jobs, offloaders, cycleSeconds } = context.problem.data;
    const membersOf = (covey: number): FloatData['jobs'] => jobs.filter((_, job) => holds(covey, job));
    this.coveys = range(2 ** jobs.length).filter((covey) => covey > 0 && membersOf(covey).length <= offloaders);
    const builder = new ModelBuilder();
    for (const covey of this.coveys)
      builder.continuous({ cost: Math.max(cycleSeconds, sum(membersOf(covey).map((job) => job.cuttingSeconds))) });
    for (const [job, { plates }] of jobs.entries())
      builder.equal(terms(range(this.coveys.length).filter((column) => holds(this.coveys[column], job))), plates);
    this.lp = new ScaledSolver(builder.build(), { presolve: 'off' });
  }

  /** Returns a bound on every plan of the current branch. */
  explore(): number {
    const { context, coveys, kept, lp } = this;
    const { bound, values } = lp.solve({ seconds: context.secondsLeft() });
    this.nodes++;
    this.cost = Math.min(this.cost, context.best?.cost ?? Infinity);
    if (!values || bound >= this.cost * (1 - 0.95 * context.gap - tolerance.tie)) return bound;
    const used = coveys.filter((_, column) => values[column] > tolerance.used);
    const sequence = inSequence(used);
    if (sequence) {
      this.offer(sequence, (covey) => Math.round(values[coveys.indexOf(covey)]));
      return bound;
    }
    // Each branch goes without one covey, and keeps those before it.
    const choices = clashAmong(used).filter((covey) => !kept.has(covey));
    const bounds = choices.map((covey) => {
      this.limit(covey, 0, 0);
      const below = this.explore();
      this.limit(covey, 1, Infinity);
      kept.add(covey);
      return below;
    });
    for (const covey of choices) {
      this.limit(covey, 0, Infinity);
      kept.delete(covey);
    }
    return Math.max(bound, Math.min(...bounds));
  }

  dispose(): void {
    this.lp.dispose();
  }

  private limit(covey: number, least: number, most: number): void {
    this.lp.setColumnBounds([this.coveys.indexOf(covey)], [least], [most]);
  }

  private offer(sequence: number[], rotationsOf: (covey: number) => number): void {
    const { data } = this.context.problem;
    const starts = data.jobs.map((_, job) => {
      const first = sequence.findIndex((covey) => holds(covey, job));
      return sum(sequence.slice(0, first).map(rotationsOf));
    });
    this.cost = Math.min(this.cost, this.context.offer(planOf(data, starts)));
  }
}

const searchCoveys: Task<{ cost: number }, number, FloatProblem> = {
  name: 'covey-tree',
  run({ cost }, context) {
    const tree = new CoveyTree(context, cost);
    try {
      context.prove(tree.explore());
      return tree.nodes;
    } finally {
      tree.dispose();
    }
  },
};

export const coveyTree: Method<object, unknown, FloatProblem> = {
  name: 'covey-tree',
  summary: 'deals the plates among all coveys by an LP, and branches where those cannot run in sequence',
  exact: true,
  settings: z.object({}),
  tasks: [searchCoveys],
  async solve(run) {
    if (run.problem.data.jobs.length > mostJobs)
      throw new InputError(`covey-tree lists every set of jobs, and takes at most ${mostJobs} jobs; try auto`);
    run.count('nodes', await run.call(searchCoveys, () => ({ cost: run.best?.cost ?? Infinity })));
  },
};
