import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { commandIn, scratchFolder } from '../support/command.ts';

const folder = scratchFolder();
const lotfan = commandIn(folder);
const tiny = resolve('test/fixtures/two-lines.txt');
const example = resolve('examples/parallel-lines.json');
const patiently = { timeout: 40_000, interval: 100 };
const stored = (path) => JSON.parse(readFileSync(join(folder, 'home', path), 'utf8'));

it('solves, prints one JSON object, and checks its own result', async () => {
  const { code, stdout, stderr } = await lotfan('solve', tiny, '--json', '--out', 'out');
  const result = JSON.parse(stdout);
  expect(code).toBe(0);
  expect(stderr).toMatch(/time +method +plan cost +bound +gap/);
  expect(result).toMatchObject({ formatVersion: 1, kind: 'parallel-lines', method: 'auto', status: 'optimal' });
  expect(Object.keys(result.stats)).toEqual(
    expect.arrayContaining(['rounds', 'tasks', 'queuedTasks', 'columns', 'cuts']),
  );
  expect(JSON.parse(readFileSync(join(folder, 'out/result.json'), 'utf8'))).toEqual(result);
  expect((await lotfan('check', tiny, 'out/result.json')).code).toBe(0);

  result.plan.lots[0].quantity = 400;
  writeFileSync(join(folder, 'edited.json'), JSON.stringify(result));
  expect(await lotfan('check', tiny, 'edited.json')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('hours used'),
  });

  expect((await lotfan('jobs', 'list')).stdout).toContain(result.job);
  expect((await lotfan('jobs', 'delete', result.job)).code).toBe(0);
  expect((await lotfan('jobs', 'status', result.job)).code).toBe(2);
});

it('generates, exports, validates and lists kinds', async () => {
  await lotfan('generate', 'parallel-lines', '--size', 'tiny', '--seed', 2, '--out', 'made.json');
  expect((await lotfan('validate', 'made.json')).stdout).toContain('valid parallel-lines instance');
  await lotfan('export', 'made.json', '--out', 'made.mps');
  expect(readFileSync(join(folder, 'made.mps'), 'utf8')).toMatch(/ROWS.*COLUMNS.*ENDATA/s);
  expect(JSON.parse((await lotfan('kinds', '--json')).stdout)).toContainEqual(
    expect.objectContaining({ name: 'parallel-lines', methods: expect.arrayContaining(['auto', 'search']) }),
  );
});

it('exits with 3 when there is no plan', async () => {
  writeFileSync(join(folder, 'no-hours.txt'), readFileSync(tiny, 'utf8').replace('40 30', '1 30'));
  const { code, stdout } = await lotfan('solve', 'no-hours.txt', '--json');
  expect([code, JSON.parse(stdout).status]).toEqual([3, 'infeasible']);
});

it.each([
  [['solve', 'absent.txt'], 'absent.txt: there is no such file'],
  [['solve', tiny, '--kind', 'knitting'], 'unknown kind "knitting"'],
  [['solve', tiny, '--method', 'magic'], 'method "magic"; choose from: auto'],
  [['solve', tiny, '--time-limit', 'soon'], 'Expected a number'],
  [['solve', tiny, '--workers', '0'], 'option workers'],
  [['solve', tiny, '--method', 'search', '--set', 'colour=red'], 'setting "colour"'],
  [['solve', tiny, '--method', 'relax-and-fix', '--set', 'order=S12'], 'unknown order "S12"'],
  [['solve', tiny, '--quickly'], "unknown option '--quickly'"],
])('refuses bad input with exit code 2 and no stack trace (%#)', async (words, message) => {
  const { code, stdout, stderr } = await lotfan(...words);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

describe('a long solve', () => {
  async function startAndFindPlan() {
    const running = lotfan('solve', example, '--method', 'search', '--time-limit', 50, '--workers', 1, '--json');
    await vi.waitFor(() => expect(running.output.stderr).toMatch(/ s {2}search/), patiently);
    return { running, job: /job (\S+)/.exec(running.output.stderr)[1] };
  }

  it('returns its best plan on Ctrl-C', async () => {
    const { running } = await startAndFindPlan();
    running.child.kill('SIGINT');
    const { code, stdout } = await running;
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      status: 'feasible',
      stopReason: 'cancelled',
      plan: { lots: expect.any(Array) },
    });
  });

  it('goes on from its checkpoint after kill -9', async () => {
    const { running, job } = await startAndFindPlan();
    await vi.waitFor(() => stored(`jobs/${job}/checkpoint.json`), patiently);
    running.child.kill('SIGKILL');
    await running;
    const before = JSON.parse((await lotfan('jobs', 'status', job, '--json')).stdout);
    expect(before.state).toBe('running');

    const { code, stdout } = await lotfan('jobs', 'resume', job, '--time-limit', 1, '--json');
    const result = JSON.parse(stdout);
    expect(code).toBe(0);
    expect(result.objective).toBeLessThanOrEqual(before.objective);
    expect(result.seconds).toBeGreaterThan(before.seconds);
    expect(JSON.parse((await lotfan('jobs', 'status', job, '--json')).stdout).state).toBe('finished');
  });
});

it('is a library too', async () => {
  vi.stubEnv('LOTFAN_HOME', join(folder, 'home'));
  const { solve, readInstanceFile, InputError } = await import('../../dist/index.js');
  const objectives = [];
  const result = await solve(await readInstanceFile(tiny), {
    method: 'monolithic',
    workers: 1,
    onProgress: ({ objective }) => objectives.push(objective),
  });
  expect([result.status, objectives.at(-1)]).toEqual(['optimal', result.objective]);
  await expect(solve({ kind: 'parallel-lines' })).rejects.toBeInstanceOf(InputError);
});
