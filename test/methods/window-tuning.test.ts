import { describe, expect, it } from 'vitest';
import { mip } from '../../shared/kinds/models/mip/kind.ts';
import { joinQuickest } from '../../shared/methods/windows/tuning.ts';
import { generateInstance } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

const relaxAndFix = (instance, settings, options = {}) =>
  solveInline(instance, { method: 'relax-and-fix', settings, workers: 1, ...options });

it('slides over the knapsack of Smidt (2020), two integers at a time, to 90', async () => {
  const items = [
    [10, 5],
    [40, 4],
    [30, 6],
    [50, 3],
  ];
  const knapsack = {
    kind: 'mip',
    sense: 'maximise',
    variables: items.map(([cost], item) => ({ variable: `x${item + 1}`, type: 'binary', cost })),
    constraints: [{ constraint: 'weight', upper: 10 }],
    coefficients: items.map(([, coefficient], item) => ({
      constraint: 'weight',
      variable: `x${item + 1}`,
      coefficient,
    })),
  };
  const { objective, bound, stats } = await relaxAndFix(knapsack, { order: 'column', size: 1, ahead: 1 });
  expect([objective, stats.rounds]).toEqual([90, 4]);
  expectClose(bound, 105);
});

it('joins the quickest neighbours, each window once', () => {
  expect(joinQuickest([[1], [2], [3], [4], [5]], [9, 1, 1, 1, 2], 0.4)).toEqual([[1], [2, 3], [4, 5]]);
});

describe('on a routing model whose windows run into a dead end', () => {
  const routing = generateInstance(mip, 'small', 1, 'routing');
  const settings = { order: 'cost', size: 4 };

  it.each([
    ['back-up', 'backtracks'],
    ['penalty', 'penalisedChains'],
    ['adjusted', 'rounds'],
  ])('%s ends with a plan that keeps every row', async (repair, figure) => {
    const { plan, stats } = await relaxAndFix(routing, { ...settings, repair });
    expect(plan).not.toBeNull();
    expect(stats[figure]).toBeGreaterThan(0);
  });

  it('growing windows end at the proven optimum', async () => {
    const tiny = generateInstance(mip, 'tiny', 2, 'routing');
    const { status, objective } = await relaxAndFix(
      tiny,
      { order: 'cost', size: 1, tune: 'sizes', join: 0.4 },
      { workers: 2 },
    );
    expect(status).toBe('optimal');
    expectClose(objective, (await solveInline(tiny, { method: 'monolithic' })).objective, 1e-4);
  });

  it.each(['back-up', 'penalty', 'adjusted'])(
    'the order search with %s tries several orders and keeps the best',
    async (repair) => {
      const own = { order: 'random', size: 8, repair };
      const { objective, stats } = await relaxAndFix(routing, { ...own, tune: 'order' }, { maxTasks: 60 });
      expect(stats.orders).toBeGreaterThan(1);
      expect(objective).toBeLessThanOrEqual((await relaxAndFix(routing, own)).objective + 1e-6);
    },
  );
});
