import type { Jobs } from '../jobs/jobs.ts';
import type { JobRecord, ProgressEvent } from '../jobs/record.ts';
import { minBy, range } from '../support/arrays.ts';
import type { BenchRun, Trace } from './record.ts';

const mostTracePoints = 24;

/** What an ended job makes of its run. A cancelled one has measured nothing, so its run is missing again. */
export async function outcomeOf(jobs: Jobs, job: JobRecord): Promise<Pick<BenchRun, 'state' | 'error' | 'outcome'>> {
  if (job.state === 'cancelled') return { state: 'missing' };
  if (job.state === 'failed') return { state: 'failed', error: job.failure?.message.slice(0, 500) };
  const [result, { events }] = await Promise.all([jobs.result(job.id), jobs.events(job.id)]);
  if (!result) return { state: 'missing' };
  const { status, stopReason, objective, bound, gap, seconds, stats, details } = result;
  const solverSeconds = (stats.workerSeconds ?? 0) + (stats.inPlaceSeconds ?? 0);
  const { nodes, columns, cuts } = stats;
  const rootBound = typeof details.rootBound === 'number' ? details.rootBound : undefined;
  const figures = {
    status,
    stopReason,
    objective,
    bound,
    gap,
    seconds,
    solverSeconds,
    nodes,
    columns,
    cuts,
    rootBound,
  };
  const dollars = job.usage?.dollars ?? 0;
  return { state: 'done', outcome: { ...figures, maximise: job.maximise, dollars, trace: traceOf(events) } };
}

/** The improvements that matter most to the area under the objective, always with the first and the last. */
export function traceOf(events: ProgressEvent[]): Trace {
  const trace: Trace = [];
  for (const { seconds, objective } of events) {
    if (objective !== null && objective !== trace.at(-1)?.[1]) trace.push([Number(seconds.toFixed(3)), objective]);
  }
  const area = (at: number): number => (trace[at + 1][0] - trace[at][0]) * primalGap(trace[at - 1][1], trace[at][1]);
  while (trace.length > mostTracePoints) trace.splice(minBy(range(trace.length - 1).slice(1), area) ?? 1, 1);
  return trace;
}

/** Berthold (2013): between 0 and 1, and 1 for opposite signs. */
function primalGap(objective: number, best: number): number {
  if (objective === best) return 0;
  return objective * best < 0 ? 1 : Math.abs(objective - best) / Math.max(Math.abs(objective), Math.abs(best));
}

/** The primal gap summed over time, in seconds. It is 1 until there is a plan. */
export function primalIntegral(trace: Trace, best: number, horizon: number): number {
  let [integral, since, gap] = [0, 0, 1];
  for (const [seconds, objective] of trace.filter(([moment]) => moment < horizon)) {
    integral += gap * (seconds - since);
    [since, gap] = [seconds, primalGap(objective, best)];
  }
  return integral + gap * (horizon - since);
}
