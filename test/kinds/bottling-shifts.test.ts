import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { bottlingShifts } from '../../shared/kinds/process-plants/bottling-shifts/kind.ts';
import { totalsModel } from '../../shared/kinds/process-plants/bottling-shifts/totals.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, generateInstance, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

/** Products are [demand, shortage cost, mould, syrup], and rates are by line and product, 0 where it cannot. */
const plantWith = (scalars, products, rates, hours = () => 2) =>
  checkInstance({
    kind: 'bottling-shifts',
    hoursPerPeriod: 8,
    moulds: [
      { mould: 'm0', available: 1 },
      { mould: 'm1', available: 2 },
    ],
    products: products.map(([demand, shortageCost, mould = 1, syrup = 0], product) => ({
      product: `p${product}`,
      demand,
      shortageCost,
      mould: `m${mould}`,
      syrup: `s${syrup}`,
    })),
    rates: rates.flatMap((own, line) =>
      own.flatMap((rate, product) => (rate > 0 ? [{ line: `l${line}`, product: `p${product}`, rate }] : [])),
    ),
    changeovers: products.flatMap((_, from) =>
      products.flatMap((_, to) => (from === to ? [] : [{ from: `p${from}`, to: `p${to}`, hours: hours() }])),
    ),
    ...scalars,
  });

const heuristics = [
  { method: 'day-blocks', settings: { days: 1 } },
  { method: 'partial-relaxation' },
  { method: 'partial-relaxation', settings: { keep: 'days' } },
];

function expectOptimum(instance, optimum) {
  for (const formulation of Object.values(problemOf(instance).formulations))
    expectClose(solveModel(formulation().model).objective, optimum, 1e-5);
}

it('pays for a whole period, even where the demand is too small to fill it', () => {
  expectOptimum(plantWith({ days: 1, crews: 1 }, [[1, 100]], [[10]]), 8);
});

it('makes a changeover overnight, and pays for its hours', () => {
  expectOptimum(
    plantWith(
      { days: 2, crews: 1 },
      [
        [80, 5],
        [80, 5],
      ],
      [[10, 10]],
    ),
    18,
  );
});

it('carries setups and demand from block to block, and counts the shortage once', async () => {
  // The second day loses 20 units to its changeover, and the third product is never made.
  const instance = plantWith(
    { days: 2, crews: 3 },
    [
      [240, 9],
      [240, 5],
      [10, 0.1],
    ],
    [[10, 10, 10]],
  );
  expectClose((await solveInline(instance, heuristics[0])).objective, 48 + 20 * 5 + 1);
});

it('lets a line idle whose only product is deleted, and still charges for that product', async () => {
  const instance = plantWith(
    { days: 1, crews: 3 },
    [
      [240, 9],
      [50, 0.01],
    ],
    [
      [10, 0],
      [0, 10],
    ],
  );
  for (const options of heuristics) expectClose((await solveInline(instance, options)).objective, 24.5);
});

it('bounds no worse by the partial relaxation than by the LP', async () => {
  const instance = generateInstance(bottlingShifts, 'tiny', 1);
  const boundAt = async (stop) =>
    (await solveInline(instance, { method: 'partial-relaxation', settings: { stop } })).bound;
  const [linear, partial] = [await boundAt('lp'), await boundAt('bound')];
  expect(linear).toBeGreaterThan(0);
  expect(partial).toBeGreaterThan(linear * (1 - 1e-4));
});

/** The evaluator's least cost for each staffing, over every setup and every choice to fill in each line and period. */
function enumerate(instance) {
  const { evaluate } = problemOf(instance);
  const lines = [...new Set(instance.rates.map(({ line }) => line))];
  const perDay = 24 / instance.hoursPerPeriod;
  const programmesOf = (line) =>
    range(instance.days * perDay).reduce(
      (programmes, slot) =>
        programmes.flatMap((lots) => [
          lots,
          ...instance.rates
            .filter((row) => row.line === line)
            .flatMap(({ product, rate }) => {
              const before = lots.at(-1)?.product ?? product;
              const lost = instance.changeovers.find(({ from, to }) => from === before && to === product)?.hours ?? 0;
              const lot = { line, day: Math.floor(slot / perDay) + 1, period: (slot % perDay) + 1, product };
              const quantities = [rate * (instance.hoursPerPeriod - lost), ...(before === product ? [] : [0])];
              return quantities.map((quantity) => [...lots, { ...lot, quantity }]);
            }),
        ]),
      [[]],
    );
  const best = new Map();
  for (const programmes of lines
    .map(programmesOf)
    .reduce((all, own) => all.flatMap((some) => own.map((lots) => [...some, lots])), [[]])) {
    const shifts = programmes.map((lots) =>
      Math.max(0, ...lots.map(({ period, quantity }) => (quantity > 0 ? Math.ceil((3 * period) / perDay) : 0))),
    );
    if (sum(shifts) > instance.crews) continue;
    const { objective, violations } = evaluate({
      staffing: lines.map((line, index) => ({ line, shifts: shifts[index] })),
      lots: programmes.flat(),
    });
    if (violations.length === 0) best.set(shifts.join(), Math.min(objective, best.get(shifts.join()) ?? Infinity));
  }
  return best;
}

it('agrees with enumeration in every formulation, bound and exact method', async () => {
  const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
    const random = new Random(seed);
    const [days, hoursPerPeriod, lines, count] = random.pick([
      [1, 8, 2, 2],
      [2, 8, 1, 3],
      [1, 4, 1, 3],
      [1, 8, 2, 2],
      [1, 8, 1, 1],
    ]);
    const instance = plantWith(
      {
        days,
        hoursPerPeriod,
        crews: random.integer(lines - 1, 3 * lines + 1),
        mostSyrups: random.integer(1, 2),
        hourCost: random.pick([0, 1, 5]),
      },
      range(count).map(() => [random.pick([0, 15, 60, 130, 200]), random.below(6), random.below(2), random.below(2)]),
      range(lines).map(() => range(count).map((product) => random.pick(product > 0 ? [0, 7, 12] : [5, 10]))),
      () => random.pick([0, 0.5, 3, hoursPerPeriod]),
    );
    const byShifts = enumerate(instance);
    const optimum = Math.min(...byShifts.values());
    expectOptimum(instance, optimum);
    for (const [shifts, cost] of byShifts) {
      const { model } = totalsModel(problemOf(instance).plant, shifts.split(',').map(Number));
      expect(solveModel(model).objective).toBeLessThan(cost + 1e-5);
    }
    const { status, objective } = await solveInline(instance, { method: 'shift-patterns', gap: 1e-6 });
    expect(status).toBe('optimal');
    expectClose(objective, optimum, 1e-5);
  });
  await fc.assert(property, { seed: 1, numRuns: 14 });
});

it.each(['tiny', 'medium'])(
  'keeps the rules after any move on %s, at no more than the cost that the search believes',
  (size) => {
    const { landscape, evaluate } = problemOf(generateInstance(bottlingShifts, size, 1));
    const random = new Random(1);
    const walker = landscape.enter(undefined, random);
    for (let move = 0; move < 500; move++) {
      walker.step(random, Infinity);
      const { objective, violations } = evaluate(walker.plan());
      expect(violations).toEqual([]);
      expect(objective).toBeLessThan(walker.cost + 1e-3);
    }
  },
);

it('searches with the crews that a plan leaves over', () => {
  const { landscape } = problemOf(plantWith({ days: 1, crews: 4 }, [[80, 5]], [[10], [10]]));
  const walker = landscape.enter({ staffing: [{ line: 'l0', shifts: 1 }], lots: [] }, new Random(1));
  expect(walker.plan().staffing.map(({ shifts }) => shifts)).toEqual([2, 2]);
});

it('names the rules that a plan breaks, and bad data', () => {
  const products = [
    [80, 1, 0, 0],
    [80, 1, 0, 1],
  ];
  const instance = plantWith({ days: 1, crews: 2, mostSyrups: 1 }, products, [
    [10, 10],
    [0, 10],
  ]);
  const staffing = [
    { line: 'l0', shifts: 2 },
    { line: 'l1', shifts: 1 },
  ];
  const lots = [
    ['l0', 1, 'p0', 80],
    ['l0', 2, 'p1', 80],
    ['l0', 3, 'p1', 5],
    ['l1', 1, 'p1', 80],
    ['l1', 4, 'p0', 0],
  ].map(([line, period, product, quantity]) => ({ line, day: 1, period, product, quantity }));
  expect(checkPlan(instance, { staffing, lots }).violations).toEqual([
    '3 shifts are staffed, by 2 crews',
    'l0, day 1, period 2: 80 of p1, with time for 60',
    'l0, day 1, period 3: it is not staffed',
    'l1, day 1, period 4: there is no such period',
    'l1, day 1, period 4: it cannot fill p0',
    'day 1, period 1: 2 syrups, of 1 allowed',
    'day 1, period 1: 2 of mould m0, of 1 available',
  ]);
  expect(() => plantWith({ days: 1, crews: 1, hoursPerPeriod: 3 }, products, [[1, 1]])).toThrow(/does not divide/);
  expect(() => plantWith({ days: 1, crews: 1 }, products, [[1, 1]], () => 9)).toThrow(/do not fit in a period/);
});
