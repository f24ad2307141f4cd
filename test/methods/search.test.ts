import { beforeAll, expect, it } from 'vitest';
import { parallelLines } from '../../shared/kinds/lot-sizing/parallel-lines/kind.ts';
import { anneal } from '../../shared/methods/search/anneal.ts';
import { mergeWindows } from '../../shared/methods/search/merge.ts';
import { Population } from '../../shared/methods/search/population.ts';
import { periodsIn, tiling } from '../../shared/methods/search/windowed-walker.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, generateInstance, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

const { warehouseCapacity: _, ...roomy } = generateInstance(parallelLines, 'medium', 1);

function workerFor(problem) {
  const cache = new Map();
  return {
    problem,
    secondsLeft: () => 60,
    offer: (plan) => problem.evaluate(plan).objective,
    cached: (key, make) => cache.get(key) ?? cache.set(key, make()).get(key),
  };
}

function descended(problem, plan, window, seed) {
  const random = new Random(seed);
  const walker = problem.landscape.enter(plan, random);
  walker.confineTo(window);
  for (const _ of range(1500)) walker.step(random, walker.cost);
  return { plan: walker.plan(), cost: walker.cost };
}

it('gives each period to exactly one window', () => {
  const random = new Random(1);
  for (const count of [1, 2, 3, 7]) {
    const masks = tiling(count, random).map((window) => periodsIn(window, 23));
    expect(range(23).map((period) => masks.filter((mask) => mask[period]).length)).toEqual(range(23).fill(1));
  }
});

it('builds one walker for all the tasks of a worker, whichever plans they start from', () => {
  const problem = problemOf(roomy);
  const other = descended(problem, undefined, { start: 0, length: 1 }, 1);
  const { enter } = problem.landscape;
  let entered = 0;
  problem.landscape.enter = (...given) => ++entered && enter(...given);
  const worker = workerFor(problem);
  const cooling = { temperatures: { first: 50, last: 50 }, costToBeat: Infinity, seed: 1 };
  const { end } = anneal.run({ ...cooling, seconds: 0.01 }, worker);
  for (const from of [other, end])
    expectClose(anneal.run({ ...cooling, from: from.plan, seconds: 0 }, worker).end.cost, from.cost);
  expect(entered).toBe(1);
});

it('merges the gains of windows that were searched apart', () => {
  const problem = problemOf(roomy);
  const windows = [0, 0.5].map((start) => ({ start, length: 0.5 }));
  const start = problem.landscape.enter(undefined, new Random(1)).plan();
  const [early, late] = windows.map((window) => descended(problem, start, window, 2));
  const parts = [{ plan: late.plan, window: windows[1], allowance: 0 }];
  const merged = mergeWindows.run({ into: early.plan, parts, seed: 1 }, workerFor(problem));
  expect(merged.cost).toBeLessThan(Math.min(early.cost, late.cost));
  expect(problem.evaluate(merged.plan).violations).toEqual([]);
  expectClose(problem.evaluate(merged.plan).objective, merged.cost);
});

it('puts the workers on windows of a long plan', async () => {
  const demand = range(12).flatMap((copy) => roomy.demand.map((row) => ({ ...row, period: row.period + 16 * copy })));
  const rates = roomy.rates.map((row) => ({ ...row, minimumLot: 0 }));
  const long = checkInstance({ ...roomy, periods: 192, demand, rates });
  const { stats } = await solveInline(long, { method: 'search', workers: 2, timeLimit: 15, maxTasks: 7 });
  expect(stats.merges).toBeGreaterThan(0);
});

it('runs one chain on while two share a worker, and keeps it from the cold plan that the other left', () => {
  const [population, random] = [new Population([]), new Random(1)];
  population.record(1, { plan: {}, cost: 1 });
  const meetings = range(8).map((task) => {
    population.record(task % 2, { plan: {}, cost: 100 + task });
    const { own, rival } = population.pair(1 - (task % 2), 2, random);
    return [own.cost, rival?.cost];
  });
  expect(meetings.slice(3, 5)).toEqual([
    [103, 1],
    [104, undefined],
  ]);
});
