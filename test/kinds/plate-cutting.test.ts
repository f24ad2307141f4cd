import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { plateCutting } from '../../shared/kinds/cutting/plate-cutting/kind.ts';
import { selectionWeight } from '../../shared/methods/windows/progressive-selection.ts';
import { ModelBuilder } from '../../shared/model/builder.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { relaxed } from '../../shared/model/model.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { demandRows } from '../../shared/planning/common-tables.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, generateInstance, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

it('gives the probabilities of Table 2 of Wu et al. (2017)', () => {
  const weights = [
    [2, 0],
    [1, 0.3],
    [1, 0.3],
    [0, 0.6],
    [2, 0.1],
    [0, 0.6],
    [2, 0.1],
    [0, 0.5],
  ].map((pair) => selectionWeight(...pair));
  expect(weights.map((weight) => (weight / sum(weights)).toFixed(3)).join(' ')).toBe(
    '0.317 0.052 0.052 0.009 0.276 0.009 0.276 0.010',
  );
});

it("orders the bounds as the paper's theorems do", async () => {
  const instance = generateInstance(plateCutting, 'tiny', 3);
  const [plain, tight] = ['plain', 'tight'].map(
    (name) => solveModel(relaxed(problemOf(instance).formulations[name]().model)).objective,
  );
  const rootBound = async (decomposition) =>
    (await solveInline(instance, { method: 'dantzig-wolfe', gap: 0, settings: { decomposition, stop: 'bound' } }))
      .details.rootBound;
  expect(plain).toBeLessThan(tight);
  for (const name of ['product', 'product-tight']) expectClose(await rootBound(name), tight, 1e-5);
  const byPeriod = (await rootBound('period')) * (1 + 1e-5);
  for (const weaker of [tight, await rootBound('period-plain')]) expect(byPeriod).toBeGreaterThan(weaker);
});

const names = ['desk', 'shelf'];

/** Each product is one part. A plate gives three tops, four boards, or two of each, so it pays to make both at once. */
function workshop(seed) {
  const random = new Random(seed);
  return checkInstance({
    kind: 'plate-cutting',
    periods: 2,
    hours: random.integer(7, 16),
    plateLength: 14,
    plateCost: random.pick([1, 12]),
    wholePlates: random.chance(0.5),
    products: names.map((product) => ({
      product,
      hoursPerUnit: 1,
      setupHours: random.pick([0, 2]),
      setupCost: random.pick([0, 6]),
      holdingCost: random.pick([0, 2]),
      unitCost: 3,
    })),
    demand: demandRows(
      names,
      names.map(() => range(2).map(() => random.integer(0, 5))),
    ),
    productPeriods: random.chance(0.5)
      ? names.map((product) => ({
          product,
          period: random.integer(1, 2),
          setupCost: random.below(9),
          setupHours: random.below(3),
          hoursPerUnit: random.pick([0.5, 2]),
          unitCost: random.below(6),
        }))
      : [],
    parts: [
      { part: 'top', length: 4 },
      { part: 'board', length: 3 },
    ],
    bills: [
      { product: 'desk', part: 'top', quantity: 1 },
      { product: 'shelf', part: 'board', quantity: 1 },
    ],
    patterns: [
      ['tops', 'top', 3],
      ['boards', 'board', 4],
      ['both', 'top', 2],
      ['both', 'board', 2],
    ].map(([pattern, part, count]) => ({ pattern, part, count })),
  });
}

/** Every set of setups, each with a model written from the rules. */
function enumerate({ hours, products, productPeriods, demand, plateCost, wholePlates }) {
  const costs = range(16).map((code) => {
    const builder = new ModelBuilder();
    const made = range(2).map((period) => {
      const setups = range(2).map((product) => (code >> (2 * period + product)) & 1);
      const rates = products.map(
        (usual) => productPeriods.find((row) => row.product === usual.product && row.period === period + 1) ?? usual,
      );
      builder.offset += sum(rates.map(({ setupCost }, product) => setupCost * setups[product]));
      const lots = setups.map((isSetUp, product) =>
        builder.continuous({ cost: rates[product].unitCost, upper: isSetUp ? Infinity : 0 }),
      );
      const [tops, boards, both] = range(3).map(() =>
        builder[wholePlates ? 'integer' : 'continuous']({ cost: plateCost }),
      );
      builder.atLeast(
        [
          [3, tops],
          [2, both],
          [-1, lots[0]],
        ],
        0,
      );
      builder.atLeast(
        [
          [4, boards],
          [2, both],
          [-1, lots[1]],
        ],
        0,
      );
      builder.atMost(
        lots.map((lot, product) => [rates[product].hoursPerUnit, lot]),
        hours - sum(rates.map(({ setupHours }, product) => setupHours * setups[product])),
      );
      return lots;
    });
    products.forEach(({ product, holdingCost }, position) => {
      for (const last of [1, 2]) {
        const due = sum(
          demand.filter((row) => row.product === product && row.period <= last).map(({ quantity }) => quantity),
        );
        builder.equal(
          [...made.slice(0, last).map((lots) => [1, lots[position]]), [-1, builder.continuous({ cost: holdingCost })]],
          due,
        );
      }
    });
    return solveModel(builder.build()).objective;
  });
  return Math.min(...costs);
}

it('agrees with enumeration, with whole and fractional plates', async () => {
  const runs = [
    { method: 'monolithic' },
    ...['product', 'period'].map((decomposition) => ({ method: 'dantzig-wolfe', settings: { decomposition } })),
  ];
  const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
    const instance = workshop(seed);
    const optimum = enumerate(instance);
    for (const options of runs) {
      const { status, objective } = await solveInline(instance, options);
      expect(status).toBe(optimum < Infinity ? 'optimal' : 'infeasible');
      if (optimum < Infinity) expectClose(objective, optimum, 1e-4);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

it('refuses a pattern that is too long, and a plan that cuts too little', () => {
  const shop = { ...workshop(1), wholePlates: true, demand: [] };
  expect(() => checkInstance({ ...shop, plateLength: 13 })).toThrow('"both" is 14 long, and a plate only 13');
  const plan = {
    lots: [{ period: 1, product: 'desk', quantity: 4 }],
    plates: [{ period: 1, pattern: 'both', plates: 1.5 }],
  };
  expect(checkPlan(shop, plan).violations).toEqual([
    'period 1: 1.5 plates of both are not a whole number',
    'period 1: 1 too few of top are cut',
  ]);
});

it('generates patterns that cut the demand from as few plates as any', () => {
  const given = generateInstance(plateCutting, 'small', 1);
  const oneLot = { ...given, periods: 1, hours: 1e9, demand: given.demand.filter(({ period }) => period === 1) };
  const generated = checkInstance({ ...oneLot, patterns: [] });
  const optimum = (instance) => solveModel(problemOf(instance).formulations.plain().model).objective;
  expect(generated.notes).toEqual([{ note: expect.stringMatching(/No patterns were given/) }]);
  expect(checkInstance(generated).patterns).toEqual(generated.patterns);
  expect(optimum(generated)).toBeLessThanOrEqual(optimum(checkInstance(oneLot)) + 1e-6);
});
