import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { catalogueWith } from '../../cli/catalogue.ts';
import { check, ModelBuilder, solve, terms } from '../../dist/index.js';
import { commandIn, scratchFolder } from '../support/command.ts';

const folder = scratchFolder();
const lotfan = commandIn(folder);
const [roster, ward] = ['kind.ts', 'instance.json'].map((name) => resolve('examples/plugin', name));
const withRoster = (...words) => lotfan(...words, '--plugin', roster);

it("proves the tutorial's instance from a workbook, with its own pricer on the workers", async () => {
  await withRoster('template', 'roster', '--out', 'ward.xlsx');
  const flags = ['--method', 'dantzig-wolfe', '--fan-out', 'always', '--json', '--out', 'out'];
  const result = JSON.parse((await withRoster('solve', 'ward.xlsx', ...flags)).stdout);
  expect(result).toMatchObject({ kind: 'roster', status: 'optimal' });
  expect(result.stats.queuedTasks).toBeGreaterThan(0);
  expect(readFileSync(join(folder, 'out/report.html'), 'utf8')).toContain('Amara');
  const checked = await check(JSON.parse(readFileSync(ward, 'utf8')), result.plan, { plugins: [roster] });
  expect(checked).toMatchObject({ objective: result.objective, violations: [] });
  expect((await lotfan('solve', ward)).stderr).toMatch(/"roster".*needs its plugin/);
});

it("the tutorial's pricer finds what enumeration does", async () => {
  const kind = await (await catalogueWith([roster])).named('roster');
  const days = [0, 1, 2, 3, 4, 5];
  const byDay = (values) => fc.array(values, { minLength: 6, maxLength: 6 });
  const rules = fc.record({ mostDays: fc.nat(6), longestStretch: fc.integer({ min: 1, max: 4 }) });
  const property = fc.property(rules, byDay(fc.integer({ min: -9, max: 9 })), byDay(fc.nat(5)), (own, costs, fixed) => {
    const problem = kind.problem(
      { periods: 6, agencyCost: 0, people: [{ person: 'A', wage: 1, ...own }], needs: [] },
      {},
    );
    const [lower, upper] = [fixed.map((mark) => Number(mark === 5)), fixed.map((mark) => Number(mark !== 4))];
    const totals = Array.from({ length: 64 }, (_, bits) => days.filter((day) => (bits >> day) & 1))
      .filter((set) => days.every((day) => (set.includes(day) ? upper[day] : !lower[day])))
      .filter(
        (set) =>
          problem.evaluate({ duties: set.map((day) => ({ person: 'A', period: day + 1 })) }).violations.length === 0,
      )
      .map((set) => set.reduce((all, day) => all + costs[day], 0));
    const [block] = problem.decompositions.blocks().blocks;
    expect(block.pricer().price({ costs, lower, upper }).bound).toBe(Math.min(...totals));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it('every hook of a kind gives a method that finds the optimum', async () => {
  vi.stubEnv('LOTFAN_HOME', join(folder, 'home'));
  const plugins = [resolve('test/fixtures/plugins/depots.js')];
  const instance = {
    kind: 'depots',
    depots: [0, 10, 20].map((place) => ({ depot: `at ${place}`, place, rent: 8 })),
    shops: [1, 2, 9, 19, 21].map((place) => ({ shop: `at ${place}`, place })),
  };
  for (const method of ['auto', 'dantzig-wolfe', 'benders', 'logic-benders', 'cut-and-branch', 'search']) {
    const { status, objective, notes } = await solve(instance, {
      plugins,
      method,
      workers: 1,
      timeLimit: method === 'search' ? 1 : 20,
    });
    // Two depots at the ends cost 16, and the shops travel 1 + 2 + 9 + 1 + 1. All three cost 24, and 6 of travel.
    expect({ method, status, objective, notes }).toMatchObject({
      status: method === 'search' ? 'feasible' : 'optimal',
      objective: 30,
    });
  }
});

it.each([
  ['export default 1 +', /bad\.ts, line 1/],
  ['export const nothing = 1;', /exports no kind/],
  ['throw new Error("no licence");', /failed while loading: no licence/],
])('refuses the plugin %s', async (text, message) => {
  writeFileSync(join(folder, 'bad.ts'), text);
  await expect(catalogueWith([join(folder, 'bad.ts')])).rejects.toThrow(message);
});

it('solves a model that was built in code, with its names and duals', async () => {
  vi.stubEnv('LOTFAN_HOME', join(folder, 'home'));
  const builder = new ModelBuilder();
  builder.sense = 'maximise';
  const [tea, coffee] = [builder.continuous({ name: 'tea', cost: 3 }), builder.continuous({ name: 'coffee', cost: 2 })];
  builder.atMost(terms([tea, coffee]), 4, {}, 'hours');
  const { objective, plan, details } = await solve(builder, { workers: 1, highs: { presolve: 'off' } });
  expect(objective).toBeCloseTo(12);
  expect(plan.values).toContainEqual({ variable: 'tea', value: 4 });
  expect(details.duals).toEqual([{ constraint: 'hours', dual: 3 }]);
  expect(details.reducedCosts).toContainEqual({ variable: 'coffee', reducedCost: -1 });
  await expect(solve(builder, { highs: { presolve: 'sideways' } })).rejects.toThrow(
    /HiGHS does not take presolve=sideways/,
  );
});
