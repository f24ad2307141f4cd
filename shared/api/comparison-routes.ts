import { createRoute, z } from '@hono/zod-openapi';
import { Conflict, Damaged } from '../jobs/errors.ts';
import { Jobs } from '../jobs/jobs.ts';
import { compare, mostScenarios, type Scenario } from '../report/comparison/comparison.ts';
import { json, problems } from './problem.ts';
import { comparisonSchema } from './schemas.ts';
import type { Api, ApiServices } from './services.ts';

const route = createRoute({
  method: 'get',
  path: '/comparison',
  summary: "Jobs side by side, with each plan tried on the others' data",
  request: { query: z.object({ jobs: z.string().describe(`2 to ${mostScenarios} ids, between commas`) }) },
  responses: { 200: json(comparisonSchema, 'The comparison'), ...problems(400, 404, 409) },
});

export async function scenarioOf(jobs: Jobs, id: string): Promise<Scenario> {
  const [{ name }, result] = await Promise.all([jobs.status(id), jobs.result(id)]);
  if (!result) throw new Conflict(`job ${id} has not ended; wait, or cancel it for its best plan so far`);
  if (result.kind === 'unknown') throw new Conflict(`job ${id} ended before its upload was read`);
  const instance = await jobs
    .instance(id)
    .catch((error) => (error instanceof Damaged ? undefined : Promise.reject(error)));
  return { name, result, instance };
}

export function addComparisonRoutes(app: Api, services: ApiServices): void {
  const jobs = new Jobs(services);
  app.openapi(route, async (context) => {
    // One more than is allowed is enough to be refused.
    const ids = context.req.valid('query').jobs.split(',', mostScenarios + 1);
    const scenarios = await Promise.all(ids.map((id) => scenarioOf(jobs, id)));
    return context.json(compare(await jobs.kindOf(scenarios[0].result), scenarios), 200);
  });
}
