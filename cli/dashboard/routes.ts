import { type Context, Hono } from 'hono';
import { problem } from '../../shared/api/problem.ts';
import type { Benchmark, BenchmarkEntry } from '../../shared/bench/view.ts';
import type { Catalogue } from '../../shared/instances/catalogue.ts';
import { Conflict, NotFound } from '../../shared/jobs/errors.ts';
import { hasEnded } from '../../shared/jobs/record.ts';
import { planWorkbook, planZip } from '../../shared/report/plan-files.ts';
import { printouts } from '../../shared/report/printout.ts';
import { InputError, toFailure } from '../../shared/support/errors.ts';
import { hasExample } from '../examples.ts';
import type { Backend } from '../server/backends.ts';
import { benchmarkListView, benchmarkView } from './benchmark-views.ts';
import { script } from './browser/script.ts';
import { comparisonView } from './comparison-view.ts';
import { homeView } from './home-view.ts';
import { describeChoice, nameOf, optionsOf, readChoice } from './intake.ts';
import { jobView } from './job-view.ts';
import { errorView, framed, icon, type View } from './layout.ts';
import type { FormChoices } from './new-job-form.ts';
import { attachment, downloadName, withoutFlags } from './wording.ts';

const jobsShown = 15;

/** Pages drawn on the server from what the API answers, so they are the same over this machine and over the cloud. */
export function createDashboard({ client, place }: Backend, catalogue: Catalogue): Hono {
  const app = new Hono();
  const show = (context: Context, view: View): Response => context.html(framed(view, place));

  app.onError((error, context) => {
    const { message } = toFailure(error);
    if (context.req.method !== 'GET') return problem(400, withoutFlags(message));
    const status =
      error instanceof NotFound ? 404 : error instanceof Conflict ? 409 : error instanceof InputError ? 400 : 502;
    return context.html(framed(errorView(message), place), status);
  });
  // A browser that finds nothing among these pages or in the API gets a page, and a program the API's answer.
  app.use(async (context, next) => {
    await next();
    const { req, res } = context;
    const isPage = res.headers.get('content-type')?.includes('text/html');
    if (res.status !== 404 || isPage || req.method !== 'GET' || !req.header('accept')?.includes('text/html')) return;
    const view = errorView(`There is nothing at ${req.path}.`, 'There is no such page');
    context.res = undefined;
    context.res = context.html(framed(view, place), 404);
  });
  app.get('/dashboard/script.js', (context) => context.body(script, 200, { 'content-type': 'text/javascript' }));
  app.get('/dashboard/icon.svg', (context) => context.body(icon, 200, { 'content-type': 'image/svg+xml' }));

  async function startOf(id: string): Promise<FormChoices['start']> {
    const job = await client.status(id);
    return { ...job, canFreeze: (await catalogue.named(job.kind)).replanning?.anchor !== undefined };
  }

  app.get('/', async (context) => {
    const { after, start: id } = context.req.query();
    const [kinds, page, start] = await Promise.all([
      client.kinds(),
      client.list({ after, limit: jobsShown }),
      id ? startOf(id) : undefined,
    ]);
    const examples = (await catalogue.all()).filter(hasExample).map(({ name }) => name);
    return show(context, homeView({ kinds, examples, start }, page, after !== undefined));
  });

  app.post('/dashboard/check', async (context) => {
    const choice = await readChoice(catalogue, await context.req.formData());
    return context.json(describeChoice(await catalogue.named(choice.instance.kind), choice));
  });

  app.post('/dashboard/jobs', async (context) => {
    const form = await context.req.formData();
    const choice = await readChoice(catalogue, form);
    const { id } = await client.submit(choice.instance, optionsOf(form), { name: nameOf(form, choice) });
    return context.json({ location: `/dashboard/jobs/${id}` });
  });

  app.get('/dashboard/comparison', async (context) => {
    // The list has the newest first, and the oldest is the base.
    const ids = (context.req.queries('jobs') ?? []).toReversed();
    if (ids.length < 2) throw new InputError('Tick two or more jobs to compare them.');
    return show(context, comparisonView(await client.compare(ids), ids));
  });

  app.get('/dashboard/jobs/:id', async (context) => {
    const id = context.req.param('id');
    const [job, progress] = await Promise.all([client.status(id), client.events(id)]);
    const withoutReport = (error: unknown): undefined => {
      if (!(error instanceof Conflict)) throw error;
      return undefined;
    };
    const report = hasEnded(job) && !job.failure?.badInput ? await client.report(id).catch(withoutReport) : undefined;
    // A deployment may know kinds that this server was not given.
    const kind = catalogue.names.includes(job.kind) ? await catalogue.named(job.kind) : undefined;
    return show(context, jobView(job, progress, report, Object.keys(kind?.printouts ?? {})));
  });

  app.get('/dashboard/jobs/:id/:file{plan\\.(?:xlsx|zip)}', async (context) => {
    const { id, file } = context.req.param();
    const [{ name }, result] = await Promise.all([client.status(id), client.result(id)]);
    if (!result?.plan) throw new NotFound(`job ${id} has no plan`);
    const kind = await catalogue.named(result.kind);
    const bytes = file === 'plan.zip' ? planZip(kind, result) : await planWorkbook(kind, result);
    const headers = {
      'content-type': 'application/octet-stream',
      'content-disposition': attachment(downloadName(name, file)),
    };
    return new Response(bytes, { headers });
  });

  app.get('/dashboard/jobs/:id/:file{\\w+\\.html}', async (context) => {
    const { id, file } = context.req.param();
    const [{ name, kind }, result] = await Promise.all([client.status(id), client.result(id)]);
    const page = result && printouts(await catalogue.named(kind), result, name)[file];
    if (!page) throw new NotFound(`job ${id} has no ${file}`);
    return context.html(page);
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
