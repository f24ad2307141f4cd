import { describe, expect, it } from 'vitest';
import { generateInstance, kindNamed, readInstance } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

/** Rows named `a…` and `b…` are the two blocks. */
async function solveLp(text, settings = {}) {
  const instance = await readInstance({ name: 'case.lp', bytes: Buffer.from(`${text.replaceAll(';', '\n')}\nEnd\n`) });
  const own = instance.constraints.filter(({ constraint }) => /^[ab]/.test(constraint));
  const blocks = own.map(({ constraint }) => ({ constraint, block: constraint[0] }));
  return solveInline({ ...instance, blocks }, { method: 'dantzig-wolfe', gap: 1e-7, settings });
}

describe('dantzig-wolfe on models that can be checked by hand', () => {
  it.each([
    ['maximisation with a constant', 'Max;3 x + 2 y + 10;st;a: 2 x <= 5;b: 2 y <= 7;link: x + y <= 4;General;x y', 20],
    ['an equation', 'Min;x + 3 y;st;a: 2 x <= 5;b: y <= 9;link: x + y = 4;General;x y', 8],
    [
      'free and negative variables',
      'Min;x + 2 y;st;a: x <= 4;b: 2 y >= -7;link: x + y >= -5;Bounds;x free;-9 <= y <= 0;General;y',
      -8,
    ],
    ['an unbounded block', 'Max;2 x + y;st;a: x - z <= 1;b: y <= 3;link: 2 z + y <= 8;General;x y z', 10],
    ["the master's own integer", 'Min;5 m - x - y;st;a: x <= 4;b: y <= 4;link: x + y - 6 m <= 1;General;m', -2],
    ['a variable in two blocks', 'Min;3 s + 2 x + 2 y;st;a: x + 2 s >= 3;b: y + 2 s >= 1;General;s', 5],
    ['a pure LP', 'Max;3 x + 2 y;st;a: 2 x <= 5;b: 2 y <= 7;link: x + y <= 4', 10.5],
    ['duals far from any cost', 'Min;x + y;st;a: 2 x >= 1;b: y <= 0;link: 0.00001 x + y >= 0.000004;General;x', 1],
  ])('solves %s', async (_, text, optimum) => {
    const { status, objective } = await solveLp(text);
    expect(status).toBe('optimal');
    expectClose(objective, optimum);
  });

  it.each([
    ['a block without solutions', 'Min;x + y;st;a: 2 x = 1;b: y <= 1;link: x + y >= 0;General;x y', 'infeasible'],
    [
      'a master that only the LP satisfies',
      'Min;x + y;st;a: 2 x <= 3;b: 2 y <= 3;link: x + y >= 3;General;x y',
      'infeasible',
    ],
    ['a ray that the master lets through', 'Max;x;st;a: x - z <= 1;b: y <= 3;link: y + z >= 1', 'unbounded'],
  ])('recognises %s', async (_, text, status) => {
    expect((await solveLp(text)).status).toBe(status);
  });

  it("stops at the bound of the blocks' hulls, which beats the LP's 11.5", async () => {
    const text = 'Max;3 x + 2 y;st;a: 2 x <= 5;b: 2 y <= 7;link: 2 x + 2 y <= 9;General;x y';
    expectClose((await solveLp(text, { stop: 'bound' })).details.rootBound, 11);
  });
});

describe('dantzig-wolfe as a job', () => {
  const instance = generateInstance(kindNamed('cutting-stock'), 'small', 3);
  const options = { method: 'dantzig-wolfe' };

  it('finds the same optimum when every round goes through the queue', async () => {
    const inPlace = await solveInline(instance, options);
    const sent = await solveInline(instance, { ...options, fanOut: 'always' });
    expect([sent.status, sent.objective]).toEqual(['optimal', inPlace.objective]);
    expect(sent.stats.queuedTasks).toBe(sent.stats.tasks);
  });

  it('resumes with its columns when shifts end in the middle of a round, and keeps its bound honest', async () => {
    const larger = generateInstance(kindNamed('cutting-stock'), 'large', 1);
    const settings = { stop: 'bound' };
    const whole = await solveInline(larger, { ...options, settings });
    const timing = { shift: 0.25, checkpoint: 0.02 };
    const resumed = await solveInline(larger, { ...options, settings, timeLimit: 40, fanOut: 'always' }, { timing });
    expect(resumed.stats.resumedColumns).toBeGreaterThan(0);
    expect(resumed.bound).toBe(whole.bound);
  });
});
