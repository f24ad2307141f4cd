import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { strategiesOf } from '../../shared/kinds/glass/glass-long-term/horizons.ts';
import { scheduleModel } from '../../shared/kinds/glass/glass-long-term/model.ts';
import { asCycle, asPath } from '../../shared/kinds/glass/glass-long-term/sequencing.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { pairRows } from '../../shared/planning/common-tables.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

/** Each substrate is one product, made at a unit a day. Periods have 10 days, and a unit short costs 1 in each. */
function furnaceWith({ demand, substrates = {}, products = {}, days = 0, cost = () => 0, extra = [], ...rest }) {
  const names = Object.keys(demand);
  const free = { rate: 1, price: 0, operatingCost: 0, holdingCost: 0 };
  return checkInstance({
    kind: 'glass-long-term',
    periods: demand.A.length,
    daysPerPeriod: 10,
    safetyPenalty: 1,
    substrates: names.map((substrate) => ({ substrate, ...substrates[substrate] })),
    products: [...names.map((name) => ({ product: name, substrate: name, ...products[name] })), ...extra].map(
      (product) => ({ ...free, ...product }),
    ),
    changeovers: pairRows(names, cost).map((pair) => ({ ...pair, days })),
    demand: [...Object.entries(demand), ...extra.map(({ product }) => [product, [10]])].flatMap(([product, units]) =>
      units.map((quantity, period) => ({ product, period: period + 1, quantity })),
    ),
    ...rest,
  });
}

/** Every formulation has this optimum and a plan to match, and the search's plans cost what it says. */
function expectProfit(instance, profit) {
  const problem = problemOf(instance);
  const expectPlan = (plan, expected) => {
    const { objective, violations } = checkPlan(instance, plan);
    expect(violations).toEqual([]);
    expectClose(objective, expected, 1e-4);
  };
  for (const formulation of Object.values(problem.formulations)) {
    const { model, decode } = formulation();
    const { objective, values } = solveModel(model, { gap: 0 });
    expectClose(-objective, profit, 1e-4);
    expectPlan(decode(values), profit);
  }
  const random = new Random(1);
  const walker = problem.landscape.enter(undefined, random);
  for (let move = 0; move < 100; move++) walker.step(random, Infinity);
  expectPlan(walker.plan(), -walker.cost);
}

const profitUnder = (instance, rows, sequencing = asPath) =>
  0 - solveModel(scheduleModel(problemOf(instance).furnace, () => sequencing, rows).model).objective;

const onA = { A: { openingRun: 0 } };

describe('where the printed models go wrong or say nothing', () => {
  const opened = (openingRun) => ({ demand: { A: [0], B: [10] }, substrates: { A: { minimumRun: 7, openingRun } } });
  it.each([
    ['sales are those of demand, and backlog pays the safety penalty', { products: { A: { price: 3 } } }, 45 - 5],
    ['an opening backlog is owed', { products: { A: { openingBacklog: 2, safetyStock: 1 } } }, -8],
    ['production pays holding for its whole period', { products: { A: { holdingCost: 1 } } }, -100 - 5],
    ['storage holds what is due as well', { demand: { A: [4] }, storageCapacity: 7, storagePenalty: 2 }, -6],
    [
      'the terminal stock covers later demand',
      { demand: { A: [4, 9] }, periods: 1, terminalPeriods: 1, terminalPenalty: 5 },
      -15,
    ],
    [
      'no more than half of a run is coated',
      { demand: { A: [0] }, extra: [{ product: 'coated', substrate: 'A', coated: true }] },
      -5,
    ],
    ['the opening run is finished first', opened(3), -4],
    ['the last run may be short', { demand: { A: [8], B: [2] }, substrates: { ...onA, B: { minimumRun: 9 } } }, 0],
    [
      'a changeover may serve only to make less',
      { demand: { A: [0], B: [0] }, days: 4, products: { A: { operatingCost: 1 }, B: { operatingCost: 1 } } },
      -6,
    ],
  ])('%s', (_, changes, profit) => expectProfit(furnaceWith({ demand: { A: [15] }, ...changes }), profit));

  it('lets a changeover cross a due date', () => {
    const instance = furnaceWith({ demand: { A: [8, 0], B: [0, 8] }, days: 4, substrates: onA });
    expectProfit(instance, 0);
    expectClose(profitUnder(instance, { splitChangeovers: false }), -2);
  });

  it('lets a minimum run cross a due date, which row (18) does not', () => {
    const instance = furnaceWith({ demand: { A: [7, 7], B: [3, 3] }, substrates: { ...onA, B: { minimumRun: 6 } } });
    expectProfit(instance, 0);
    expectClose(profitUnder(instance, { minimumRuns: 'neighbours' }), 0);
    expectClose(profitUnder(instance, { minimumRuns: 'within-period' }), -3);
  });

  it.each(['neighbours', 'first-period'])('counts no days of a separate run, as the rule %s does', (minimumRuns) => {
    // Demand is met only if B stops after 2 days, and starts again in period 2.
    const demand = { A: [8, 5, 0], B: [2, 5, 10] };
    const instance = furnaceWith({ demand, substrates: { B: { minimumRun: 12, openingRun: 0 } } });
    expectProfit(instance, -8 - 5);
    expect(profitUnder(instance, { minimumRuns })).toBeGreaterThan(-13 + 1);
  });

  it('overestimates profit in the planning model, by a subtour', () => {
    const cost = (from, to) => (from < 2 === to < 2 ? 0 : 1);
    const instance = furnaceWith({ demand: { A: [2], B: [2], C: [2], D: [2] }, cost });
    expectProfit(instance, -1);
    expectClose(profitUnder(instance, {}, asCycle), 0);
  });
});

describe('rolling horizons', () => {
  it("solve the paper's windows, and then schedule the last six months", () => {
    const { furnace } = problemOf(furnaceWith({ demand: { A: new Array(24).fill(0) } }));
    const { hybrid, detailed } = strategiesOf(furnace, { planning: 'cycle' });
    const ends = ({ windows }) => windows.map(({ fixed, restricted, end }) => `${fixed} ${restricted} ${end}`);
    expect(ends(hybrid)).toEqual(['0 0 12', '0 6 12', '6 6 18', '6 12 18', '12 12 24', '12 18 24', '18 24 24']);
    expect(ends(detailed)).toEqual(['0 0 12', '0 6 18', '6 12 24']);
  });

  it.each([
    { strategy: 'hybrid' },
    { strategy: 'asynchronous', merge: 2 },
    { strategy: 'detailed' },
    { strategy: 'hybrid', planning: 'path', minimumRuns: 'within-period', splitChangeovers: false },
  ])('meet all demand with %o', async (settings) => {
    const instance = furnaceWith({ demand: { A: [3, 6, 0], B: [5, 2, 8] }, days: 1, substrates: onA });
    expectClose((await solveInline(instance, { method: 'horizons', settings })).objective, 0);
  });
});

it('names the rules that a plan breaks', () => {
  const extra = [{ product: 'coated', substrate: 'A', coated: true }];
  const substrates = { A: { minimumRun: 5 }, B: { openingRun: 0 } };
  const instance = furnaceWith({ demand: { A: [0, 0], B: [0, 0] }, days: 2, substrates, extra });
  const runs = [
    { period: 1, substrate: 'A', start: 1, days: 3 },
    { period: 1, substrate: 'B', start: 5, days: 6 },
  ];
  const lots = [{ period: 1, product: 'coated', quantity: 3 }];
  expect(checkPlan(instance, { runs, lots }).violations.map((rule) => rule.replace('period 1: ', ''))).toEqual([
    'the furnace stands idle for 1 days before A',
    "the run of B does not lie within the period's 10 days",
    'B starts on day 5, and the furnace is ready on day 6',
    'period 2: there is no run; one of 0 days may end or begin a changeover',
    'period 2: the furnace stands idle for the last 9 days',
    'the first run must be B, which is in the furnace',
    'the run of A ends after 3 of at least 5 days',
    'A is coated for 3 days, and uncoated for only 0',
    'B runs for 6 days, and its lots take 0',
  ]);
});

it.each([
  [{ days: 21 }, 'a changeover must fit in two periods'],
  [{ products: { A: { yield: 85 } } }, 'expected at most 1'],
  [{ products: { A: { coated: true } } }, '"A" needs a product that is not coated'],
  [{ substrates: { ...onA, B: { openingRun: 1 } } }, 'the furnace already holds "A"'],
  [{ periods: 2 }, '3 is past 2'],
  [{ periods: 10_000 }, 'at most 520'],
  [{ daysPerPeriod: 1e-300 }, 'expected 0.1 to 366 days'],
  [{ storageCapacity: 5 }, 'storageCapacity would have no effect'],
])('refuses %o', (changes, message) => {
  expect(() => furnaceWith({ demand: { A: [1, 1, 1], B: [1, 1, 1] }, ...changes })).toThrow(message);
});

function randomFurnace(random) {
  const [periods, count] = random.pick([
    [3, 2],
    [2, 3],
    [4, 2],
    [1, 3],
    [2, 1],
  ]);
  const some = (most) => (random.chance(0.25) ? 0 : random.integer(1, most));
  const names = range(count).map((substrate) => `S${substrate}`);
  const [opening, terminalPeriods] = [random.below(count + 1), random.below(2)];
  const products = [...names, random.pick(names)].map((substrate, index) => ({
    product: `P${index}`,
    substrate,
    coated: index === count && random.chance(0.5),
    rate: random.integer(1, 3),
    yield: random.pick([0.5, 1]),
    price: some(9),
    operatingCost: some(3),
    holdingCost: some(5) / 10,
    safetyStock: some(4),
    openingStock: some(12),
    openingBacklog: some(3),
  }));
  return checkInstance({
    kind: 'glass-long-term',
    periods,
    daysPerPeriod: 10,
    calendar: [{ period: periods, days: random.integer(3, 12) }],
    terminalPeriods,
    terminalPenalty: some(20),
    safetyPenalty: some(20),
    ...(random.chance(0.5) && { storageCapacity: some(30), storagePenalty: 2 }),
    substrates: names.map((substrate, index) => ({
      substrate,
      minimumRun: some(random.pick([6, 24])),
      openingRun: index === opening ? some(8) : undefined,
    })),
    products,
    changeovers: pairRows(names, () => some(15)).map((pair) => ({ ...pair, days: some(random.pick([3, 13])) })),
    demand: products.flatMap(({ product }) =>
      range(periods + terminalPeriods).map((period) => ({ product, period: period + 1, quantity: some(8) })),
    ),
    prices: [{ product: 'P0', period: periods, price: some(9), operatingCost: some(5), holdingCost: some(9) / 10 }],
  });
}

/** The evaluator's best profit over every sequence in every period, with times from the search's LP. */
function enumerate(instance) {
  const { landscape, evaluate } = problemOf(instance);
  const sequencesOf = (names) =>
    names.flatMap((first) =>
      [[], ...sequencesOf(names.filter((name) => name !== first))].map((rest) => [first, ...rest]),
    );
  const sequences = sequencesOf(instance.substrates.map(({ substrate }) => substrate));
  const bestAfter = (runs, period) => {
    if (period <= instance.periods) {
      const longer = sequences.map((sequence) => [...runs, ...sequence.map((substrate) => ({ period, substrate }))]);
      return Math.max(...longer.map((more) => bestAfter(more, period + 1)));
    }
    try {
      const { objective, violations } = evaluate(landscape.enter({ runs }).plan());
      return violations.length === 0 ? objective : -Infinity;
    } catch (error) {
      expect(error.message).toMatch('infeasible LP');
      return -Infinity;
    }
  };
  return bestAfter([], 1);
}

it('agrees with enumeration in every formulation', () => {
  const property = fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => {
    const instance = randomFurnace(new Random(seed));
    expectProfit(instance, enumerate(instance));
  });
  fc.assert(property, { seed: 1, numRuns: 8 });
});
