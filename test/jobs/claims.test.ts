import { afterEach, beforeAll, expect, it, vi } from 'vitest';
import { figuresOf, merge, nothingKnown, refutedSources, statusOf } from '../../shared/jobs/standing.ts';
import { readLp } from '../../shared/kinds/models/mip/formats/lp.ts';
import { monolithic } from '../../shared/methods/monolithic.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { Solver } from '../../shared/model/solver.ts';
import { checkInstance, generateInstance, kindNamed } from '../support/instances.ts';
import { expectClose, inlineRuntime, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);
afterEach(() => vi.restoreAllMocks());

const job = { options: { gap: 1e-4 } };
const plan = (cost) => ({ ...nothingKnown, best: { plan: {}, cost, breakdown: {} } });
const bound = (source, value) => ({ bound: value, bounds: { [source]: value } });
const fromLp = (text) => checkInstance(readLp(text).data, 'mip');
const knapsack = fromLp('max 3 a + 4 b + 5 c\nst\n 2 a + 3 b + 4 c <= 6\n 3 a + b + 2 c <= 5\nbin a b c\nend');

async function solveAnyhow(instance, options) {
  const runtime = inlineRuntime();
  const { id } = await runtime.jobs.submit(instance, { timeLimit: 10, ...options });
  return runtime.follow(id).finally(() => runtime.close());
}

it('keeps a sound bound when a higher one is refuted, in whatever order they come', () => {
  const news = [bound('sound', 90), bound('false', 150), plan(100)];
  for (const order of [news, news.toReversed(), [news[1], news[0], news[2]]]) {
    const standing = order.reduce(merge, nothingKnown);
    expect(refutedSources(standing)).toEqual(['false']);
    expect(statusOf(standing, 1e-4)).toBe('feasible');
    expect(figuresOf(standing, job)).toEqual({ objective: 100, bound: 90, gap: 0.1 });
  }
});

it('does not call a tiny objective optimal for being tiny', async () => {
  expect(statusOf(merge(plan(5e-5), bound('lp', 1e-5)), 1e-4)).toBe('feasible');
  const tiny = fromLp('max 3e-8 a + 4e-8 b + 5e-8 c\nst\n 2 a + 3 b + 4 c <= 6\n 3 a + b + 2 c <= 5\nbin a b c\nend');
  const { status, objective } = await solveInline(tiny);
  expect(status).toBe('optimal');
  expectClose(objective * 1e8, 8);
});

it.each([
  ['infeasible', (run) => run.prove(Infinity)],
  ['unbounded', (run) => run.proveUnbounded()],
])('does not take a method at its word that a model is %s', async (_, claim) => {
  vi.spyOn(monolithic, 'solve').mockImplementation(async (run) => claim(run));
  expect(await solveAnyhow(knapsack, { method: 'monolithic' })).toMatchObject({ status: 'optimal', objective: 8 });
});

it('gives the weaker status, and names the cell, when a second solve cannot confirm the first', async () => {
  const leaky = fromLp(
    'max x - 10 y\nst\n link: 1e-13 w + x - 9 y <= 0\n far: w - v = 3\nbounds\n w free\n v free\nbin y\nend',
  );
  const solve = Solver.prototype.solve;
  vi.spyOn(Solver.prototype, 'solve').mockImplementation(function (limits) {
    const isSecondRoute = this.current.mip_feasibility_tolerance !== undefined;
    return isSecondRoute ? { status: 'limit', objective: Infinity, bound: -Infinity } : solve.call(this, limits);
  });
  const result = await solveAnyhow(leaky, { method: 'monolithic' });
  expect(result).toMatchObject({ status: 'feasible', gap: null });
  expect(result.notes.join()).toMatch(/seems optimal, but a second solve did not confirm it: in constraint "link"/);
});

it('takes another route after an error of HiGHS', async () => {
  const run = Solver.prototype.run;
  const spy = vi.spyOn(Solver.prototype, 'run').mockImplementation(function (...parts) {
    return this.current.presolve === 'off' ? run.apply(this, parts) : undefined;
  });
  expect(await solveInline(knapsack, { method: 'monolithic' })).toMatchObject({ status: 'optimal', objective: 8 });
  expect(spy.mock.calls.length).toBeGreaterThan(2);
});

it('goes on without HiGHS where it fails by every route, and keeps the plan', async () => {
  vi.spyOn(Solver.prototype, 'run').mockReturnValue(undefined);
  const result = await solveAnyhow(generateInstance(kindNamed('parallel-lines'), 'tiny', 1), { timeLimit: 1 });
  expect(result).toMatchObject({ status: 'feasible', bound: null });
  expect(result.notes.join()).toMatch(/failed, and the rest went on.*HiGHS gave an error/);
});
