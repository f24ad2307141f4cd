import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { plantOf } from '../../shared/kinds/process-plants/continuous-plant/plant.ts';
import { ModelBuilder, terms } from '../../shared/model/builder.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

function pairsOf(names, describePair) {
  return names.flatMap((from, row) =>
    names.flatMap((to, column) => (from === to ? [] : [{ from, to, ...describePair(row, column) }])),
  );
}

/** Example 1 of Erdirik-Dogan and Grossmann (2006), Tables 1 to 4. Example 1b has 10,000 kg less of each demand. */
function exampleOne(less) {
  const table = (text) => text.split(';').map((row) => row.trim().split(' ').map(Number));
  const names = [...'ABCDE'];
  const products = table('800 .25 .19; 900 .4 .32; 1000 .65 .55; 1000 .55 .49; 1200 .45 .38');
  const hours = table('0 2 1.5 1 .75; 1 0 2 .75 .5; 1 1.25 0 1.5 2; .5 1 2 0 1.75; .7 1.75 2 1.5 0');
  const cost = table('0 760 760 750 760; 745 0 750 770 740; 770 760 0 765 765; 740 740 745 0 750; 740 740 750 750 0');
  const tonnes = table('10 20 30 10; 25 20 15 25; 30 40 50 30; 30 20 13 30; 30 20 12 30');
  return checkInstance({
    kind: 'continuous-plant',
    periods: 4,
    holdingCost: 0.0000306,
    products: products.map(([rate, price, operatingCost], row) => ({
      product: names[row],
      rate,
      price,
      operatingCost,
    })),
    changeovers: pairsOf(names, (from, to) => ({ hours: hours[from][to], cost: cost[from][to] })),
    demand: tonnes.flatMap((weeks, row) =>
      weeks.map((amount, week) => ({ product: names[row], period: week + 1, quantity: 1000 * amount - less })),
    ),
  });
}

/** Tight hours, moving prices, opening stock, and changeovers that break the triangle inequality. */
function awkwardPlant(seed, [count, periods]) {
  const random = new Random(seed);
  const names = range(count).map(String);
  const cells = names.flatMap((product) => range(periods).map((period) => ({ product, period: period + 1 })));
  return checkInstance({
    kind: 'continuous-plant',
    periods,
    hoursPerPeriod: random.integer(8, 16),
    holdingCost: random.pick([0, 0.05]),
    products: names.map((product) => ({
      product,
      rate: random.pick([0.5, 1, 2]),
      price: random.integer(2, 9),
      operatingCost: random.integer(1, 5),
      openingStock: random.pick([0, 0, 3]),
    })),
    changeovers: pairsOf(names, () => ({ hours: random.pick([0, 1, 5]), cost: random.pick([0, 1, 15]) })),
    demand: cells.map((cell) => ({ ...cell, quantity: random.pick([0, 1, 2, 3]) })),
    prices: cells.filter(() => random.chance(0.3)).map((cell) => ({ ...cell, price: random.integer(0, 12) })),
    calendar: [{ period: periods, hours: random.integer(0, 14) }],
  });
}

function* ordersOf(items) {
  for (const item of items) {
    yield [item];
    for (const rest of ordersOf(items.filter((other) => other !== item))) yield [item, ...rest];
  }
}

/** The best profit over every sequence in every period, each with an LP written from the rules. */
function enumerate(plant, chosen = []) {
  const { hours, products, holdingCost, changeoverHours, changeoverCost } = plant;
  if (chosen.length < hours.length) {
    return Math.max(...[...ordersOf(range(products.length))].map((order) => enumerate(plant, [...chosen, order])));
  }
  const builder = new ModelBuilder();
  let stock = products.map(({ opening }) => builder.continuous({ lower: opening, upper: opening }));
  chosen.forEach((order, period) => {
    const chain = [...order, ...(chosen[period + 1]?.slice(0, 1) ?? [])];
    const total = (matrix) => sum(chain.slice(1).map((to, place) => matrix[chain[place]][to]));
    builder.offset += total(changeoverCost);
    const running = [];
    stock = products.map(({ rate, operatingCost, price, demand }, product) => {
      const made = builder.continuous({ cost: operatingCost[period], upper: order.includes(product) ? Infinity : 0 });
      const peak = builder.continuous({ cost: holdingCost * hours[period] });
      const [sold, left] = [builder.continuous({ cost: -price[period], lower: demand[period] }), builder.continuous()];
      builder.equal([...terms([stock[product], made]), [-1, peak]], 0);
      builder.equal([...terms([sold, left]), [-1, peak]], 0);
      running.push([1 / rate, made]);
      return left;
    });
    builder.atMost(running, hours[period] - total(changeoverHours));
  });
  return -solveModel(builder.build()).objective;
}

const plants = fc.noShrink(
  fc
    .tuple(fc.noBias(fc.nat()), fc.constantFrom([1, 2], [2, 3], [3, 2], [4, 1]))
    .map(([seed, shape]) => awkwardPlant(seed, shape)),
);

describe('against enumeration', () => {
  it('every formulation and every form of the bi-level method finds the optimum', async () => {
    const variants = [{}, { upperLevel: 'paper' }, { upperLevel: 'paper', lowerLevel: 'paper', unsafe: true }];
    const agrees = async (instance) => {
      const best = enumerate(plantOf(instance));
      const results = [];
      for (const formulation of ['path', 'paper']) {
        results.push(await solveInline(instance, { method: 'monolithic', gap: 1e-7, settings: { formulation } }));
      }
      for (const settings of variants)
        results.push(await solveInline(instance, { method: 'benders', gap: 1e-7, settings }));
      for (const { status, objective } of results) {
        expect(status).toBe(best === -Infinity ? 'infeasible' : 'optimal');
        if (best > -Infinity) expectClose(objective, best, 1e-5);
      }
    };
    await fc.assert(fc.asyncProperty(plants, agrees), { seed: 9, numRuns: 10 });
  });

  it("a walker's cost is the evaluator's, and it reaches the optimum", () => {
    const walks = (instance) => {
      const best = enumerate(plantOf(instance));
      fc.pre(best > -Infinity);
      const problem = problemOf(instance);
      const random = new Random(1);
      const walker = problem.landscape.enter(undefined, random);
      let found = -Infinity;
      for (let move = 0; move < 1500; move++) {
        walker.step(random, walker.cost - 10 * Math.log(1 - random.next()));
        const { objective, violations } = problem.evaluate(walker.plan());
        if (violations.length > 0 || objective <= found) continue;
        expectClose(-walker.cost, objective);
        found = objective;
      }
      expectClose(found, best);
    };
    fc.assert(fc.property(plants, walks), { seed: 4, numRuns: 8 });
  });
});

describe("the paper's example 1", () => {
  it.each([
    ['a', 0, 43659.5],
    ['b', 10_000, 52712.3],
  ])('%s has the published first bound of the upper level', (_name, less, bound) => {
    const { master } = problemOf(exampleOne(less), { upperLevel: 'paper' }).logic();
    expectClose(-solveModel(master).objective, bound, 2e-6);
  });

  it('a has the published optimum', async () => {
    const { status, objective } = await solveInline(exampleOne(0), { method: 'monolithic' });
    expect(status).toBe('optimal');
    expectClose(objective, 43120.776);
  });

  it('b has the published optimum by the bi-level method', async () => {
    const { status, objective } = await solveInline(exampleOne(10_000), { method: 'benders', timeLimit: 60 });
    expect(status).toBe('optimal');
    expectClose(objective, 52319.905);
  });
});

describe('the evaluator', () => {
  const instance = checkInstance({
    kind: 'continuous-plant',
    periods: 2,
    hoursPerPeriod: 10,
    holdingCost: 0.01,
    products: ['A', 'B'].map((product) => ({ product, rate: 2, price: 5, operatingCost: 1 })),
    changeovers: pairsOf(['A', 'B'], () => ({ hours: 1, cost: 7 })),
    demand: [{ product: 'A', period: 2, quantity: 4 }],
  });
  const rows = (text) =>
    text.split(' ').map((row) => ({ period: Number(row[0]), product: row[1], quantity: Number(row.slice(2)) }));
  const check = (lots, sales) => checkPlan(instance, { lots: rows(lots), sales: rows(sales) });

  it('costs a plan as by hand', () => {
    const { breakdown, violations } = check('1A18 2B20', '1A14 2A4 2B20');
    expect(violations).toEqual([]);
    expect(breakdown).toEqual({ sales: 190, operating: -38, holding: expect.closeTo(-4.2), changeovers: -7 });
  });

  it.each([
    ['1A19 2B0', '2A4', 'period 1: production and changeovers take 10.5 of 10 hours'],
    ['1A4 2A0', '2A3', 'period 2: 3 of A is sold, and 4 is due'],
    ['1A4 2A0', '1A1 2A4', 'period 2: 4 of A is sold, and 3 is in stock'],
    ['1A2 1B0 1A2 2A0', '2A4', 'period 1: A runs twice'],
    ['1A4', '2A4', 'period 2: there is no lot; an idle period lists its setup with quantity 0'],
    ['1A5 2A-1', '2A4', 'period 2: the quantity of A is negative'],
  ])('finds the fault in %s selling %s', (lots, sales, violation) => {
    expect(check(lots, sales).violations).toEqual([violation]);
  });

  it('is given no instance that lacks a changeover', () => {
    expect(() => checkInstance({ ...instance, changeovers: instance.changeovers.slice(1) })).toThrow(
      'table changeovers: the changeover from "A" to "B" is missing',
    );
  });
});
