import { type Context, Hono } from 'hono';
import { problemFor } from '../../shared/api/problem.ts';
import type { Benchmark, BenchmarkEntry } from '../../shared/bench/view.ts';
import type { Catalogue } from '../../shared/instances/catalogue.ts';
import { Conflict, NotFound } from '../../shared/jobs/errors.ts';
import { hasEnded } from '../../shared/jobs/record.ts';
import { planWorkbook, planZip } from '../../shared/report/plan-files.ts';
import { InputError, toFailure } from '../../shared/support/errors.ts';
import { hasExample } from '../examples.ts';
import type { Backend } from '../server/backends.ts';
import { benchmarkListView, benchmarkView } from './benchmark-views.ts';
import { homeView } from './home-view.ts';
import { readChoice } from './intake.ts';
import { jobView } from './job-view.ts';
import { errorView, framed, icon, type View } from './layout.ts';
import { script } from './script.ts';

const jobsShown = 15;

/** Pages drawn on the server from what the API answers, so they are the same over this machine and over the cloud. */
export function createDashboard({ client, place }: Backend, catalogue: Catalogue): Hono {
  const app = new Hono();
  const show = (context: Context, view: View): Response => context.html(framed(view, place));

  app.onError((error, context) => {
    if (context.req.method === 'GET') {
      return context.html(framed(errorView(toFailure(error).message), place), error instanceof NotFound ? 404 : 502);
    }
    return problemFor(error instanceof InputError ? error : new InputError(toFailure(error).message));
  });
  app.get('/dashboard/script.js', (context) => context.body(script, 200, { 'content-type': 'text/javascript' }));
  app.get('/dashboard/icon.svg', (context) => context.body(icon, 200, { 'content-type': 'image/svg+xml' }));

  app.get('/', async (context) => {
    const after = context.req.query('after');
    const [kinds, page] = await Promise.all([client.kinds(), client.list({ after, limit: jobsShown })]);
    const examples = (await catalogue.all()).filter(hasExample).map(({ name }) => name);
    return show(context, homeView(kinds, examples, page, after !== undefined));
  });

  app.post('/dashboard/check', async (context) =>
    context.json({ kind: (await readChoice(catalogue, await context.req.formData())).instance.kind }),
  );

  app.post('/dashboard/jobs', async (context) => {
    const form = await context.req.formData();
    const { instance, name } = await readChoice(catalogue, form);
    const figure = (field: string): number | undefined => (form.get(field) ? Number(form.get(field)) : undefined);
    const options = {
      method: String(form.get('method') ?? 'auto'),
      timeLimit: figure('timeLimit'),
      workers: figure('workers'),
    };
    const { id } = await client.submit(instance, options, { name });
    return context.json({ location: `/dashboard/jobs/${id}` });
  });

  app.get('/dashboard/jobs/:id', async (context) => {
    const id = context.req.param('id');
    const [job, progress] = await Promise.all([client.status(id), client.events(id)]);
    const withoutReport = (error: unknown): undefined => {
      if (!(error instanceof Conflict)) throw error;
      return undefined;
    };
    const report = hasEnded(job) && !job.failure?.badInput ? await client.report(id).catch(withoutReport) : undefined;
    return show(context, jobView(job, progress, report));
  });

  app.get('/dashboard/jobs/:id/:file{plan\\.(?:xlsx|zip)}', async (context) => {
    const { id, file } = context.req.param();
    const result = await client.result(id);
    if (!result?.plan) throw new NotFound(`job ${id} has no plan`);
    const kind = await catalogue.named(result.kind);
    const bytes = file === 'plan.zip' ? planZip(kind, result) : await planWorkbook(kind, result);
    const headers = { 'content-type': 'application/octet-stream', 'content-disposition': 'attachment' };
    return new Response(bytes, { headers });
  });

  app.get('/dashboard/benchmarks', async (context) => {
    const { benchmarks } = await client.call<{ benchmarks: BenchmarkEntry[] }>('GET', '/benchmarks');
    return show(context, benchmarkListView(benchmarks));
  });

  app.get('/dashboard/benchmarks/:id', async (context) => {
    const path = `/benchmarks/${encodeURIComponent(context.req.param('id'))}`;
    return show(context, benchmarkView(await client.call<Benchmark>('GET', path)));
  });
  return app;
}
