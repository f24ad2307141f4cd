import { createRoute, OpenAPIHono, z } from '@hono/zod-openapi';
import type { MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import manifest from '../../package.json' with { type: 'json' };
import { describeKinds } from '../instances/describe.ts';
import { InputError } from '../support/errors.ts';
import { once } from '../support/once.ts';
import { faultsOf } from '../support/parse.ts';
import { decodeText } from '../tables/text.ts';
import { addBenchmarkRoutes } from './benchmark-routes.ts';
import { addComparisonRoutes } from './comparison-routes.ts';
import { addInstanceRoutes } from './instance-routes.ts';
import { addJobRoutes } from './job-routes.ts';
import { json, problem, problemFor } from './problem.ts';
import { addResultRoutes } from './result-routes.ts';
import { kindSchema, stackSchema } from './schemas.ts';
import type { Api, ApiServices } from './services.ts';

const mostBodyBytes = 6_000_000;

/** Every body is JSON, whatever `curl -d` calls it and however an editor saved it. No body is an empty object. */
const asJson: MiddlewareHandler = async (context, next) => {
  const { raw } = context.req;
  const body = decodeText(new Uint8Array(await raw.arrayBuffer())).trim() || '{}';
  const headers = new Headers(raw.headers);
  headers.set('content-type', 'application/json');
  context.req.raw = new Request(raw.url, { method: raw.method, headers, body });
  await next();
};

/** The HTTP API, for any platform that turns requests into `fetch` calls. */
export function createApi(services: ApiServices): Api {
  const app = new OpenAPIHono({
    defaultHook(outcome) {
      if (outcome.success) return;
      throw new InputError(faultsOf(outcome.error.issues));
    },
  });
  app.onError((error) => problemFor(error, services.onError));
  app.notFound(({ req }) => problem(404, `there is no route ${req.method} ${req.path}; see /openapi.json`));
  const tooLarge = (): Response => problem(413, 'the request is too large; upload the instance with POST /instances');
  app.post('*', bodyLimit({ maxSize: mostBodyBytes, onError: tooLarge }), asJson);

  addInstanceRoutes(app, services);
  addJobRoutes(app, services);
  addResultRoutes(app, services);
  addComparisonRoutes(app, services);
  addBenchmarkRoutes(app, services);

  const kinds = once(async () => describeKinds(await services.catalogue.all()));
  app.openapi(
    createRoute({
      method: 'get',
      path: '/kinds',
      summary: 'The kinds of problem, with their methods and settings',
      responses: { 200: json(z.array(kindSchema), 'The kinds') },
    }),
    async (context) => context.json(await kinds(), 200),
  );
  app.openapi(
    createRoute({
      method: 'get',
      path: '/stack',
      summary: "The bucket with the inbox, and a job's most workers",
      responses: { 200: json(stackSchema, 'The facts') },
    }),
    (context) => context.json({ ...services.place, workers: services.limits?.workers }, 200),
  );
  app.openAPIRegistry.registerComponent('securitySchemes', 'sigv4', {
    type: 'apiKey',
    in: 'header',
    name: 'Authorization',
    description: 'AWS Signature Version 4 for the service execute-api. "lotfan serve" needs none.',
  });
  app.doc31('/openapi.json', {
    openapi: '3.1.0',
    info: { title: 'Lotfan', version: manifest.version, description: manifest.description },
    security: [{ sigv4: [] }],
  });
  return app;
}
