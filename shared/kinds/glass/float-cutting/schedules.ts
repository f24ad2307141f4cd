import { range, sum } from '../../../support/arrays.ts';
import type { FloatData, FloatPlan } from './schema.ts';

/** By job, its first rotation from 0. At no rotation are more jobs under way than there are offloaders. */
export type Starts = number[];

/** Gives each job in turn the offloader that is free first, and starts it there after its delay. */
export function listSchedule(
  { jobs, offloaders }: FloatData,
  order: readonly number[],
  delays: readonly number[] = [],
  earliest: readonly number[] = [],
): Starts {
  const freeFrom = new Array<number>(offloaders).fill(0);
  const starts = new Array<number>(jobs.length);
  for (const job of order) {
    const offloader = freeFrom.indexOf(Math.min(...freeFrom));
    starts[job] = Math.max(freeFrom[offloader] + (delays[job] ?? 0), earliest[job] ?? 0);
    freeFrom[offloader] = starts[job] + jobs[job].plates;
  }
  return starts;
}

export function byStart(starts: Starts): number[] {
  return range(starts.length).sort((one, other) => starts[one] - starts[other]);
}

/** Each job takes the offloader that has been free longest, as in a list schedule. Also gives the delays for that. */
export function seat({ jobs, offloaders }: FloatData, starts: Starts): { offloaderOf: number[]; delays: number[] } {
  const freeFrom = new Array<number>(offloaders).fill(0);
  const [offloaderOf, delays] = [starts.slice(), starts.slice()];
  for (const job of byStart(starts)) {
    offloaderOf[job] = freeFrom.indexOf(Math.min(...freeFrom));
    delays[job] = starts[job] - freeFrom[offloaderOf[job]];
    freeFrom[offloaderOf[job]] = starts[job] + jobs[job].plates;
  }
  return { offloaderOf, delays };
}

export function planOf(data: FloatData, starts: Starts): FloatPlan {
  const { offloaderOf } = seat(data, starts);
  return {
    starts: byStart(starts).map((job) => ({
      job: data.jobs[job].job,
      offloader: offloaderOf[job] + 1,
      rotation: starts[job] + 1,
    })),
  };
}

export function startsOf({ jobs }: FloatData, plan: FloatPlan): Starts {
  const rotations = new Map(plan.starts.map(({ job, rotation }) => [job, rotation - 1]));
  return jobs.map(({ job }) => rotations.get(job) ?? 0);
}

/** Longest Unit First. Ties go by the order of the table, as in Na et al. */
export function longestFirst(data: FloatData): Starts {
  return listSchedule(
    data,
    range(data.jobs.length).sort((one, other) => data.jobs[other].plates - data.jobs[one].plates),
  );
}

/** The paper's two cases with two offloaders that have a simple optimum. */
export function provenStarts(data: FloatData): Starts | undefined {
  const { jobs, offloaders } = data;
  const plates = jobs.map((job) => job.plates);
  if (offloaders !== 2) return undefined;
  // Proposition 12: the long job gets an offloader to itself, and that is what longest first does.
  if (2 * Math.max(...plates) >= sum(plates)) return longestFirst(data);
  if (plates.some((count) => count !== plates[0])) return undefined;
  // Proposition 11: match the slowest with the quickest. Of an odd number, the very slowest runs alone.
  const bySpeed = range(jobs.length).sort((one, other) => jobs[one].cuttingSeconds - jobs[other].cuttingSeconds);
  const alone = jobs.length % 2 === 1 ? bySpeed.splice(-1) : [];
  const pairs = range(bySpeed.length / 2).flatMap((pair) => [bySpeed[pair], bySpeed[bySpeed.length - 1 - pair]]);
  return listSchedule(data, [...pairs, ...alone]);
}

/** The larger of the paper's two bounds. */
export function simpleBound({ jobs, offloaders, cycleSeconds }: FloatData): number {
  const plates = jobs.map((job) => job.plates);
  const rotations = Math.max(...plates, Math.ceil(sum(plates) / offloaders));
  const cutting = (least: number): number =>
    sum(jobs.map((job) => job.plates * Math.max(0, job.cuttingSeconds - least)));
  return Math.max(cutting(0), rotations * cycleSeconds + cutting(cycleSeconds));
}
