import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { capacitatedLots } from '../../shared/kinds/lot-sizing/capacitated-lots/kind.ts';
import { pricedPlan } from '../../shared/kinds/lot-sizing/capacitated-lots/priced-plan.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { relaxed } from '../../shared/model/model.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { submodel } from '../../shared/model/submodel.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, generateInstance, problemOf, readInstance } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

/** With gaps in demand, free setups, free hours, opening stock, closed periods, and sometimes no plan. */
function randomShop(seed, items, periods) {
  const random = new Random(seed);
  const products = range(items).map((item) => ({
    product: `p${item}`,
    hoursPerUnit: random.pick([0, 0.5, 1, 1, 1.5]),
    setupHours: random.pick([0, 2, 5]),
    setupCost: random.pick([0, 10, 25, 60]),
    holdingCost: random.pick([0, 1, 1, 2.5]),
    openingStock: random.pick([0, 0, 4, 15]),
  }));
  const demand = products.flatMap(({ product }) =>
    range(periods).map((period) => ({
      product,
      period: period + 1,
      quantity: random.chance(0.25) ? 0 : random.integer(1, 12),
    })),
  );
  const availability = random.chance(0.3) ? [{ period: random.integer(2, periods), hours: random.pick([0, 6]) }] : [];
  return checkInstance({
    kind: 'capacitated-lots',
    periods,
    hours: items * random.integer(6, 14),
    products,
    availability,
    demand,
  });
}

/** Tries every set of setups, with an LP on cumulative production that shares nothing with the formulations. */
function enumerate({ periods, hours, products, availability, demand }) {
  const due = products.map(({ product, openingStock }) => {
    const units = range(periods).map(
      (period) => demand.find((row) => row.product === product && row.period === period + 1).quantity,
    );
    return range(periods).map((period) => sum(units.slice(0, period + 1)) - openingStock);
  });
  const entries = products.flatMap((_, item) => range(periods).map((period) => ({ item, period })));
  const row = (coefficient) => entries.map(coefficient);
  const matrix = [
    ...entries.map(({ item, period }) => row((other) => Number(other.item === item && other.period <= period))),
    ...range(periods).map((period) =>
      row((other) => (other.period === period ? products[other.item].hoursPerUnit : 0)),
    ),
  ];
  let least = Infinity;
  for (let chosen = 0; chosen < 2 ** entries.length; chosen++) {
    const taken = entries.filter((_, entry) => (chosen >> entry) & 1);
    const isLate = entries.some(
      ({ item, period }) => due[item][period] > 0 && !taken.some((lot) => lot.item === item && lot.period <= period),
    );
    const setupCost = sum(taken.map(({ item }) => products[item].setupCost));
    if (isLate || setupCost >= least) continue;
    const hoursLeft = range(periods).map(
      (period) =>
        (availability.find((row) => row.period === period + 1)?.hours ?? hours) -
        sum(taken.filter((lot) => lot.period === period).map(({ item }) => products[item].setupHours)),
    );
    const { objective } = solveModel({
      offset: setupCost - sum(entries.map(({ item, period }) => products[item].holdingCost * due[item][period])),
      cost: Float64Array.from(entries, ({ item, period }) => products[item].holdingCost * (periods - period)),
      lower: new Float64Array(entries.length),
      upper: Float64Array.from(entries, (entry) => (taken.includes(entry) ? Infinity : 0)),
      integer: new Uint8Array(entries.length),
      rowLower: Float64Array.from([...due.flat(), ...hoursLeft.map(() => -Infinity)]),
      rowUpper: Float64Array.from([...entries.map(() => Infinity), ...hoursLeft]),
      rows: {
        starts: Int32Array.from(range(matrix.length + 1), (line) => line * entries.length),
        indices: Int32Array.from(matrix.flatMap(() => range(entries.length))),
        values: Float64Array.from(matrix.flat()),
      },
    });
    least = Math.min(least, objective);
  }
  return least;
}

async function expectOptimum(instance, optimum, method, settings = {}) {
  const result = await solveInline(instance, { method, settings, gap: 1e-7 });
  expect(result.status, `${method} ${JSON.stringify(settings)}`).toBe(optimum === Infinity ? 'infeasible' : 'optimal');
  if (optimum < Infinity) expectClose(result.objective, optimum, 1e-5);
}

const seeds = fc.noShrink(fc.noBias(fc.nat()));
const forSeeds = (numRuns, check) => fc.assert(fc.asyncProperty(seeds, check), { seed: 1, numRuns });

describe('exact methods', () => {
  it('agree with enumeration', () =>
    forSeeds(12, async (seed) => {
      const instance = randomShop(seed, 2, 4);
      const optimum = enumerate(instance);
      await expectOptimum(instance, optimum, 'monolithic');
      await expectOptimum(instance, optimum, 'monolithic', { formulation: 'tight' });
      await expectOptimum(instance, optimum, 'setup-tree');
      await expectOptimum(instance, optimum, 'dantzig-wolfe');
      await expectOptimum(instance, optimum, 'dantzig-wolfe', { decomposition: 'period' });
    }));

  it('agree with HiGHS where they must branch', () =>
    forSeeds(20, async (seed) => {
      const instance = randomShop(seed, 4, 6);
      const { objective } = solveModel(problemOf(instance).formulations.plain().model, { gap: 1e-9 });
      await expectOptimum(instance, objective, 'setup-tree');
      await expectOptimum(instance, objective, 'dantzig-wolfe');
    }));

  it("reach the tight formulation's LP bound by product, and at least that by period", async () => {
    const instance = generateInstance(capacitatedLots, 'tiny', 3);
    const { objective } = solveModel(relaxed(problemOf(instance).formulations.tight().model));
    const rootBound = async (decomposition) =>
      (await solveInline(instance, { method: 'dantzig-wolfe', gap: 0, settings: { decomposition, stop: 'bound' } }))
        .details.rootBound;
    expectClose(await rootBound('product'), objective);
    expect(await rootBound('period')).toBeGreaterThan(objective - 1e-3);
  });
});

it('brackets the optimum with prices alone, and has a plan wherever lot for lot fits', () =>
  forSeeds(25, async (seed) => {
    const problem = problemOf(randomShop(seed, 3, 5));
    const { objective: optimum } = solveModel(problem.formulations.plain().model);
    const [costs, bounds] = [[], []];
    const offer = (plan) => {
      const { objective, violations } = problem.evaluate(plan);
      costs.push(violations.length > 0 ? Infinity : objective);
      return costs.at(-1);
    };
    const context = { problem, gap: 1e-4, offer, prove: (bound) => bounds.push(bound), secondsLeft: () => 60 };
    pricedPlan.tasks[0].run({ seconds: 60, cost: Infinity }, context);
    expect(bounds[0]).toBeLessThanOrEqual(optimum + 1e-4);
    if (costs[0] < Infinity) expect(costs[1]).toBeLessThan(Infinity);
  }));

it("walks over a bill of materials at the evaluator's costs, and reaches the optimum", () => {
  for (const seed of range(3)) {
    const problem = problemOf(
      checkInstance({ kind: 'capacitated-lots', ...capacitatedLots.variants.levels('tiny', new Random(seed)) }),
    );
    const { objective: optimum } = solveModel(problem.formulations.plain().model);
    const random = new Random(seed);
    const walker = problem.landscape.enter(undefined, random);
    let least = Infinity;
    for (const _ of range(600)) {
      walker.step(random, walker.cost + 0.3 * optimum * random.next());
      const { objective, violations } = problem.evaluate(walker.plan());
      if (violations.length > 0) continue;
      expectClose(walker.cost, objective, 1e-5);
      least = Math.min(least, objective);
    }
    expectClose(least, optimum, 1e-5);
  }
});

it('prices a product as HiGHS does, under any costs and branching', () =>
  forSeeds(60, async (seed) => {
    const random = new Random(seed);
    const { formulation, blocks } = problemOf(randomShop(seed, 2, 5)).decompositions.product();
    const { rows, columns, pricer } = blocks[1];
    const model = { ...submodel(formulation.model, columns, rows), offset: 0 };
    model.cost = model.cost.map((_, column) =>
      model.integer[column] ? random.integer(-5, 30) : random.integer(-2, 4),
    );
    for (const setup of range(5).filter(() => random.chance(0.4)))
      model.lower[setup] = model.upper[setup] = random.below(2);
    const { points, bound } = pricer({ model, columns }).price({
      costs: model.cost,
      lower: model.lower,
      upper: model.upper,
    });
    const { objective } = solveModel(model);
    if (objective === Infinity) return void expect({ points, bound }).toEqual({ points: [], bound: Infinity });
    expectClose(bound, objective, 1e-5);
    expectClose(solveModel({ ...model, lower: points[0], upper: points[0] }).objective, objective, 1e-5);
    expect(points[0].every((value, column) => value >= model.lower[column] && value <= model.upper[column])).toBe(true);
  }));

describe('the evaluator', () => {
  const instance = checkInstance({
    kind: 'capacitated-lots',
    periods: 2,
    hours: 10,
    products: [{ product: 'soup', hoursPerUnit: 1, setupHours: 2, setupCost: 50, holdingCost: 3, openingStock: 2 }],
    demand: [1, 2].map((period) => ({ product: 'soup', period, quantity: 5 })),
  });
  const check = (quantity) => checkPlan(instance, { lots: [{ period: 1, product: 'soup', quantity }] });

  it('costs setups and stock', () =>
    expect(check(8)).toEqual({ objective: 65, breakdown: { setups: 50, holding: 15 }, violations: [] }));
  it('finds a shortage', () => expect(check(7).violations).toEqual(['period 2: soup is short by 1']));
  it('finds overtime', () => expect(check(9).violations).toEqual(['period 1: 11.000 hours used of 10']));
});

describe("Trigeiro's format", () => {
  const demandLine = (period, first, count) =>
    range(count)
      .map((item) => 100 * period + first + item)
      .join('  ');
  const head = ['  17  2', '  1', ' 900', ...range(17).map(() => ' 1.00 2.00 10. 800.')];
  const inBlocks = [...head, demandLine(1, 1, 15), demandLine(2, 1, 15), demandLine(1, 16, 2), demandLine(2, 16, 2)];
  const read = (lines) => readInstance({ name: 'X1', bytes: Buffer.from(lines.join('\r\n')) });

  it('reads demand in blocks of 15 items, up to the legend', async () => {
    const instance = await read([...inBlocks, '  Bi   hi   su   su', '     time cost']);
    expect(instance.kind).toBe('capacitated-lots');
    expect(instance.products[16]).toMatchObject({ hoursPerUnit: 1, holdingCost: 2, setupHours: 10, setupCost: 800 });
    expect(instance.demand).toHaveLength(34);
    for (const { product, period, quantity } of instance.demand) expect(quantity).toBe(100 * period + Number(product));
    expect(await read([...head, demandLine(1, 1, 17), demandLine(2, 1, 17)])).toEqual(instance);
  });

  it('names what a short file lacks', () =>
    expect(read(inBlocks.slice(0, -1))).rejects.toThrow(
      'X1: line 23: the file ends before demand for items 16 to 17 in period 2',
    ));
});

it('proves the example optimal', async () => {
  const result = await solveInline(JSON.parse(readFileSync('examples/capacitated-lots.json', 'utf8')));
  expect(result.status).toBe('optimal');
});

it('says by which period the hours run out', async () => {
  const example = JSON.parse(readFileSync('examples/capacitated-lots.json', 'utf8'));
  const result = await solveInline({ ...example, hours: 20 });
  expect(result.status).toBe('infeasible');
  expect(JSON.stringify(result)).toContain('The demand of periods 1 to 2 takes at least');
});
