import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { attachment, downloadName } from '../../cli/dashboard/wording.ts';
import { connect } from '../../cli/remote/connect.ts';
import { commandIn, scratchFolder } from '../support/command.ts';
import { generateInstance, kindNamed } from '../support/instances.ts';
import { serveWith } from '../support/server.ts';

const folder = scratchFolder();
const lotfan = commandIn(folder);
/** A client with no jobs of its own. */
const elsewhere = commandIn(folder, { LOTFAN_HOME: join(folder, 'elsewhere') });
const example = resolve('examples/cutting-stock.json');
const patiently = { timeout: 50_000, interval: 100 };

let server = { url: '', stop() {} };
beforeAll(async () => {
  server = await serveWith(lotfan);
});
afterAll(() => server.stop());

it('solves and looks after jobs with --api', async () => {
  const solved = await elsewhere('solve', example, '--api', server.url, '--workers', 1, '--json', '--out', 'out');
  const { job, status } = JSON.parse(solved.stdout);
  expect([solved.code, status]).toEqual([0, 'optimal']);
  expect(readFileSync(join(folder, 'out/report.html'), 'utf8')).toContain('cutting-stock.json');
  expect((await elsewhere('jobs', 'list', '--api', server.url)).stdout).toContain(`${job}  finished`);
  const missing = await elsewhere('jobs', 'status', 'none', '--api', server.url);
  expect(missing).toMatchObject({ code: 2, stderr: 'error: there is no job "none"\n' });
});

it('takes a model with its structure file by link', async () => {
  const client = connect(server.url);
  const model =
    'Maximize\n obj: 2 x + 3 y\nSubject To\n a: x <= 4\n b: y <= 5\n both: x + y <= 7\nGeneral\n x y\nEnd\n';
  const key = await client.upload('modèle 1.lp', Buffer.from(model));
  const bad = await client.upload('bad.dec', Buffer.from('NBLOCKS\n1\nBLOCK 1\nnowhere\n'), key);
  await expect(client.submitFile({ key, structure: bad })).rejects.toThrow(/bad.dec: .*nowhere/);
  const blocks = 'NBLOCKS\n2\nBLOCK 1\na\nBLOCK 2\nb\nMASTERCONSS\nboth\n';
  const structure = await client.upload('modèle 1.dec', Buffer.from(blocks), key);
  const { id } = await client.submitFile({ key, structure }, { workers: 1 });
  expect(await client.follow(id)).toMatchObject({ status: 'optimal', objective: 19 });
  expect((await fetch(`${server.url}/links/guess`, { method: 'PUT', body: 'x' })).status).toBe(403);
});

it.each([
  [{ host: 'localhost:1234', origin: 'http://localhost:1234' }, 200],
  [{ host: 'evil.example' }, 403],
  [{ host: 'localhost.evil.example' }, 403],
  [{ origin: 'https://evil.example' }, 403],
  [{ origin: 'http://127.0.0.1:1' }, 403],
  [{ origin: 'null' }, 403],
  [{ 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': 'no-cors' }, 403],
])('answers the headers %j with %i', async (headers, status) => {
  const [response] = await once(request(`${server.url}/jobs`, { headers }).end(), 'response');
  expect(response.resume().statusCode).toBe(status);
});

it.each([
  ['C:\\plans\\Week 12.xlsx', 'Week 12 plan.xlsx'],
  ['data/model.mps.gz', 'model plan.xlsx'],
  ['tables/', 'tables plan.xlsx'],
  ['Board 2.5', 'Board 2.5 plan.xlsx'],
  ['"a"\r\nb: é', 'a b é plan.xlsx'],
])('names a download of the job %j', (job, name) => {
  expect(downloadName(job, 'plan.xlsx')).toBe(name);
  expect(attachment(name)).toMatch(/^attachment; filename\*=UTF-8''[\w%.]+$/);
});

it("refuses a form's files and settings without a word of flags", async () => {
  const refusal = async (fields) => {
    const body = new FormData();
    for (const [name, value] of Object.entries(fields)) body.set(name, value);
    return (await (await fetch(`${server.url}/dashboard/jobs`, { method: 'POST', body })).json()).detail;
  };
  expect(await refusal({ files: new File(['{}'], 'a.json') })).toBe(
    'a.json: "kind" is missing; add it, or choose it under Kind',
  );
  expect(await refusal({ example: 'cutting-stock', settings: 'partial' })).toContain('name=value');
  expect(await refusal({ example: 'cutting-stock', settings: 'partial = true, knife=3' })).toContain(
    'unknown auto setting "knife"',
  );
});

it('says that its port is taken', async () => {
  const { code, stderr } = await elsewhere('serve', '--port', new URL(server.url).port);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^error: port \d+ is in use/)]);
});

it('passes requests on with --api, and follows links for its client', async () => {
  const seen = [];
  const upstream = createServer(async (incoming, answer) => {
    seen.push([
      incoming.method,
      incoming.url,
      incoming.headers['idempotency-key'],
      (await incoming.toArray()).join(''),
    ]);
    if (incoming.url.endsWith('/result')) answer.writeHead(303, { location: '/large' }).end();
    else answer.writeHead(202, { 'content-type': 'application/json' }).end(JSON.stringify({ from: incoming.url }));
  });
  await once(upstream.listen(0, '127.0.0.1'), 'listening');
  const proxy = await serveWith(elsewhere, '--api', `http://127.0.0.1:${upstream.address().port}/stage/`);
  try {
    const posted = await fetch(`${proxy.url}/jobs?a=1`, {
      method: 'POST',
      body: '{}',
      headers: { 'idempotency-key': 'k' },
    });
    expect([posted.status, seen]).toEqual([202, [['POST', '/stage/jobs?a=1', 'k', '{}']]]);
    expect(await (await fetch(`${proxy.url}/jobs/7/result`)).json()).toEqual({ from: '/large' });
  } finally {
    await proxy.stop();
    upstream.close();
  }
});

it('stops cleanly in the middle of a job, and goes on with it at the next start', async () => {
  const instance = generateInstance(kindNamed('parallel-lines'), 'medium', 1);
  let client = connect(server.url);
  const { id } = await client.submit(instance, { method: 'search', workers: 1, timeLimit: 600 });
  const objective = await vi.waitUntil(async () => (await client.status(id)).objective, patiently);
  const waiting = await client.submit(instance);
  expect((await client.cancel(waiting.id)).state).toBe('cancelled');
  expect(await server.stop()).toMatchObject({ code: 0, stderr: expect.not.stringContaining('error') });

  server = await serveWith(lotfan);
  client = connect(server.url);
  await vi.waitUntil(async () => (await client.status(id)).state === 'running', patiently);
  await client.cancel(id);
  const result = await client.follow(id);
  expect(result.stopReason).toBe('cancelled');
  expect(result.objective).toBeLessThanOrEqual(objective);
});
