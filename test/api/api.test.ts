import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { createApi } from '../../shared/api/app.ts';
import { ApiClient } from '../../shared/api/client.ts';
import { mostBytesInline } from '../../shared/api/result-routes.ts';
import { builtIn } from '../../shared/catalogue/built-in.ts';
import { keys, load, save } from '../../shared/jobs/objects.ts';
import { InputError } from '../../shared/support/errors.ts';
import { generateInstance, kindNamed } from '../support/instances.ts';
import { MemoryStore } from '../support/memory-store.ts';
import { inlineRuntime } from '../support/solve.ts';

const instance = generateInstance(kindNamed('parallel-lines'), 'tiny', 1);
const options = { method: 'monolithic' };
const bytesOf = (value) => Buffer.from(JSON.stringify(value));

/** The API over a memory store, with a client whose links lead to that store. Nothing runs until `runQueued`. */
function setUp(settings = {}) {
  const store = new MemoryStore();
  const runtime = inlineRuntime({ store });
  const messages = [];
  const errors = [];
  const link = async (key) => `http://store.test/${encodeURIComponent(key)}`;
  const app = createApi({
    catalogue: builtIn,
    store,
    control: { send: async (sent) => void messages.push(...sent) },
    links: { upload: link, download: link },
    onError: (error) => errors.push(error),
    ...settings,
  });
  const fetch = async (request) => {
    const { host, pathname } = new URL(request.url);
    if (host !== 'store.test') return app.fetch(request);
    const key = decodeURIComponent(pathname.slice(1));
    if (request.method === 'PUT') await store.put(key, new Uint8Array(await request.arrayBuffer()));
    return new Response((await store.get(key)).body);
  };
  return {
    store,
    runtime,
    app,
    messages,
    errors,
    fetch,
    client: new ApiClient('http://api.test', { fetch }),
    post: (path, body, headers = {}) => app.request(path, { method: 'POST', body: JSON.stringify(body), headers }),
    runQueued: () => runtime.services.control.send(messages.splice(0)),
  };
}

let api = undefined as ReturnType<typeof setUp>;
beforeEach(() => {
  api = setUp();
});
afterEach(() => api.runtime.close());

async function expectProblem(response, status, detail) {
  expect(response.headers.get('content-type')).toBe('application/problem+json');
  expect({ code: response.status, ...(await response.json()) }).toMatchObject({
    code: status,
    status,
    detail: expect.stringMatching(detail),
  });
}

async function finish({ id }) {
  await api.runQueued();
  return api.client.follow(id);
}

describe('a job', () => {
  it('goes from submission to result, report and deletion', async () => {
    const response = await api.post('/jobs', { instance, options, name: '<b>week 7</b>' });
    const job = await response.json();
    expect([response.status, response.headers.get('location')]).toEqual([202, `/jobs/${job.id}`]);
    await expectProblem(await api.app.request(`/jobs/${job.id}/result`), 409, /is queued/);
    expect(await api.client.result(job.id)).toBeUndefined();

    const result = await finish(job);
    expect(result).toMatchObject({ formatVersion: 1, status: 'optimal', stopReason: 'proven' });
    const status = await api.client.status(job.id);
    expect(status).toMatchObject({ state: 'finished', objective: result.objective, bound: result.bound });
    expect(status).not.toHaveProperty('shift');
    expect((await api.client.events(job.id)).events.at(-1).objective).toBe(result.objective);
    const report = await api.client.report(job.id);
    expect(report).toContain('&lt;b&gt;week 7');

    await api.client.delete(job.id);
    await expectProblem(await api.app.request(`/jobs/${job.id}`), 404, /no job/);
    expect(await api.store.list('')).toEqual(['scratch/roster.json']);
  });

  it('is cancelled while queued, and resumed', async () => {
    const job = await api.client.submit(instance, options);
    expect((await api.client.cancel(job.id)).state).toBe('cancelled');
    expect(await finish(job)).toMatchObject({ stopReason: 'cancelled', plan: null });
    expect((await api.app.request(`/jobs/${job.id}/resume`, { method: 'POST' })).status).toBe(202);
    expect(await finish(job)).toMatchObject({ status: 'optimal' });
    await expectProblem(await api.post(`/jobs/${job.id}/resume`, {}), 409, /has finished/);
  });

  it('starts once per idempotency key, and the key fits one request only', async () => {
    const headers = { 'Idempotency-Key': 'order/7 ../x' };
    const responses = await Promise.all([1, 2, 3].map(() => api.post('/jobs', { instance, options }, headers)));
    const ids = await Promise.all(responses.map(async (response) => (await response.json()).id));
    expect((await api.client.list()).jobs.map(({ id }) => [id, id, id])).toEqual([ids]);
    await expectProblem(await api.post('/jobs', { instance, options: { seed: 9 } }, headers), 409, /other options/);
  });

  it('gives a large result by link', async () => {
    const job = await api.client.submit(instance, options);
    await finish(job);
    const notes = ['x'.repeat(mostBytesInline)];
    await save(api.store, keys.result(job.id), { ...(await load(api.store, keys.result(job.id))), notes });
    expect((await api.app.request(`/jobs/${job.id}/result`)).status).toBe(303);
    expect((await api.client.result(job.id)).notes).toEqual(notes);
  });

  it("keeps to the deployment's limits", async () => {
    const { client } = setUp({ limits: { timeLimit: 30, maxDollars: 2 } });
    const job = await client.submit(instance);
    expect(job.options).toMatchObject({ timeLimit: 30, maxDollars: 2 });
    await expect(client.submit(instance, { maxDollars: 3 })).rejects.toThrow(/maxDollars: .* at most 2/);
    await expect(client.resume(job.id, { timeLimit: 31 })).rejects.toThrow(/timeLimit: .* at most 30/);
  });
});

describe('an upload', () => {
  it('may have spaces and accents in its name', async () => {
    const key = await api.client.upload('Plano de produção +1.json', bytesOf(instance));
    const job = await api.client.submitFile({ key }, options);
    expect(job).toMatchObject({ name: 'Plano de produção +1.json', kind: 'parallel-lines' });
    expect((await finish(job)).status).toBe('optimal');
  });

  it('is refused at once if it is small and bad, or missing', async () => {
    const key = await api.client.upload('plant.json', Buffer.from('{"kind": "parallel-lines",'));
    await expectProblem(await api.post('/jobs', { instance: key }), 400, /^plant.json: .*not valid JSON/);
    await expectProblem(await api.post('/jobs', { instance: 'instances/none' }), 400, /nothing has been uploaded/);
    expect((await api.client.list()).jobs).toEqual([]);
  });

  it('is left to the orchestrator if it is large', async () => {
    const padded = (text) => api.client.upload('plant.json', Buffer.from(text + ' '.repeat(1_100_000)));
    const good = await api.client.submitFile({ key: await padded(JSON.stringify(instance)) }, options);
    expect(good.kind).toBe('unknown');
    expect(await finish(good)).toMatchObject({ kind: 'parallel-lines', status: 'optimal' });

    const bad = await api.client.submitFile({ key: await padded('{"kind": "knitting"}') });
    await expect(finish(bad)).rejects.toThrow(InputError);
    expect(await api.client.status(bad.id)).toMatchObject({
      state: 'failed',
      failure: { message: expect.stringMatching(/^plant.json: unknown kind "knitting"/), badInput: true },
    });
  });

  it.each(['jobs/1/instance.json', 'instances/../records/1.json', 'instances/a\\..\\b', 'instances/', '/instances/a'])(
    'cannot be named as %s',
    async (key) => {
      const refusal = /not the key of a file under instances/;
      await expectProblem(await api.post('/jobs', { instance: key }), 400, refusal);
      await expectProblem(await api.post('/jobs', { instance: 'instances/a', structure: key }), 400, refusal);
      await expectProblem(await api.post('/instances', { beside: key }), 400, refusal);
    },
  );
});

it('lists jobs newest first, reading only the page', async () => {
  const ids = [];
  for (let count = 0; count < 7; count++) {
    ids.unshift((await api.client.submit(instance, options)).id);
    await new Promise((resolve) => setTimeout(resolve, 3));
  }
  const read = [];
  const get = api.store.get.bind(api.store);
  api.store.get = (key) => read.push(key) && get(key);
  const first = await api.client.list({ limit: 4 });
  expect(read).toHaveLength(4);
  const second = await api.client.list({ limit: 4, after: first.next });
  expect([...first.jobs, ...second.jobs].map(({ id }) => id)).toEqual(ids);
  expect(second.next).toBeUndefined();
});

it('answers every error as problem+json', async () => {
  await expectProblem(await api.app.request('/jobs', { method: 'POST', body: '{' }), 400, /JSON/);
  await expectProblem(await api.post('/jobs', {}), 400, /^instance: /);
  await expectProblem(await api.post('/jobs', { instance, options: { timeLimit: -1 } }), 400, /timeLimit/);
  await expectProblem(await api.post('/jobs', { instance, options: { method: 'x' } }), 400, /choose from/);
  await expectProblem(await api.post('/jobs', { instance: 'x'.repeat(6_100_000) }), 413, /upload/);
  await expectProblem(await api.post('/instances', { name: '../x' }), 400, /without folders/);
  await expectProblem(await api.app.request('/jobs?limit=0'), 400, /^limit/);
  await expectProblem(await api.app.request('/jobs/..%2Fx'), 404, /no job/);
  await expectProblem(await api.app.request('/nowhere'), 404, /no route/);
  api.store.get = () => Promise.reject(new Error('bucket secret-name is down'));
  await expectProblem(await api.app.request('/jobs/a'), 500, /^the request failed; the server's log says why$/);
  expect(api.errors).toHaveLength(1);
});

it('tries a throttled submission again without starting it twice', async () => {
  let calls = 0;
  const fetch = async (request) => {
    const response = await api.fetch(request);
    return ++calls === 1 ? Response.json({ message: 'Service Unavailable' }, { status: 503 }) : response;
  };
  await new ApiClient('http://api.test', { fetch }).submit(instance, options);
  expect([calls, (await api.client.list()).jobs.length]).toEqual([2, 1]);
});

it('describes every route in its OpenAPI document', async () => {
  const { paths, components } = await api.client.call('GET', '/openapi.json');
  const described = Object.entries(paths).flatMap(([path, item]) =>
    Object.keys(item).map((method) => `${method.toUpperCase()} ${path.replace('{id}', ':id')}`),
  );
  const served = api.app.routes.filter(({ path }) => !['/*', '/openapi.json'].includes(path));
  expect(new Set(described)).toEqual(new Set(served.map(({ method, path }) => `${method} ${path}`)));
  expect(components.schemas.Submission.properties.options.properties.timeLimit.default).toBe(60);
  expect((await api.client.kinds()).map(({ name }) => name)).toContain('parallel-lines');
});
