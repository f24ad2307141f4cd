import { expect, test } from 'vitest';
import { createApi } from '../../shared/api/app.ts';
import { ApiClient } from '../../shared/api/client.ts';
import { afterShift, sweepBenchmarks } from '../../shared/bench/hooks.ts';
import { builtIn } from '../../shared/catalogue/built-in.ts';
import { Jobs } from '../../shared/jobs/jobs.ts';
import { keys, save, update } from '../../shared/jobs/objects.ts';
import { MemoryStore } from '../support/memory-store.ts';

const tariff = {
  orchestratorGigabytes: 1,
  workerGigabytes: 1,
  perGigabyteSecond: 0.01,
  perInvocation: 0,
  perMessage: 0,
};

/** The API over a store, where the test plays the orchestrators. */
function cloud() {
  const [store, queued] = [new MemoryStore(), new Set()];
  const control = { send: async (messages) => messages.map(({ job }) => queued.add(job)) };
  const services = { catalogue: builtIn, store, control, tariff };
  const app = createApi(services);
  const client = new ApiClient('http://127.0.0.1', { fetch: async (request) => app.fetch(request) });
  const jobs = new Jobs(services);
  async function end(job, { dollars = 0, tell = true } = {}) {
    const figures = { status: 'optimal', objective: 10, bound: 10, gap: 0, seconds: 1, stats: {} };
    await save(store, keys.result(job), { ...figures, stopReason: 'proven' });
    await update(store, keys.record(job), (record) => ({ ...record, state: 'finished', usage: { dollars } }));
    queued.delete(job);
    if (tell) await afterShift(job, services);
  }
  return {
    ...{ store, services, queued, client, jobs, end },
    start: (suite, query = '') => client.call('POST', `/benchmarks${query}`, suite),
    status: (id) => client.call('GET', `/benchmarks/${id}`),
    async endAll(how?) {
      while (queued.size > 0) await end([...queued][0], how);
    },
  };
}

function suite(changes = {}) {
  return {
    name: 'trial',
    instances: [{ generate: 'parallel-lines', size: 'tiny', seeds: [1, 2, 3] }],
    methods: ['auto', { method: 'monolithic', workers: 1 }],
    options: { timeLimit: 8, workers: 1 },
    concurrency: 2,
    ...changes,
  };
}

test('a benchmark advances without a client, and racing orchestrators keep to its concurrency', async () => {
  const { start, status, queued, end, jobs, services, store, client } = cloud();
  const { id } = await start(suite({ seeds: [1, 2], concurrency: 4 }));
  for (let wave = 0; wave < 3; wave++) {
    expect(queued.size).toBe(4);
    await Promise.all([...[...queued].map((job) => end(job)), sweepBenchmarks(services)]);
  }
  expect(await status(id)).toMatchObject({ state: 'finished', counts: { done: 12, missing: 0, running: 0 } });
  expect((await jobs.list()).jobs).toHaveLength(12);
  expect(await store.list('benchmarks/running/')).toEqual([]);
  expect((await client.call('GET', '/benchmarks')).benchmarks).toMatchObject([
    { id, name: 'trial', state: 'finished' },
  ]);
});

test('the sweep makes up for a lost hook and for a crash before a submission', async () => {
  const { start, status, queued, end, services, store } = cloud();
  const put = store.put.bind(store);
  const { id } = await start(suite({ concurrency: 1 }));
  await end([...queued][0], { tell: false });
  store.put = (key, ...rest) => (key.startsWith('jobs/') ? Promise.reject(new Error('crash')) : put(key, ...rest));
  await expect(sweepBenchmarks(services)).rejects.toThrow('crash');
  expect(queued.size).toBe(0);
  store.put = put;
  await sweepBenchmarks(services);
  expect([queued.size, (await status(id)).counts]).toEqual([1, { done: 1, running: 1, missing: 4, failed: 0 }]);
});

test('it estimates first, stops under the cost cap, and goes on from there', async () => {
  const { start, status, queued, endAll, jobs, store } = cloud();
  const plan = await start(suite(), '?dryRun=true');
  expect([plan.state, plan.estimate.seconds, await store.list('')]).toEqual(['planned', 24, []]);
  expect(plan.estimate.dollars).toBeCloseTo(6 * 10 * 2 * 0.01);

  // Each run needs $0.40 set aside, and spends $0.25.
  const { id } = await start(suite({ maxDollars: 1, concurrency: 6 }));
  expect(queued.size).toBe(2);
  expect((await jobs.status([...queued][0])).options.maxDollars).toBeCloseTo(0.4);
  await endAll({ dollars: 0.25 });
  expect(await status(id)).toMatchObject({ state: 'capped', dollars: 0.75, counts: { done: 3, missing: 3 } });

  await start(suite({ seeds: [1, 2] }));
  await endAll();
  expect([(await status(id)).state, (await jobs.list()).jobs.length]).toEqual(['finished', 12]);
  expect((await start(suite(), '?fresh=true')).counts).toMatchObject({ done: 0, running: 2 });
});

test('cancelling keeps finished runs, and counts no cancelled one', async () => {
  const { start, status, queued, end, jobs, client } = cloud();
  const { id } = await start(suite());
  await end([...queued][0]);
  await client.call('POST', `/benchmarks/${id}/cancel`);
  for (const job of queued) expect((await jobs.status(job)).state).toBe('cancelled');
  expect(await status(id)).toMatchObject({ state: 'cancelled', counts: { done: 1, missing: 5, failed: 0 } });
});

test('a prefix gives the models, each with its structure file', async () => {
  const { start, store, queued, jobs } = cloud();
  for (const name of ['m10.lp', 'm2.mps', 'm2.dec', 'README.md', 'reference.csv', 'old/m3.lp']) {
    await store.put(`instances/set/${name}`, Buffer.from('x'));
  }
  const { rows } = await start(
    suite({ instances: [{ prefix: 'instances/set', match: ['!old/**'] }], methods: ['auto'] }),
  );
  expect(rows.map(({ instance }) => instance)).toEqual(['m2.mps', 'm10.lp']);
  expect((await jobs.status(rows[0].job)).upload).toEqual({
    key: 'instances/set/m2.mps',
    structure: 'instances/set/m2.dec',
  });
  expect(queued.size).toBe(2);
});

test.each([
  [{ methods: ['monolitic'] }, /method monolitic: unknown parallel-lines method/],
  [{ methods: [{ method: 'auto', timeLimit: -1 }] }, /methods\.0\.timeLimit/],
  [{ methods: ['auto', { method: 'auto', workers: 4 }] }, /"auto" is listed twice; give each entry its own "label"/],
  [{ methods: [{ method: 'auto', only: ['nothing*'] }] }, /no instance matches nothing\*/],
  [{ instances: [{ generate: 'parallel-lines', size: 'huge' }] }, /instances\.0\.size/],
  [{ instances: [{ prefix: 'jobs/' }] }, /under instances\//],
  [{ instances: [{ key: 'records/x.json' }] }, /under instances\//],
  [{ instances: [{ prefix: 'instances/none' }] }, /no instance under/],
])('a suite that cannot run is refused: %j', async (changes, message) => {
  const { start, store } = cloud();
  await expect(start(suite(changes))).rejects.toThrow(message);
  expect(await store.list('')).toEqual([]);
});
