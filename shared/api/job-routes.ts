import { createRoute, z } from '@hono/zod-openapi';
import type { Catalogue } from '../instances/catalogue.ts';
import { Jobs, jobsPerPage } from '../jobs/jobs.ts';
import { type JobRecord, jobOf } from '../jobs/record.ts';
import { isJobId, jobIdFor } from '../jobs/submission.ts';
import { InputError } from '../support/errors.ts';
import { checkInstanceKey } from './instance-routes.ts';
import { json, problems } from './problem.ts';
import { extensionSchema, jobSchema, progressSchema, submissionSchema } from './schemas.ts';
import type { Api, ApiServices } from './services.ts';

/** Up to here an upload is read within the request, far inside a gateway's time limit even if it is compressed. */
const bytesReadAtOnce = 1_000_000;

export const params = z.object({ id: z.string() });

const submit = createRoute({
  method: 'post',
  path: '/jobs',
  summary: 'Start a job',
  request: {
    headers: z.object({
      'idempotency-key': z.string().min(1).max(255).optional().describe('a repeat with the same key starts no new job'),
    }),
    body: { ...json(submissionSchema, 'What to solve, and how'), required: true },
  },
  responses: { 202: json(jobSchema, 'The job'), ...problems(400, 409, 413) },
});

const list = createRoute({
  method: 'get',
  path: '/jobs',
  summary: 'List jobs, newest first',
  request: {
    query: z.object({
      limit: z.coerce.number().int().min(1).max(200).default(jobsPerPage),
      after: z.string().max(200).optional().describe('the "next" of the page before'),
    }),
  },
  responses: {
    200: json(z.object({ jobs: z.array(jobSchema), next: z.string().optional() }), 'One page'),
    ...problems(400),
  },
});

const status = createRoute({
  method: 'get',
  path: '/jobs/{id}',
  summary: "A job's state, with its live objective, bound and gap",
  request: { params },
  responses: { 200: json(jobSchema, 'The job'), ...problems(404) },
});

const events = createRoute({
  method: 'get',
  path: '/jobs/{id}/events',
  summary: 'How the objective and the bound have moved',
  request: { params },
  responses: { 200: json(progressSchema, 'The progress so far'), ...problems(404) },
});

const cancel = createRoute({
  method: 'post',
  path: '/jobs/{id}/cancel',
  summary: 'Stop a job and keep its best plan',
  request: { params },
  responses: { 202: json(jobSchema, 'The job, which stops at its next heartbeat'), ...problems(404) },
});

const resume = createRoute({
  method: 'post',
  path: '/jobs/{id}/resume',
  summary: 'Go on from the last checkpoint',
  request: { params, body: json(extensionSchema, 'More time or a larger budget') },
  responses: { 202: json(jobSchema, 'The job'), ...problems(400, 404, 409) },
});

const remove = createRoute({
  method: 'delete',
  path: '/jobs/{id}',
  summary: 'Delete a job and all that it stored',
  request: { params },
  responses: { 204: { description: 'It is gone' }, ...problems(404, 409) },
});

async function start(
  jobs: Jobs,
  catalogue: Catalogue,
  submission: z.output<typeof submissionSchema>,
  id?: string,
): Promise<JobRecord> {
  const { instance, kind, structure, name, options, ownsUpload } = submission;
  if (typeof options.start === 'string' && !isJobId(options.start)) checkInstanceKey(options.start);
  if (typeof instance === 'string') {
    const upload = { key: checkInstanceKey(instance), kind, structure };
    if (structure !== undefined) checkInstanceKey(structure);
    return jobs.submitFile(upload, options, { name, id, ownsUpload }, bytesReadAtOnce);
  }
  if (structure !== undefined) throw new InputError('"structure" goes with an uploaded file, not an inline instance');
  return jobs.submit(await catalogue.check(instance, kind), options, { name, id });
}

export function addJobRoutes(app: Api, services: ApiServices): void {
  const jobs = new Jobs(services);
  app.openapi(submit, async (context) => {
    const key = context.req.valid('header')['idempotency-key'];
    const record = await start(jobs, services.catalogue, context.req.valid('json'), key && jobIdFor(`request ${key}`));
    return context.json(jobOf(record), 202, { location: `/jobs/${record.id}` });
  });
  app.openapi(list, async (context) => {
    const page = await jobs.list(context.req.valid('query'));
    return context.json({ ...page, jobs: page.jobs.map(jobOf) }, 200);
  });
  app.openapi(status, async (context) => context.json(jobOf(await jobs.status(context.req.param('id'))), 200));
  app.openapi(events, async (context) => context.json(await jobs.events(context.req.param('id')), 200));
  app.openapi(cancel, async (context) => context.json(jobOf(await jobs.cancel(context.req.param('id'))), 202));
  app.openapi(resume, async (context) =>
    context.json(jobOf(await jobs.resume(context.req.param('id'), context.req.valid('json'))), 202),
  );
  app.openapi(remove, async (context) => {
    await jobs.delete(context.req.param('id'));
    return context.body(null, 204);
  });
}
