import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { loadHighs } from '../../shared/model/highs.ts';
import { relaxed } from '../../shared/model/model.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { pairRows } from '../../shared/planning/common-tables.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, problemOf, readInstanceFile } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

/** The plant starts on X, and can sell only article y of product Y. */
const plantWith = ({ product = {}, article = {}, demand = [10], changeover = 0, ...rest }) =>
  checkInstance({
    kind: 'product-articles',
    periods: demand.length,
    hours: 10,
    lotsPerPeriod: 2,
    openingProduct: 'X',
    products: [
      { product: 'X', hoursPerUnit: 1 },
      { product: 'Y', hoursPerUnit: 1, ...product },
    ],
    articles: [
      { article: 'x', product: 'X', margin: 0, holdingCost: 1 },
      { article: 'y', product: 'Y', margin: 11, holdingCost: 1, ...article },
    ],
    changeovers: pairRows(['X', 'Y'], () => 0).map((pair) => ({ ...pair, hours: changeover })),
    demand: demand.map((quantity, period) => ({ article: 'y', period: period + 1, quantity })),
    ...rest,
  });

/** Every formulation has this optimum and a plan to match, and the search reaches it. */
function expectProfit(instance, profit) {
  const problem = problemOf(instance);
  const expectPlan = (plan) => {
    const { objective, violations } = checkPlan(instance, plan);
    expect(violations).toEqual([]);
    expectClose(objective, profit, 1e-5);
  };
  for (const formulation of Object.values(problem.formulations)) {
    const { model, decode } = formulation();
    const { status, objective, values } = solveModel(model);
    expect(status).toBe(profit > -Infinity ? 'optimal' : 'infeasible');
    if (!values) continue;
    expectClose(-objective, profit, 1e-5);
    expectPlan(decode(values));
  }
  if (profit === -Infinity) return;
  const random = new Random(1);
  const walker = problem.landscape.enter(undefined, random);
  for (let move = 0; move < 20_000 && walker.cost > 1e-3 - profit; move++) walker.step(random, Infinity);
  expectPlan(walker.plan());
}

describe('where the printed models go wrong or say nothing', () => {
  const frozen = (quantity) => ({ frozenPeriods: 1, frozen: [{ product: 'Y', period: 1, quantity }] });
  it.each([
    ['no stock comes from writing off what was never owed', { hours: 0 }, 0],
    [
      'what is owed and lost is charged once',
      { hours: 0, demand: [0], article: { openingStock: -4, lostSaleCost: 3 } },
      -12,
    ],
    ['what is owed earns no margin', { demand: [6], article: { openingStock: -5, lostSaleCost: 3 } }, 60 - 3],
    ['a fast product makes more units than there are hours', { product: { hoursPerUnit: 0.1 }, demand: [100] }, 1000],
    ['a minimum lot may exceed demand', { product: { minimumLot: 8 }, demand: [5] }, 50 - 3],
    ['a frozen lot may exceed demand', { ...frozen(9), demand: [2, 0] }, 20 - 2 * 7],
    [
      'opening stock pays holding until it is sold',
      { hours: 0, article: { openingStock: 5 }, demand: [0, 3] },
      33 - 10,
    ],
    ['a minimum lot may straddle two periods', { product: { minimumLot: 15 }, demand: [10, 5] }, 150],
    ['the last lot cannot be left unfinished', { product: { minimumLot: 15 } }, 0],
    ['a changeover may end the period before', { changeover: 4, lotsPerPeriod: 1, demand: [0, 10] }, 100],
    ['the first changeover takes hours of period 1', { changeover: 4 }, 60],
    ['blocked hours cannot be used', { blocked: [{ product: 'Y', period: 1, share: 0.7 }] }, 30],
    ['a frozen lot below its minimum leaves no plan', { ...frozen(3), product: { minimumLot: 5 } }, -Infinity],
  ])('%s', (_, changes, profit) => expectProfit(plantWith(changes), profit));
});

it('has tighter LPs in the transportation models', async () => {
  const { formulations } = problemOf(await readInstanceFile('examples/product-articles.json'));
  const [inventory, qtp, ptp, tight] = ['inventory', 'qtp', 'ptp', 'tight'].map(
    (name) => solveModel(relaxed(formulations[name]().model)).objective,
  );
  expect(qtp).toBeGreaterThan(inventory + 1);
  expectClose(ptp, qtp);
  expect(tight).toBeGreaterThan(ptp + 1);
});

it('names the rules that a plan breaks', () => {
  const instance = plantWith({ product: { minimumLot: 8 }, changeover: 6, lotsPerPeriod: 1, frozenPeriods: 1 });
  const lots = [0, 5].map((quantity, index) => ({ period: 1, product: 'XY'[index], quantity }));
  const allocations = [{ period: 1, article: 'y', made: 6, sold: 11, caughtUp: 1 }];
  expect(checkPlan(instance, { lots, allocations }).violations.map((rule) => rule.replace('period 1: ', ''))).toEqual([
    '2 lots, where 1 are allowed',
    '5 of Y is below the minimum lot of 8',
    '11.000 hours used of 10',
    '11 of y are sold, where demand is 10',
    '1 of y are caught up, which is more than is owed',
    'y is 6 units short',
    '5 of Y are made, but its articles come to 6',
    '5 of Y are made, where 0 are frozen',
  ]);
});

it('refuses impossible data by name, and explains an overfull frozen period', async () => {
  const frozen = [{ product: 'Y', period: 1, quantity: 12 }];
  expect(() => plantWith({ openingProduct: 'Z' })).toThrow('"Z" is not in table products');
  expect(() => plantWith({ article: { product: 'X' } })).toThrow('"Y" has no article');
  expect(() => plantWith({ blocked: [{ product: 'Y', period: 1, share: 30 }] })).toThrow('at most 1');
  expect(() => plantWith({ frozen })).toThrow('period 1 is not frozen');
  const overfull = plantWith({ frozen, frozenPeriods: 1 });
  expect(problemOf(overfull).obstacles()).toEqual(['Frozen period 1 takes 12 hours, and there are only 10.']);
  expect((await solveInline(overfull)).status).toBe('infeasible');
});

function randomPlant(random) {
  const [periods, lotsPerPeriod, count] = random.pick([
    [2, 2, 3],
    [4, 1, 3],
    [2, 3, 2],
    [1, 4, 3],
    [3, 2, 2],
    [2, 2, 1],
  ]);
  const names = range(count).map((product) => `P${product}`);
  const some = (most) => (random.chance(0.25) ? 0 : random.integer(1, most));
  const articles = [...names, random.pick(names)].map((product, index) => ({
    article: `A${index}`,
    product,
    margin: some(12),
    holdingCost: some(3),
    lostSaleCost: some(4),
    openingStock: random.integer(-3, 3),
  }));
  const frozenPeriods = Number(random.chance(0.3));
  return checkInstance({
    kind: 'product-articles',
    periods,
    lotsPerPeriod,
    frozenPeriods,
    hours: random.integer(6, 14),
    openingProduct: random.pick(names),
    products: names.map((product) => ({ product, hoursPerUnit: random.pick([0.5, 1]), minimumLot: some(10) })),
    articles,
    changeovers: pairRows(names, () => some(6)).map((pair) => ({ ...pair, hours: some(5) })),
    demand: articles.flatMap(({ article }) =>
      range(periods).map((period) => ({ article, period: period + 1, quantity: some(8) })),
    ),
    blocked: [{ product: random.pick(names), period: periods, share: random.pick([0, 0.5, 1]) }],
    frozen: range(frozenPeriods).map(() => ({ product: random.pick(names), period: 1, quantity: some(7) })),
  });
}

/** The evaluator's best profit over every product in every micro period, with quantities from the search's LP. */
function enumerate(instance) {
  const { landscape, evaluate } = problemOf(instance);
  const { periods, lotsPerPeriod, products } = instance;
  let best = -Infinity;
  for (const code of range(products.length ** (periods * lotsPerPeriod))) {
    const lots = range(periods * lotsPerPeriod).map((micro) => ({
      period: Math.floor(micro / lotsPerPeriod) + 1,
      product: products[Math.floor(code / products.length ** micro) % products.length].product,
    }));
    const plan = landscape.enter({ lots })?.plan();
    const outcome = plan && evaluate(plan);
    if (outcome?.violations.length === 0) best = Math.max(best, outcome.objective);
  }
  return best;
}

it('agrees with enumeration in every formulation and in the search', () => {
  const property = fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => {
    const instance = randomPlant(new Random(seed));
    expectProfit(instance, enumerate(instance));
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});
