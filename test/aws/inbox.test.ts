import { beforeEach, describe, expect, test } from 'vitest';
import { admit } from '../../functions/inbox/admit.ts';
import { deliverResult } from '../../functions/inbox/outbox.ts';
import { optionsInPath } from '../../functions/inbox/path-options.ts';
import { builtIn } from '../../shared/catalogue/built-in.ts';
import { keys, load, save } from '../../shared/jobs/objects.ts';
import { MemoryStore } from '../support/memory-store.ts';
import { generated } from './emulated-cloud.ts';

const plant = JSON.stringify(generated('parallel-lines'));
const store = new MemoryStore();
const desk = { catalogue: builtIn, store, control: { send: async () => {} }, limits: { timeLimit: 600 } };
beforeEach(() => store.objects.clear());

async function upload(path, content, more = {}) {
  await store.put(`inbox/${path}`, Buffer.from(content));
  return { key: `inbox/${path}`, job: 'job', uploadedAt: '2026-01-01', waited: 0, ...more };
}

const record = (job = 'job') => load(store, keys.record(job));

test('folders give options', () => {
  expect(optionsInPath('inbox/week 1/kind=mip/time-limit=1.5/set=a=b=c/set=n=2/fan-out=always/gap=1.lp')).toEqual({
    kind: 'mip',
    options: { timeLimit: 1.5, fanOut: 'always', settings: { a: 'b=c', n: '2' } },
  });
});

test.each([
  ['timelimit=5', /"timelimit".*time-limit/],
  ['time-limit=soon', /timeLimit.*expected number/],
  ['time-limit=601', /at most 600/],
  ['method=guess', /unknown .*method "guess"/],
  ['kind=lots', /unknown kind "lots"/],
])('the folder %s gives a job that says why it failed', async (folder, message) => {
  await admit(await upload(`${folder}/plant.json`, plant), desk);
  expect((await record()).failure.message).toMatch(message);
});

test.each(['week 1/', '.DS_Store', 'a/~$plant.xlsx', 'a.dec', 'a.blk', 'A.COR', 'a.tim.gz', 'a/demand.csv'])(
  '%s starts nothing',
  async (path) => {
    expect(await admit(await upload(path, 'x'), desk)).toEqual({ outcome: 'ignored' });
    expect(await store.list('')).toEqual([`inbox/${path}`]);
  },
);

test('an MPS file starts nothing once it proves to be the core of an SMPS instance', async () => {
  const arrival = await upload('farm.mps', 'x');
  expect(await admit(arrival, desk)).toMatchObject({ outcome: 'waiting' });
  await upload('farm.tim', 'x');
  expect(await admit({ ...arrival, waited: 5 }, desk)).toEqual({ outcome: 'ignored' });
});

test('a file whose companions never come fails after a few waits', async () => {
  const arrival = await upload('farm.sto', 'STOCH farm\nENDATA\n');
  const waits = [];
  for (let next = await admit(arrival, desk); next.outcome === 'waiting'; next = await admit(arrival, desk)) {
    waits.push(next.seconds);
    arrival.waited += next.seconds;
  }
  expect(waits).toEqual([5, 5, 10, 20, 40]);
  expect((await record()).failure.message).toContain('farm');
});

test('a job keeps the file that it was started with', async () => {
  const arrival = await upload('plant.json', plant);
  await admit(arrival, desk);
  await upload('plant.json', 'replaced');
  await admit(arrival, desk);
  expect((await record()).failure).toBeUndefined();
  expect(await load(store, keys.instance('job'))).toEqual(JSON.parse(plant));
});

test('a file that may have killed intake is left to the orchestrator', async () => {
  await admit(await upload('plant.json', plant), desk, false);
  expect((await record()).upload).toEqual({ key: 'inbox/plant.json' });
});

describe('the outbox', () => {
  const end = async (job) => {
    await save(store, keys.result(job), { job });
    await deliverResult(desk, { ...(await record(job)), state: 'finished' });
  };
  const delivered = () => load(store, 'outbox/plant.json/result.json');

  test('belongs to the latest upload of a name', async () => {
    const older = await upload('plant.json', plant, { job: 'older' });
    await admit(older, desk);
    await end('older');
    expect(await delivered()).toMatchObject({ job: 'older' });

    await admit({ ...older, job: 'newer', uploadedAt: '2026-01-02' }, desk);
    await admit(older, desk);
    await end('older');
    expect(await delivered()).toBeUndefined();
    await end('newer');
    expect(await delivered()).toMatchObject({ job: 'newer' });
  });
});
