import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, it, vi } from 'vitest';
import { ModelBuilder } from '../../shared/model/builder.ts';
import { highs, loadHighs } from '../../shared/model/highs.ts';
import { Solver } from '../../shared/model/solver.ts';
import { range } from '../../shared/support/arrays.ts';
import { limits } from '../../shared/support/limits.ts';
import { checkInstance, generateInstance, kindNamed } from '../support/instances.ts';
import { inlineRuntime, solveInline } from '../support/solve.ts';

const folder = mkdtempSync(join(tmpdir(), 'lotfan-limits-'));
afterAll(() => rmSync(folder, { recursive: true }));

const lots = JSON.parse(readFileSync('examples/capacitated-lots.json', 'utf8'));
const manyProducts = [...lots.products, ...range(2000).map((name) => ({ ...lots.products[0], product: `${name}` }))];

it.each([
  ['periods.json', () => JSON.stringify({ ...lots, periods: 1e9 }), /periods: expected at most 10000/],
  [
    'cells.json',
    () => JSON.stringify({ ...lots, periods: 10_000, products: manyProducts }),
    /table products: .* products by 10,000 periods make more than 10,000,000 cells/,
  ],
  ['nested.json', () => `{"kind":\n${'['.repeat(5e6)}`, /line 2: nested more than 32 deep/],
  ['rows.json.gz', () => gzipSync(`{"products":[${'{},'.repeat(1.1e7)}{}]}`), /more than 10,000,000 rows/],
  ['faults.json', () => JSON.stringify({ ...lots, products: range(5e5).map(() => ({})) }), /row 1, product: /],
  ['huge.mps', () => '', /larger than 500 MB/],
])('refuses %s within 128 MB of heap', (name, content, message) => {
  const path = join(folder, name);
  writeFileSync(path, content());
  if (name === 'huge.mps') truncateSync(path, limits.fileBytes + 1);
  const words = ['--max-old-space-size=128', 'dist/lotfan.js', 'validate', path];
  const { status, stderr } = spawnSync(process.execPath, words, { encoding: 'utf8' });
  expect(stderr).toMatch(message);
  expect([status, stderr.includes(name)]).toEqual([2, true]);
});

it('takes no bracket in a name for nesting, and any depth of a value for a wrong type', () => {
  const name = `"\\${'['.repeat(99)}`;
  const path = join(folder, 'names.json');
  writeFileSync(
    path,
    JSON.stringify({ ...lots, products: [...lots.products, { ...lots.products[0], product: name }] }),
  );
  expect(spawnSync(process.execPath, ['dist/lotfan.js', 'validate', path]).status).toBe(0);
  const hours = range(1e5).reduce((inner) => [inner], []);
  expect(() => checkInstance({ ...lots, hours })).toThrow(/hours: expected a number.*, found a list/);
});

it('refuses a plant that no model could hold before the work, and takes a large sparse one', async () => {
  const runtime = inlineRuntime();
  const wide = checkInstance({ ...lots, periods: 10_000, products: manyProducts.slice(0, 1000) });
  await expect(runtime.jobs.submit(wide, {})).rejects.toThrow(/1,000 products by 10,000 periods need a model/);
  await runtime.close();

  const rates = range(1000).map((index) => ({ machine: `m${index % 50}`, product: `p${index}`, hoursPerUnit: 1 }));
  const sparse = checkInstance({
    ...{ kind: 'parallel-lines', periods: 4, lotsPerPeriod: 5, rates, demand: [] },
    products: rates.map(({ product }) => ({ product, holdingCost: 1, backlogCost: 9 })),
    machines: range(50).map((index) => ({ machine: `m${index}`, hours: 100 })),
    changeovers: rates.flatMap(({ machine, product: from }) =>
      rates
        .filter((other) => other.machine === machine && other.product !== from)
        .map(({ product: to }) => ({ machine, from, to, hours: 1, cost: 1 })),
    ),
  });
  expect(sparse.changeovers).toHaveLength(19_000);
});

it.runIf(process.platform === 'linux').each([
  [6_000_000, /status +optimal/],
  [1_200_000, /ran out of address space, which ulimit -v holds to 1.1 GB/],
])('solves under ulimit -v %i, or names the cause', (kilobytes, said) => {
  const script = `ulimit -v ${kilobytes}; exec "$0" dist/lotfan.js solve test/fixtures/cloud/crews.mps --workers 1 2>&1`;
  const env = { ...process.env, LOTFAN_HOME: folder };
  expect(spawnSync('sh', ['-c', script, process.execPath], { encoding: 'utf8', env }).stdout).toMatch(said);
});

it('stops building a model that HiGHS could not hold', () => {
  const [builder, column] = [new ModelBuilder(), {}];
  for (let count = 0; count < limits.modelLines; count++) builder.continuous(column);
  expect(() => builder.continuous()).toThrow(/more than 5,000,000 columns/);
});

it('ends with the best plan and the cause when HiGHS runs out of memory, and solves the next job', async () => {
  const instance = generateInstance(kindNamed('parallel-lines'), 'tiny', 1);
  await loadHighs();
  const solve = Solver.prototype.solve;
  // Once the first plan is out, the heap is taken for good, and the next allocation of HiGHS fails.
  const spy = vi.spyOn(Solver.prototype, 'solve').mockImplementation(function (limits) {
    const onIncumbent = (values) => {
      limits.onIncumbent?.(values);
      for (let bytes = 2 ** 30; bytes >= 8; ) if (!highs()._malloc(bytes)) bytes /= 2;
    };
    return solve.call(this, { ...limits, onIncumbent });
  });
  const runtime = inlineRuntime();
  const { id } = await runtime.jobs.submit(instance, { method: 'monolithic' });
  const result = await runtime.follow(id).finally(() => runtime.close());
  spy.mockRestore();
  expect(result).toMatchObject({ status: 'feasible', stopReason: 'failed' });
  expect(result.notes.join()).toMatch(/does not fit in its 2 GiB/);
  expect((await solveInline(instance, { method: 'monolithic' })).status).toBe('optimal');
});
