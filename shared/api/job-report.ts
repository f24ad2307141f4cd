import { Conflict, Damaged } from '../jobs/errors.ts';
import type { Jobs } from '../jobs/jobs.ts';

/** The report of a job that has ended, as one page of HTML. */
export async function jobReport(jobs: Jobs, id: string): Promise<string> {
  const damage: string[] = [];
  const [{ name, failure }, instance, result, { events, notes }, timeline] = await Promise.all([
    jobs.status(id),
    jobs.instance(id).catch((error) => {
      throw error instanceof Damaged ? new Conflict(`job ${id} has no report: ${error.message}`) : error;
    }),
    jobs.result(id),
    jobs.events(id),
    jobs.timeline(id, ({ message }) => void damage.push(message)),
  ]);
  if (!result) throw new Conflict(`job ${id} has not ended; wait, or cancel it for its best plan so far`);
  if (!instance) throw new Conflict(`job ${id} has no report: ${failure?.message ?? 'its upload was never read'}`);
  const { renderReport } = await import('../report/report.ts');
  const noted = { ...result, notes: [...new Set([...result.notes, ...notes, ...damage])] };
  return renderReport({ name, kind: await jobs.kindOf(instance), instance, result: noted, events, timeline });
}
