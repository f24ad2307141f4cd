import { describe, expect, test } from 'vitest';
import { admit } from '../../functions/inbox/admit.ts';
import { createApi } from '../../shared/api/app.ts';
import { ApiClient } from '../../shared/api/client.ts';
import { builtIn } from '../../shared/catalogue/built-in.ts';
import { readPlan } from '../../shared/instances/read-plan.ts';
import { formatCsv } from '../../shared/tables/write-csv.ts';
import { generateInstance, kindNamed } from '../support/instances.ts';
import { MemoryStore } from '../support/memory-store.ts';
import { expectClose, inlineRuntime, solveInline } from '../support/solve.ts';

const kind = kindNamed('parallel-lines');
const instance = generateInstance(kind, 'tiny', 1);
const first = await solveInline(instance, { method: 'monolithic' });
const noTime = { timeLimit: 1e-6 };
const csvOf = (rows) => Buffer.from(formatCsv([Object.keys(rows[0]), ...rows.map(Object.values)]));

test.each(['parallel-lines', 'cutting-stock', 'mip', 'stochastic'])(
  'a job of %s with no time at all ends with its start plan',
  async (name) => {
    const own = generateInstance(kindNamed(name), 'tiny', 1);
    const start = await solveInline(own, { gap: 0.05 });
    const result = await solveInline(own, { ...noTime, start });
    expectClose(result.objective, start.objective);
    expect(result.details.start.isRepaired).toBe(false);
  },
);

test('a start plan is taken in the units of its user', async () => {
  const times = (rows, columns, factor) =>
    rows.map((row) => ({ ...row, ...Object.fromEntries(columns.map((name) => [name, row[name] * factor])) }));
  const dear = {
    ...instance,
    products: times(
      instance.products,
      ['holdingCost', 'backlogCost'].filter((name) => instance.products[0][name]),
      1e9,
    ),
    changeovers: times(instance.changeovers, ['cost'], 1e9),
  };
  const result = await solveInline(dear, { ...noTime, start: first.plan });
  expectClose(result.details.start.objective, result.objective);
  expect(result.objective).toBeGreaterThan(1e6 * first.objective);
});

test('a start plan that breaks rules is named as such, and keeps its setups', async () => {
  const lots = first.plan.lots.map((lot) => ({ ...lot, quantity: 1000 * lot.quantity }));
  const result = await solveInline(instance, { method: 'monolithic', start: { lots } });
  expect(result.notes[0]).toMatch(/^The start plan breaks rules: .*hours/);
  expect(result.details.start.isRepaired).toBe(true);
  expectClose(result.details.start.objective, first.objective, 1e-4);
});

test('rows of a product that is gone are left out', async () => {
  const lots = [...first.plan.lots, { ...first.plan.lots[0], product: 'delisted' }];
  const result = await solveInline(instance, { ...noTime, start: { lots } });
  expect(result.notes[0]).toMatch(/1 row of lots left out, since "delisted" is not in table products/);
  expectClose(result.objective, first.objective);
});

test.each([
  [{ freeze: 1 }, /option freeze: this needs a plan/],
  [{ start: first, freeze: 1 }, /parallel-lines cannot keep a plan's first periods/],
  [{ start: first, freeze: -1 }, /option freeze/],
  [{ start: { ...first, kind: 'mip' } }, /the start plan: it is of kind mip/],
  [{ start: { ...first, plan: null } }, /the start plan: this is not a result with a plan/],
  [{ start: { lots: [{ ...first.plan.lots[0], machine: 'elsewhere' }] } }, /no row of it fits/],
  [{ start: { lots: [{ ...first.plan.lots[0], quantity: 'many' }] } }, /table lots, row 1, quantity/],
  [{ start: 'lost' }, /there is no job "lost"/],
])('a bad start is refused at once, case %#', async (options, message) => {
  await expect(solveInline(instance, options)).rejects.toThrow(message);
});

test('frozen periods make what the start plan made, though other data would call for less', async () => {
  const before = generateInstance(kindNamed('product-articles'), 'tiny', 1);
  const start = await solveInline(before, { method: 'monolithic' });
  const after = { ...before, demand: before.demand.map((row) => ({ ...row, quantity: row.quantity / 2 })) };
  const madeFirst = ({ plan }) => plan.lots.reduce((units, lot) => units + (lot.period === 1 ? lot.quantity : 0), 0);
  const [free, frozen] = [
    await solveInline(after, { method: 'monolithic', start }),
    await solveInline(after, { method: 'monolithic', start, freeze: 1 }),
  ];
  expect(madeFirst(free)).toBeLessThan(madeFirst(start));
  expectClose(madeFirst(frozen), madeFirst(start), 1e-5);
  await expect(solveInline(after, { start, freeze: 99 })).rejects.toThrow(/there are only \d+ periods/);
});

test('a plan reads from one CSV file under any name', async () => {
  const { plan } = await readPlan(kind, instance, { name: 'edited.csv', bytes: csvOf(first.plan.lots) });
  expect(plan).toEqual(first.plan);
});

describe('away from the solver', () => {
  function setUp() {
    const store = new MemoryStore();
    const runtime = inlineRuntime({ store });
    const desk = { catalogue: builtIn, store, control: { send: async () => {} } };
    const link = async (key) => `http://store.test/${encodeURIComponent(key)}`;
    const app = createApi({ ...desk, links: { upload: link, download: link } });
    const fetch = async (request) => {
      const { host, pathname } = new URL(request.url);
      if (host !== 'store.test') return app.fetch(request);
      await store.put(decodeURIComponent(pathname.slice(1)), new Uint8Array(await request.arrayBuffer()));
      return new Response();
    };
    const run = async (id) => runtime.follow((await runtime.jobs.resume(id)).id);
    return { store, desk, runtime, run, client: new ApiClient('http://api.test', { fetch }) };
  }

  test("the API starts from a result, a job's id, an upload, and a plan too large for a request", async () => {
    const { client, run, runtime, store } = setUp();
    const { id } = await client.submit(instance, { ...noTime, start: first });
    expectClose((await run(id)).objective, first.objective);
    expect((await client.compare([id, id])).trials[0].objective).toBeCloseTo(first.objective);
    await expect(client.compare([id])).rejects.toThrow(/takes 2 to 8/);
    const key = await client.upload('lots.csv', csvOf(first.plan.lots));
    for (const start of [id, key, { ...first, notes: ['x'.repeat(1_100_000)] }]) {
      const job = await client.submit(instance, { ...noTime, start });
      expectClose((await run(job.id)).objective, first.objective);
      await client.delete(job.id);
    }
    expect(await store.list('instances/')).toEqual([key]);
    await expect(client.submit(instance, { start: `jobs/${id}/result.json` })).rejects.toThrow(/under instances/);
    await runtime.close();
  });

  test.each([true, false])('the inbox waits for the plan that a folder names (read at once: %s)', async (mayRead) => {
    const { desk, store, run, runtime } = setUp();
    const folder = 'inbox/start=plan.json/time-limit=0.000001';
    const arrival = (name) => ({ key: `${folder}/${name}`, job: 'job', uploadedAt: '2026-01-01', waited: 0 });
    await store.put(`${folder}/plant.json`, Buffer.from(JSON.stringify(instance)));
    expect((await admit(arrival('plant.json'), desk)).outcome).toBe('waiting');
    await store.put(`${folder}/plan.json`, Buffer.from(JSON.stringify(first)));
    expect((await admit(arrival('plan.json'), desk)).outcome).toBe('ignored');
    await admit(arrival('plant.json'), desk, mayRead);
    expectClose((await run('job')).objective, first.objective);
    await runtime.close();
  });
});
