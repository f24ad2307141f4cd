import { expect, it } from 'vitest';
import { parallelLines } from '../../shared/kinds/lot-sizing/parallel-lines/kind.ts';
import { adapt } from '../../shared/methods/windows/adaptive-search.ts';
import { packGroups } from '../../shared/methods/windows/ordering.ts';
import { range, splitEvenly } from '../../shared/support/arrays.ts';
import { generateInstance } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

/**
 * While the second machine is relaxed it can make half a lot of each product, so the first takes up the urgent A.
 * But then a whole lot of either overfills the warehouse.
 */
const trap = {
  kind: 'parallel-lines',
  periods: 1,
  lotsPerPeriod: 1,
  warehouseCapacity: 3,
  products: [
    { product: 'A', holdingCost: 1, backlogCost: 50 },
    { product: 'B', holdingCost: 1, backlogCost: 1 },
  ],
  machines: ['First', 'Second'].map((machine) => ({ machine, hours: 10 })),
  rates: [
    { machine: 'First', product: 'A', hoursPerUnit: 1, minimumLot: 10 },
    { machine: 'First', product: 'B', hoursPerUnit: 1, minimumLot: 1 },
    { machine: 'Second', product: 'A', hoursPerUnit: 1, minimumLot: 10 },
    { machine: 'Second', product: 'B', hoursPerUnit: 1, minimumLot: 10 },
  ],
  changeovers: ['First', 'Second'].flatMap((machine) =>
    ['AB', 'BA'].map(([from, to]) => ({ machine, from, to, hours: 0, cost: 1 })),
  ),
  demand: [
    { product: 'A', period: 1, quantity: 15 },
    { product: 'B', period: 1, quantity: 5 },
  ],
};

it('cuts windows as the paper does, the longer ones first', () => {
  expect(splitEvenly(range(7), 3)).toEqual([
    [0, 1, 2],
    [3, 4],
    [5, 6],
  ]);
});

it('sizes windows from whole groups, and splits only a group far too large', () => {
  const sizes = (groups) => packGroups(groups.map(range), 10).map(({ length }) => length);
  expect(sizes([4, 4, 4, 25, 50])).toEqual([12, 25, 25, 25]);
});

it('backs up when a window is infeasible', async () => {
  const result = await solveInline(trap, {
    method: 'relax-and-fix',
    settings: { formulation: 'paper', order: 'machine', windows: 2 },
  });
  expectClose(result.objective, 5 * 50);
  expect(result.stats.backtracks).toBe(1);
});

it.each(['relax-and-fix', 'fix-and-optimize', 'auto'])('%s proves an infeasible plant infeasible', async (method) => {
  expect(await solveInline({ ...trap, demand: [] }, { method })).toMatchObject({
    status: 'infeasible',
    objective: null,
    plan: null,
  });
});

it('races several orders, with overlap', async () => {
  const tiny = generateInstance(parallelLines, 'tiny', 1);
  const settings = { order: 'period,machine-backwards', windows: 3, overlap: 0.5, formulation: 'flow' };
  const { plan, stats } = await solveInline(tiny, { method: 'relax-and-fix', settings });
  expect(plan).not.toBeNull();
  expect(stats.rounds).toBeGreaterThan(3);
});

it('fix-and-optimize grows its neighbourhoods until it has proven the optimum', async () => {
  const tiny = generateInstance(parallelLines, 'tiny', 4);
  const optimum = await solveInline(tiny, { method: 'monolithic' });
  const result = await solveInline(tiny, { method: 'fix-and-optimize', timeLimit: 50 });
  expect(result.status).toBe('optimal');
  expectClose(result.objective, optimum.objective, 2e-4);
});

it('grows an easy neighbourhood and shrinks a hard one', () => {
  const [easy, hard] = range(2).map(() => ({ tags: [], share: 0.1, success: 0.5 }));
  adapt(easy, true, 0.1, true);
  adapt(hard, false, 1, false);
  expect([easy.share > 0.1, easy.success > 0.5, hard.share < 0.1, hard.success < 0.5]).toEqual([
    true,
    true,
    true,
    true,
  ]);
});
