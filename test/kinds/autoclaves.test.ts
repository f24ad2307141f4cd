import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, generateInstance, kindNamed, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

/** A wing takes a rib, cured in one period, and a skin, cured in one or two. Two wings are due. */
function wingShop(seed) {
  const random = new Random(seed);
  const cures = { rib: 'low', skin: random.pick(['low', 'high']) };
  return checkInstance({
    kind: 'autoclaves',
    periods: 4,
    autoclaves: [{ autoclave: 'oven', length: random.pick([2, 3, 4.5]) }],
    configurations: [
      { configuration: 'low', duration: 1 },
      { configuration: 'high', duration: 2 },
    ],
    runCosts: ['low', 'high'].map((configuration) => ({
      autoclave: 'oven',
      configuration,
      cost: random.pick([0, 5, 20]),
    })),
    parts: Object.entries(cures).map(([part, configuration]) => ({
      part,
      configuration,
      length: random.pick([1, 1.5, 2]),
      holdingCost: random.pick([0, 1, 4]),
    })),
    products: [{ product: 'wing', holdingCost: random.pick([0, 3]), backlogCost: random.pick([4, 30]) }],
    bills: Object.keys(cures).map((part) => ({ product: 'wing', part, quantity: 1 })),
    demand: [random.integer(1, 3), 4].map((period) => ({ product: 'wing', period, quantity: 1 })),
  });
}

/** The evaluator's least cost over up to two of each part in each of three loads, and any dates for two wings. */
function enumerate(instance) {
  const { evaluate } = problemOf(instance);
  let best = Infinity;
  for (const code of range(3 ** 6)) {
    const loads = range(6).map((place) => ({
      autoclave: 'oven',
      period: 1 + (place >> 1),
      part: ['rib', 'skin'][place & 1],
      quantity: Math.floor(code / 3 ** place) % 3,
    }));
    if (evaluate({ loads, lots: [] }).violations.length > 0) continue;
    for (const dates of [[], [2], [3], [4], [2, 2], [2, 3], [2, 4], [3, 3], [3, 4], [4, 4]]) {
      const { objective, violations } = evaluate({
        loads,
        lots: dates.map((period) => ({ period, product: 'wing', quantity: 1 })),
      });
      if (violations.length === 0) best = Math.min(best, objective);
    }
  }
  return best;
}

it('every formulation, and branch-and-price on the two-level program, agrees with enumeration', async () => {
  const runs = [
    { method: 'dantzig-wolfe' },
    ...['tight', 'sim', 'oim'].map((formulation) => ({ method: 'monolithic', settings: { formulation } })),
  ];
  const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
    const instance = wingShop(seed);
    const optimum = enumerate(instance);
    for (const options of runs) {
      const { status, objective } = await solveInline(instance, options);
      expect(status).toBe('optimal');
      expectClose(objective, optimum, 1e-4);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

it('searches through plans that keep the rules, never underrates them, and loses nothing on taking one up', () => {
  const shops = [...range(20).map(wingShop), generateInstance(kindNamed('autoclaves'), 'medium', 1)];
  for (const shop of shops) {
    const [{ landscape, evaluate }, random] = [problemOf(shop), new Random(1)];
    let walker = landscape.enter(undefined, random, 0);
    for (const _ of range(10)) {
      for (const _ of range(100)) walker.step(random, walker.cost + 100);
      const { objective, violations } = evaluate(walker.plan());
      expect(violations).toEqual([]);
      expect(walker.cost).toBeGreaterThan(objective - 1e-6);
      walker = landscape.enter(walker.plan(), random, 0);
      expect(walker.cost).toBeLessThan(objective + 1e-6);
    }
  }
});

it('names a part that fits no autoclave, and the rules that a plan breaks', () => {
  const base = wingShop(1);
  const parts = [
    ['rib', 'low'],
    ['skin', 'high'],
  ].map(([part, configuration]) => ({ part, configuration, length: 1, holdingCost: 0 }));
  expect(() => checkInstance({ ...base, parts: parts.map((part) => ({ ...part, length: 9 })) })).toThrow(
    /is long enough for "rib"/,
  );
  const loads = [
    [1, 'skin', 5],
    [1, 'rib', 1],
    [2, 'rib', 1],
  ].map(([period, part, quantity]) => ({ autoclave: 'oven', period, part, quantity }));
  expect(
    checkPlan({ ...base, parts }, { loads, lots: [{ period: 2, product: 'wing', quantity: 1 }] }).violations,
  ).toEqual([
    'oven, period 1: the parts need different cures',
    'oven, period 1: the trays do not fit',
    'oven, period 2: it is still busy',
    'period 2: 1 too few of rib are cured',
    'period 2: 1 too few of skin are cured',
  ]);
});

it('keeps a valid bound when it starts from the columns of a first plan', async () => {
  const shop = generateInstance(kindNamed('autoclaves'), 'tiny', 2);
  const root = (settings) =>
    solveInline(shop, { method: 'dantzig-wolfe', gap: 0, settings: { stop: 'root', ...settings } });
  const [plain, started] = [await root({}), await root({ startGap: 0.9 })];
  expect(started.plan).not.toBeNull();
  expect(started.bound).toBeGreaterThanOrEqual(plain.details.rootBound - 1e-6);
  expect(started.bound).toBeLessThanOrEqual(plain.objective + 1e-6);
});
