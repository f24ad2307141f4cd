import { createRoute, z } from '@hono/zod-openapi';
import { Benchmarks } from '../bench/benchmarks.ts';
import { type Suite, suiteSchema } from '../bench/suite.ts';
import { benchmarkSchema, entrySchema } from '../bench/view.ts';
import { checkInstanceKey } from './instance-routes.ts';
import { json, problems } from './problem.ts';
import type { Api, ApiServices } from './services.ts';

const params = z.object({ id: z.string() });
const flag = z.enum(['true', 'false']).optional();

const start = createRoute({
  method: 'post',
  path: '/benchmarks',
  summary: 'Start a benchmark, or go on with what is missing from the one of this name',
  request: {
    query: z.object({
      dryRun: flag.describe('only estimate'),
      fresh: flag.describe('forget the results of earlier starts'),
    }),
    body: { ...json(suiteSchema, 'Instances × methods × seeds'), required: true },
  },
  responses: {
    200: json(benchmarkSchema, 'What a start would do'),
    202: json(benchmarkSchema, 'The benchmark, which goes on without its client'),
    ...problems(400, 413),
  },
});

const list = createRoute({
  method: 'get',
  path: '/benchmarks',
  summary: 'List benchmarks, newest first',
  responses: { 200: json(z.object({ benchmarks: z.array(entrySchema) }), 'The benchmarks') },
});

const status = createRoute({
  method: 'get',
  path: '/benchmarks/{id}',
  summary: "A benchmark's progress, with its measures so far",
  request: { params },
  responses: { 200: json(benchmarkSchema, 'The benchmark'), ...problems(404) },
});

const report = createRoute({
  method: 'get',
  path: '/benchmarks/{id}/report',
  summary: "A benchmark's tables and performance profiles, as one page",
  request: { params },
  responses: { 200: { description: 'The page', content: { 'text/html': { schema: z.string() } } }, ...problems(404) },
});

const cancel = createRoute({
  method: 'post',
  path: '/benchmarks/{id}/cancel',
  summary: 'Stop a benchmark and keep its finished runs',
  request: { params },
  responses: { 202: json(benchmarkSchema, 'The benchmark, whose jobs are stopping'), ...problems(404) },
});

function checkKeys(suite: Suite): Suite {
  for (const source of suite.instances) {
    if ('prefix' in source) checkInstanceKey(source.prefix.replace(/\/*$/, '/*'));
    if ('key' in source) for (const key of [source.key, source.structure ?? source.key]) checkInstanceKey(key);
  }
  return suite;
}

export function addBenchmarkRoutes(app: Api, services: ApiServices): void {
  const benchmarks = new Benchmarks(services);
  app.openapi(start, async (context) => {
    const query = context.req.valid('query');
    const how = { dryRun: query.dryRun === 'true', fresh: query.fresh === 'true' };
    const benchmark = await benchmarks.start(checkKeys(context.req.valid('json')), how);
    if (how.dryRun) return context.json(benchmark, 200);
    return context.json(benchmark, 202, { location: `/benchmarks/${benchmark.id}` });
  });
  app.openapi(list, async (context) => context.json({ benchmarks: await benchmarks.list() }, 200));
  app.openapi(status, async (context) => context.json(await benchmarks.status(context.req.param('id')), 200));
  app.openapi(report, async (context) => {
    const benchmark = await benchmarks.status(context.req.param('id'));
    return context.html((await import('../bench/html.ts')).benchmarkPage(benchmark), 200);
  });
  app.openapi(cancel, async (context) => context.json(await benchmarks.cancel(context.req.param('id')), 202));
}
