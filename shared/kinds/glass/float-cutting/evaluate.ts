import type { Evaluation } from '../../../methods/problem.ts';
import { sum } from '../../../support/arrays.ts';
import type { FloatData, FloatPlan } from './schema.ts';

/** Jobs that are cut in rotation together. */
export interface Covey {
  jobs: { job: string; offloader: number; cuttingSeconds: number }[];
  rotation: number;
  rotations: number;
  /** Of one rotation. */
  seconds: number;
}

export function coveysOf({ jobs, cycleSeconds }: FloatData, { starts }: FloatPlan): Covey[] {
  const rows = new Map(jobs.map((row) => [row.job, row]));
  const runs = starts.map((start) => ({ plates: 0, cuttingSeconds: 0, ...rows.get(start.job), ...start }));
  const changes = [...new Set(runs.flatMap(({ rotation, plates }) => [rotation, rotation + plates]))].sort(
    (one, other) => one - other,
  );
  return changes.flatMap((rotation, place) => {
    const running = runs.filter((run) => run.rotation <= rotation && rotation < run.rotation + run.plates);
    const seconds = Math.max(cycleSeconds, sum(running.map(({ cuttingSeconds }) => cuttingSeconds)));
    return running.length > 0 ? [{ jobs: running, rotation, rotations: changes[place + 1] - rotation, seconds }] : [];
  });
}

export function evaluate(data: FloatData, plan: FloatPlan): Evaluation {
  const started = new Set(plan.starts.map(({ job }) => job));
  const coveys = coveysOf(data, plan);
  const violations = [
    ...data.jobs.flatMap(({ job }) => (started.has(job) ? [] : `${job} is not started`)),
    ...plan.starts.flatMap(({ job, offloader }) =>
      offloader > data.offloaders ? `${job}: there is no offloader ${offloader}` : [],
    ),
    ...coveys.flatMap(({ jobs, rotation }) =>
      new Set(jobs.map(({ offloader }) => offloader)).size < jobs.length
        ? `rotation ${rotation}: two jobs share an offloader`
        : [],
    ),
  ];
  const objective = sum(coveys.map(({ rotations, seconds }) => rotations * seconds));
  const cutting = sum(data.jobs.map(({ plates, cuttingSeconds }) => plates * cuttingSeconds));
  return { objective, breakdown: { cutting, scrap: objective - cutting }, violations };
}
