// The synthesized stack, end to end. The tests share one cloud, and the last ones look back over all that it did.

import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { builtIn } from '../../shared/catalogue/built-in.ts';
import { instanceSheets } from '../../shared/instances/instance-sheets.ts';
import { Jobs } from '../../shared/jobs/jobs.ts';
import { keys, load, update } from '../../shared/jobs/objects.ts';
import { now, pause } from '../../shared/support/time.ts';
import { csvFiles } from '../../shared/tables/write-csv.ts';
import { writeWorkbook } from '../../shared/tables/write-workbook.ts';
import { commandIn, scratchFolder } from '../support/command.ts';
import { checkPlan, withKind } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';
import { emulatedCloud, eventually, generated } from './emulated-cloud.ts';

vi.setConfig({ testTimeout: 150_000 });
const folder = scratchFolder();
const lotfan = commandIn(folder);
const fixture = (name) => resolve('test/fixtures/cloud', name);
const tiny = generated('parallel-lines');
const exact = { method: 'monolithic' };
const optimum = (await solveInline(tiny, exact)).objective;
const cloud = await emulatedCloud(join(folder, 'cdk.out'), { plugins: [resolve('examples/plugin/kind.ts')] });
afterAll(() => cloud.close());

function expectOptimal(result, instance = tiny, objective = optimum) {
  expect(result.status).toBe('optimal');
  expectClose(result.objective, objective, 2e-4);
  expect(checkPlan(instance, result.plan).violations).toEqual([]);
}

const recordOf = (job) => load(cloud.store, keys.record(job));

/** Its control message goes nowhere. */
function submitUnheard(id) {
  return new Jobs({ catalogue: builtIn, store: cloud.store, control: { send: async () => {} } }).submit(tiny, exact, {
    id,
  });
}

describe('the sample event', () => {
  const sample = (name) => JSON.parse(readFileSync(`events/${name}.json`, 'utf8'));
  async function replay(name, event = sample(name)) {
    const outcome = await cloud.functions[name.split('-')[0]].invoke(event);
    if (name !== 'api') expect(outcome).toEqual({ response: { batchItemFailures: [] } });
    return outcome.response;
  }

  test('of the API gives a link that takes an upload', async () => {
    const { key, url } = JSON.parse((await replay('api')).body);
    expect(url).not.toContain('checksum');
    expect((await fetch(url, { method: 'PUT', body: Buffer.from('{}') })).status).toBe(200);
    expect(await cloud.store.size(key)).toBe(2);
  });

  test("of S3's test starts nothing", async () => {
    await replay('intake-test-event');
    expect((await cloud.api.list()).jobs).toEqual([]);
  });

  test('of an upload starts one job, however often it comes', async () => {
    const path = 'time-limit=20/São Paulo 1+2.json';
    await cloud.upload(path, JSON.stringify(tiny));
    const first = await cloud.outcomeOf(path);
    expectOptimal(first.result);

    // The sample tells of another upload of that name.
    await Promise.all([replay('intake'), replay('intake')]);
    await replay('intake');
    const { jobs } = await cloud.api.list();
    expect(jobs).toMatchObject(Array(2).fill({ name: `inbox/${path}`, options: { timeLimit: 20 } }));
    expectOptimal(await cloud.api.follow(jobs.find(({ id }) => id !== first.receipt.job).id));
  });

  test('of the orchestrator solves its job', async () => {
    await submitUnheard('sample-queued');
    await replay('orchestrator');
    expectOptimal(await cloud.api.result('sample-queued'));
  });

  test('of the worker stores a result, or on its last delivery a failure', async () => {
    const { id } = await submitUnheard('sample-running');
    const lease = { owner: 'test', until: Infinity };
    await update(cloud.store, keys.record(id), (record) => ({ ...record, state: 'running', shift: 1, lease }));
    const resultKey = keys.packResult(id, 'sample-pack');
    await replay('worker');
    expectClose((await load(cloud.store, resultKey)).standing.best.cost, optimum, 2e-4);

    await cloud.store.delete([resultKey]);
    const last = sample('worker');
    last.Records[0].attributes.ApproximateReceiveCount = '4';
    await replay('worker', last);
    expect((await load(cloud.store, resultKey)).failure.message).toContain('died');
  });

  test('of the schedule, like the schedule itself, revives a job whose message was lost', async () => {
    for (const [id, sweep] of Object.entries({ lost: () => replay('intake-sweep'), 'lost-too': cloud.fireSchedules })) {
      await submitUnheard(id);
      await update(cloud.store, keys.open(id), (marker) => ({ ...marker, at: marker.at - 600 }));
      await sweep();
      expectOptimal(await cloud.api.follow(id));
    }
  });
});

test("a plugin's kind is solved on the workers", async () => {
  const ward = { ...JSON.parse(readFileSync('examples/plugin/instance.json', 'utf8')), periods: 5 };
  ward.needs = ward.needs.slice(0, 5);
  const { id } = await cloud.api.submit(ward, { method: 'dantzig-wolfe', fanOut: 'always' });
  const result = await cloud.api.follow(id);
  expect(result).toMatchObject({ kind: 'roster', status: 'optimal' });
  expect(result.stats.queuedTasks).toBeGreaterThan(0);
});

describe('an upload', () => {
  test('is solved by several worker processes, and its checked plan lands in the outbox', async () => {
    const [path, plant] = ['time-limit=90/workers=2/plant.json', generated('parallel-lines', 'medium')];
    await cloud.upload(path, JSON.stringify(plant));
    await eventually(async () => {
      const { job } = await load(cloud.store, `outbox/${path}/job.json`);
      expect((await recordOf(job)).stats.workerSeconds).toBeGreaterThan(2);
      expect((await recordOf(job)).objective).not.toBeNull();
      await cloud.api.cancel(job);
    });
    const { result } = await cloud.outcomeOf(path);
    await eventually(() => {
      const workers = cloud.logs.filter((line) => line.message === 'worker left' && line.job === result.job);
      expect(new Set(workers.map((line) => line.process)).size).toBeGreaterThan(1);
    });
    expect(checkPlan(plant, result.plan)).toMatchObject({ violations: [], objective: result.objective });
    const files = ['job.json', 'plan.xlsx', 'report.html', 'result.json'];
    expect(await cloud.store.list(`outbox/${path}/`)).toEqual(files.map((name) => `outbox/${path}/${name}`));
    expect(result.usage.gigabyteSeconds).toBeGreaterThan(result.seconds * 2.9);
    expect(result.usage.dollars).toBeGreaterThan(0);
  });

  test('that is bad gives a failed job that says why', async () => {
    await cloud.upload('broken.json', '{ "kind": "parallel-lanes" }');
    const { receipt } = await cloud.outcomeOf('broken.json');
    const failure = { message: expect.stringContaining('broken.json: unknown kind "parallel-lanes"') };
    expect(receipt).toMatchObject({ state: 'failed', failure });
    expect(await cloud.api.status(receipt.job)).toMatchObject({ state: 'failed', failure });
  });
});

describe.concurrent('an instance in other forms goes through the bucket:', () => {
  /** The first file goes ahead of its companions. Only it may start a job. */
  async function uploadAll(path, files) {
    for (const [name, content] of Object.entries(files)) {
      await cloud.upload(`${path}/${name}`, content);
      await pause(0.1);
    }
    const outcome = await cloud.outcomeOf(`${path}/${Object.keys(files)[0]}`);
    expect(outcome.receipt.failure).toBeUndefined();
    expect((await cloud.api.list()).jobs.filter(({ name }) => name.startsWith(`inbox/${path}/`))).toHaveLength(1);
    return outcome;
  }
  const fixtures = (...names) => Object.fromEntries(names.map((name) => [name, readFileSync(fixture(name))]));

  test('a workbook', async () => {
    expectOptimal(
      (await uploadAll('book', { 'plant.xlsx': await writeWorkbook(withKind(instanceSheets)(tiny)) })).result,
    );
  });

  test('a folder of CSV files', async () => {
    const files = csvFiles(withKind(instanceSheets)(tiny));
    expectOptimal((await uploadAll('tables', { 'settings.csv': files['settings.csv'], ...files })).result);
  });

  test('a model and its blocks', async () => {
    const { receipt, result } = await uploadAll('model', fixtures('crews.mps', 'crews.dec'));
    expect(result).toMatchObject({ status: 'optimal', objective: 11 });
    const { blocks } = await load(cloud.store, keys.instance(receipt.job));
    expect(blocks.map(({ constraint }) => constraint)).toEqual(['north', 'south']);
  });

  test('the three files of SMPS', async () => {
    const { result } = await uploadAll('smps', fixtures('stock.sto', 'stock.cor', 'stock.tim'));
    expect(result).toMatchObject({ kind: 'stochastic', status: 'optimal', objective: 6 });
  });
});

describe('Dantzig-Wolfe with every task on the queue', () => {
  const options = { method: 'dantzig-wolfe', fanOut: 'always', workers: 2, timeLimit: 120 };

  test('finds the optimum that it finds locally', async () => {
    const instance = generated('cutting-stock');
    const result = await cloud.api.follow((await cloud.api.submit(instance, options)).id);
    expectOptimal(result, instance, (await solveInline(instance, { method: 'dantzig-wolfe' })).objective);
    expect(result.stats.queuedTasks).toBeGreaterThan(0);
  });

  test('goes on with its columns after its functions are killed', async () => {
    const instance = generated('cutting-stock', 'small');
    const { worker, orchestrator } = cloud.functions;
    // Slow workers keep the job from ending before the kill.
    const invoke = worker.invoke.bind(worker);
    const slow = vi.spyOn(worker, 'invoke').mockImplementation((event) => pause(1.5).then(() => invoke(event)));
    const { id } = await cloud.api.submit(instance, options);
    await eventually(async () => expect(await cloud.store.size(keys.checkpoint(id))).toBeDefined());
    await Promise.all([orchestrator.kill(), worker.kill()]);
    slow.mockRestore();
    const result = await cloud.api.follow(id);
    expectOptimal(result, instance, (await solveInline(instance, { method: 'dantzig-wolfe' })).objective);
    expect(result.stats.resumedColumns).toBeGreaterThan(0);
  });
});

describe('through the API', () => {
  test('the command solves SMPS files', async () => {
    const { stdout } = await lotfan('solve', fixture('stock.sto'), '--api', cloud.url, '--json');
    expect(JSON.parse(stdout)).toMatchObject({ kind: 'stochastic', status: 'optimal', objective: 6 });
  });

  test('a benchmark over a prefix runs to its end, one job after another, with nobody watching', async () => {
    await cloud.store.put('instances/set/good.json', Buffer.from(JSON.stringify(tiny)));
    await cloud.store.put('instances/set/bad.json', Buffer.from('{'));
    const instances = [{ prefix: 'instances/set' }, { generate: 'parallel-lines', size: 'tiny' }];
    const suite = { name: 'cloud', instances, methods: ['monolithic'], concurrency: 1 };
    const { id } = await cloud.api.call('POST', '/benchmarks', suite);
    await eventually(async () => expect(await cloud.store.list('benchmarks/running/')).toEqual([]));
    const { rows } = await cloud.api.call('GET', `/benchmarks/${id}`);
    expect(rows).toMatchObject([{ state: 'failed' }, { status: 'optimal' }, { status: 'optimal' }]);
  });

  test('the command solves a file', async () => {
    await lotfan('generate', 'parallel-lines', '--size', 'tiny', '--seed', 1, '--out', 'tiny.json');
    const { stdout, code } = await lotfan('solve', 'tiny.json', '--api', cloud.url, '--json', '--out', 'out');
    expect(code).toBe(0);
    expectOptimal(JSON.parse(stdout));
  });

  test('a job is cancelled with its plan, resumed and deleted', async () => {
    const { api } = cloud;
    const { id } = await api.submit(generated('parallel-lines', 'medium'), { method: 'search', workers: 1 });
    await eventually(async () => expect((await api.status(id)).objective).not.toBeNull());
    await api.cancel(id);
    const stopped = await api.follow(id);
    expect(stopped).toMatchObject({ stopReason: 'cancelled', status: 'feasible' });
    await api.resume(id, { timeLimit: 0.3 });
    expect((await api.follow(id)).objective).toBeLessThanOrEqual(stopped.objective);
    await api.delete(id);
    expect(await cloud.store.list(keys.job(id))).toEqual([]);
  });

  test('a large instance goes by upload, which is deleted with its job', async () => {
    const before = await cloud.store.list(keys.instances);
    const large = generated('mip');
    const name = (index) => `unused ${index} ${'x'.repeat(150)}`;
    for (let index = 0; index < 7000; index++) large.variables.push({ variable: name(index) });
    const jobs = [await cloud.api.submit(large, exact), await cloud.api.submit(large, exact)];
    expect(await cloud.store.list(keys.instances)).toHaveLength(before.length + 2);
    for (const { id } of jobs) {
      expect((await cloud.api.follow(id)).status).toBe('optimal');
      await cloud.api.delete(id);
    }
    expect(await cloud.store.list(keys.instances)).toEqual(before);
  });

  test('a simulation is refused', async () => {
    await expect(cloud.api.submit(tiny, { simulate: true })).rejects.toThrow('simulate on your own machine');
  });

  test('doctor finds the stack healthy, and says what to change when the bucket is closed to its user', async () => {
    const as = (key) => ({
      AWS_ENDPOINT_URL: cloud.storage.endpoint,
      AWS_ACCESS_KEY_ID: key,
      AWS_SECRET_ACCESS_KEY: 'local',
    });
    const jobsBefore = (await cloud.api.list()).jobs.map(({ id }) => id);
    const [healthy, closed] = await Promise.all([
      commandIn(folder, as('local'))('doctor', '--api', cloud.url, '--json'),
      commandIn(folder, as('stranger'))('doctor', '--api', cloud.url),
    ]);
    const { steps } = JSON.parse(healthy.stdout);
    expect([healthy.code, steps.length, steps.filter(({ outcome }) => outcome !== 'ok')]).toEqual([0, 5, []]);
    expect(steps[2]).toMatchObject({ step: 'solve', roundTrip: expect.any(Number), startSeconds: expect.any(Number) });
    expect([closed.code, closed.stdout]).toEqual([
      1,
      expect.stringMatching(/failed +inbox.*\n.*s3:PutObject on inbox/),
    ]);
    expect((await cloud.api.list()).jobs.map(({ id }) => id)).toEqual(jobsBefore);
  });

  test('a result too large for a function comes by link', async () => {
    const notes = ['x'.repeat(7_000_000)];
    await update(cloud.store, keys.result('sample-queued'), (result) => ({ ...result, notes }));
    expect((await cloud.api.result('sample-queued')).notes[0]).toHaveLength(notes[0].length);
  });

  test('a burst of jobs all finish on 10 functions, and reaches the API only at the rate that two of them serve', async () => {
    const [invoke, started] = [vi.spyOn(cloud.functions.api, 'invoke'), now()];
    const submitted = await Promise.all(Array.from({ length: 40 }, () => cloud.api.submit(tiny, exact)));
    expect(new Set(submitted.map(({ id }) => id)).size).toBe(40);
    expect(invoke.mock.calls.length).toBeLessThanOrEqual(2 + 10 * (now() - started));
    invoke.mockRestore();
    for (const { id } of submitted) {
      await eventually(async () => expect((await recordOf(id)).state).toBe('finished'));
      expectOptimal(await load(cloud.store, keys.result(id)));
    }
  });
});

describe('over all of these', () => {
  test("every call was allowed by its function's policy", () => {
    const calls = [...cloud.calls.values()].filter(({ role }) => role !== 'stranger');
    expect(calls.filter(({ allowed }) => !allowed)).toEqual([]);
    expect(new Set(calls.map(({ role }) => role)).size).toBe(4);
  });

  test("a worker's role may not write a job's record", async () => {
    const { role } = [...cloud.calls.values()].find((call) => call.role.includes('Worker'));
    const credentials = { accessKeyId: role, secretAccessKey: 'local' };
    const s3 = new S3Client({ endpoint: cloud.storage.endpoint, region: 'us-east-1', credentials });
    const write = new PutObjectCommand({ Bucket: cloud.bucket, Key: keys.record('lost'), Body: Buffer.from('{}') });
    await expect(s3.send(write)).rejects.toMatchObject({ name: 'AccessDenied' });
  });

  test('logs and metrics were JSON, and nothing failed unexpectedly', () => {
    expect(cloud.logs.filter(({ text }) => text)).toEqual([]);
    expect(cloud.logs.filter(({ level }) => level === 'ERROR').map(({ message }) => message)).toEqual([
      'pack abandoned',
    ]);
    expect(cloud.logs).toContainEqual(expect.objectContaining({ _aws: expect.anything(), FailedJobs: 1 }));
  });
});
