import { Conflict } from '../jobs/errors.ts';
import type { Jobs } from '../jobs/jobs.ts';

/** The report of a job that has ended, as one page of HTML. */
export async function jobReport(jobs: Jobs, id: string): Promise<string> {
  const [{ name, failure }, instance, result, { events }, timeline] = await Promise.all([
    jobs.status(id),
    jobs.instance(id),
    jobs.result(id),
    jobs.events(id),
    jobs.timeline(id),
  ]);
  if (!result) throw new Conflict(`job ${id} has not ended; wait, or cancel it for its best plan so far`);
  if (!instance) throw new Conflict(`job ${id} has no report: ${failure?.message ?? 'its upload was never read'}`);
  const { renderReport } = await import('../report/report.ts');
  return renderReport({ name, instance, result, events, timeline });
}
