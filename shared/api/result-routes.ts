import { createRoute, z } from '@hono/zod-openapi';
import { Conflict, NotFound } from '../jobs/errors.ts';
import { Jobs } from '../jobs/jobs.ts';
import { keys } from '../jobs/objects.ts';
import { hasEnded, type Result } from '../jobs/record.ts';
import { jobReport } from './job-report.ts';
import { params } from './job-routes.ts';
import { json, problems } from './problem.ts';
import { resultSchema } from './schemas.ts';
import { type Api, type ApiServices, linkSeconds } from './services.ts';

/** A function's answer may hold 6 MB, and escaping can double a body. */
export const mostBytesInline = 2_500_000;

const byLink = { 303: { description: 'It is large: fetch it from the Location, without credentials' } };

const result = createRoute({
  method: 'get',
  path: '/jobs/{id}/result',
  summary: 'The result of a job that has ended',
  request: { params },
  responses: { 200: json(resultSchema, 'The result'), ...byLink, ...problems(404, 409) },
});

const report = createRoute({
  method: 'get',
  path: '/jobs/{id}/report',
  summary: 'The report of a job that has ended, as one self-contained page',
  request: { params },
  responses: {
    200: { description: 'The page', content: { 'text/html': { schema: z.string() } } },
    ...byLink,
    ...problems(404, 409),
  },
});

export function addResultRoutes(app: Api, services: ApiServices): void {
  const { store, links } = services;
  const jobs = new Jobs(services);

  async function mustHaveEnded(id: string): Promise<void> {
    const job = await jobs.status(id);
    if (!hasEnded(job)) throw new Conflict(`job ${id} is ${job.state}; wait, or cancel it for its best plan so far`);
  }

  async function resultOf(id: string): Promise<Result> {
    const found = await jobs.result(id);
    if (!found) throw new NotFound(`the result of job ${id} is gone`);
    return found;
  }

  app.openapi(result, async (context) => {
    const { id } = context.req.valid('param');
    await mustHaveEnded(id);
    if (((await store.size(keys.result(id))) ?? 0) <= mostBytesInline) return context.json(await resultOf(id), 200);
    return context.redirect(await links.download(keys.result(id), linkSeconds), 303);
  });

  app.openapi(report, async (context) => {
    const { id } = context.req.valid('param');
    await mustHaveEnded(id);
    const page = await jobReport(jobs, id);
    if (Buffer.byteLength(page) <= mostBytesInline) return context.html(page, 200);
    await store.put(keys.report(id), Buffer.from(page));
    return context.redirect(await links.download(keys.report(id), linkSeconds), 303);
  });
}
