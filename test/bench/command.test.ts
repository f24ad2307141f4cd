import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serve } from '@hono/node-server';
import { expect, onTestFinished, test } from 'vitest';
import { createApi } from '../../shared/api/app.ts';
import { commandIn, scratchFolder } from '../support/command.ts';
import { inlineRuntime } from '../support/solve.ts';

const folder = scratchFolder();
const lotfan = commandIn(folder, { LOTFAN_INSTANCES: '' });
const write = (name, content) => writeFileSync(join(folder, name), content);
const jobCount = () => readdirSync(join(folder, 'home/records')).length;

mkdirSync(join(folder, 'set'));
write(
  'set/pick.lp',
  'Maximize\n obj: 3 x + 2 y\nSubject To\n a: x <= 1\n b: y <= 1\n both: x + y <= 1\nBinaries\n x y\nEnd\n',
);
write('set/pick.dec', 'NBLOCKS\n2\nBLOCK 1\na\nBLOCK 2\nb\nMASTERCONSS\nboth\n');
write('set/broken.json', '{');
copyFileSync('test/fixtures/two-lines.txt', join(folder, 'set/lines.txt'));
write('set/reference.csv', 'file,value,kind,source\npick.lp,3,optimal,\n');
const methods = [{ method: 'monolithic', workers: 1 }];
write('suite.json', JSON.stringify({ folder: '$root/set', instances: ['*'], reference: 'reference.csv', methods }));

test('a suite adopts a job, runs only the rest, and is held against its baseline', async () => {
  await lotfan('solve', 'set/pick.lp', '--structure', 'set/pick.dec', '--method', 'monolithic', '--workers', 1);
  const partial = await lotfan('bench', 'suite.json', '--root', '.', '--adopt', '--report-only');
  expect(partial.stdout).toMatch(/Not run: 1 of the 3 runs of monolithic \(lines\.txt\)/);
  expect([partial.code, jobCount()]).toEqual([0, 1]);

  const whole = await lotfan(
    'bench',
    'suite.json',
    '--root',
    '.',
    '--adopt',
    '--json',
    '--out',
    'out',
    '--update',
    'page.md',
  );
  expect(JSON.parse(whole.stdout).rows).toMatchObject([
    { instance: 'broken.json', state: 'failed', error: expect.stringMatching(/^broken\.json: .*not valid JSON/) },
    { instance: 'lines.txt', status: 'optimal' },
    { instance: 'pick.lp', objective: 3, excess: 0, adopted: true },
  ]);
  expect([whole.code, jobCount()]).toEqual([0, 2]);
  expect(readFileSync(join(folder, 'page.md'), 'utf8')).toMatch(/<!-- suite suite -->\n\| Instances/);

  const better = JSON.parse(readFileSync(join(folder, 'out/benchmark.json'), 'utf8'));
  better.rows[2].objective = 4;
  write('better.json', JSON.stringify(better));
  const again = await lotfan('bench', 'suite.json', '--root', '.', '--baseline', 'better.json');
  expect(again.stderr).toMatch(/regression: pick\.lp, monolithic, seed 1: the objective went from 4 to 3/);
  expect([again.code, jobCount()]).toEqual([1, 2]);
}, 120_000);

test('with --api, files are uploaded and the jobs run there', async () => {
  const runtime = inlineRuntime();
  const app = createApi({ ...runtime.services, links: { upload: async (key) => `/upload?key=${key}` } });
  app.put('/upload', async ({ req }) => {
    await runtime.services.store.put(req.query('key'), new Uint8Array(await req.arrayBuffer()));
    return new Response();
  });
  const port = await new Promise((listening) => {
    const server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 }, (address) => listening(address.port));
    onTestFinished(() => runtime.close().then(() => void server.close()));
  });
  const { stdout } = await lotfan('bench', 'suite.json', '--root', '.', '--json', '--api', `http://127.0.0.1:${port}`);
  expect(JSON.parse(stdout)).toMatchObject({ state: 'finished', counts: { done: 2, failed: 1 } });
  expect((await runtime.jobs.list()).jobs.map(({ name }) => name).sort()).toEqual(['lines.txt', 'pick.lp']);
}, 120_000);

test("the repository's suites are well formed, and say what they need", async () => {
  const { code, stderr } = await lotfan('bench', join(process.cwd(), 'benchmarks'), '--dry-run');
  const lines = stderr.trim().split('\n');
  expect(lines).toHaveLength(readdirSync('benchmarks').filter((name) => name.endsWith('.json')).length);
  for (const line of lines) expect(line).toMatch(/give that folder with --root|to run, /);
  expect(code).toBe(2);
}, 60_000);
