import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { parallelLines } from '../../shared/kinds/lot-sizing/parallel-lines/kind.ts';
import { plantOf } from '../../shared/kinds/lot-sizing/parallel-lines/plant.ts';
import { pricedBoundOf } from '../../shared/kinds/lot-sizing/parallel-lines/priced-bound.ts';
import { cheapestLots } from '../../shared/kinds/lot-sizing/parallel-lines/product-plans.ts';
import { ModelBuilder } from '../../shared/model/builder.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { relaxed } from '../../shared/model/model.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { addStockBalance } from '../../shared/planning/stock/stock-balance.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { expectCutsKept } from '../support/cuts.ts';
import { checkInstance, checkPlan, generateInstance, problemOf, readInstance } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

/** Tight hours, a small warehouse and changeovers that break the triangle inequality. */
function awkwardPlant(seed, [machineCount, productCount, periods, lotsPerPeriod]) {
  const random = new Random(seed);
  const products = range(productCount).map(String);
  const machines = range(machineCount).map(String);
  return checkInstance({
    kind: 'parallel-lines',
    periods,
    lotsPerPeriod,
    warehouseCapacity: random.integer(0, 12),
    products: products.map((product) => ({
      product,
      holdingCost: random.integer(0, 3),
      backlogCost: random.integer(0, 20),
      openingStock: random.integer(0, 3),
      openingBacklog: random.integer(0, 2),
    })),
    machines: machines.map((machine) => ({ machine, hours: random.integer(4, 14) })),
    availability: [{ machine: '0', period: periods, hours: random.integer(0, 14) }],
    rates: machines.flatMap((machine) =>
      products.map((product) => ({
        machine,
        product,
        hoursPerUnit: random.pick([0.5, 1, 2]),
        unitCost: random.below(2),
        minimumLot: random.below(4),
      })),
    ),
    changeovers: machines.flatMap((machine) =>
      products.flatMap((from) =>
        products
          .filter((to) => to !== from)
          .map((to) => ({ machine, from, to, hours: random.pick([0, 1, 4]), cost: random.pick([0, 1, 15]) })),
      ),
    ),
    demand: products.flatMap((product) =>
      range(periods).map((period) => ({ product, period: period + 1, quantity: random.below(5) })),
    ),
  });
}

/** Tries every setup in every subperiod, with an LP of the test's own for the quantities. */
function enumerate(instance) {
  const { periods, lotsPerPeriod, warehouseCapacity, products, machines } = plantOf(instance);
  let best = Infinity;
  for (let code = 0; code < products.length ** (machines.length * periods * lotsPerPeriod); code++) {
    const lp = new ModelBuilder();
    const made = products.map(() => []);
    let digits = code;
    for (const { setups, hours, changeoverHours, changeoverCost } of machines) {
      let state = -1;
      for (const period of range(periods)) {
        let available = hours[period];
        const used = range(lotsPerPeriod).map(() => {
          const setup = digits % products.length;
          digits = Math.floor(digits / products.length);
          const column = lp.continuous({
            cost: setups[setup].unitCost,
            lower: setup === state ? 0 : setups[setup].minimumLot,
          });
          available -= changeoverHours[state]?.[setup] ?? 0;
          lp.offset += changeoverCost[state]?.[setup] ?? 0;
          made[setup].push({ period, column });
          state = setup;
          return [setups[setup].hoursPerUnit, column];
        });
        lp.atMost(used, available);
      }
    }
    for (const period of range(periods)) {
      const stock = products.map(({ holdingCost, backlogCost, demand, opening }, product) => {
        const [held, owed] = [lp.continuous({ cost: holdingCost }), lp.continuous({ cost: backlogCost })];
        const soFar = made[product].filter((lot) => lot.period <= period).map(({ column }) => [1, column]);
        lp.equal(
          [...soFar, [-1, held], [1, owed]],
          demand.slice(0, period + 1).reduce((a, b) => a + b, -opening),
        );
        return [1, held];
      });
      lp.atMost(stock, warehouseCapacity);
    }
    if (lp.offset < best) best = Math.min(best, solveModel(lp.build()).objective);
  }
  return best;
}

describe('formulations', () => {
  it('all agree with enumeration, infeasible plants included', () => {
    const shapes = fc.constantFrom([1, 3, 2, 2], [2, 2, 3, 1], [1, 4, 1, 4], [1, 2, 3, 2], [1, 3, 4, 1]);
    fc.assert(
      fc.property(fc.nat(), shapes, (seed, shape) => {
        const instance = awkwardPlant(seed, shape);
        const optimum = enumerate(instance);
        expect(pricedBoundOf(plantOf(instance), 1e4, () => true)).toBeLessThanOrEqual(optimum + 1e-6);
        for (const formulation of Object.values(problemOf(instance).formulations)) {
          const { model, decode, separators } = formulation();
          const { status, objective, values } = solveModel(model);
          expect(status).toBe(optimum < Infinity ? 'optimal' : 'infeasible');
          if (!values) continue;
          expectClose(objective, optimum, 1e-5);
          if (separators) expectCutsKept(formulation(), values);
          const evaluation = checkPlan(instance, decode(values));
          expect(evaluation.violations).toEqual([]);
          expectClose(evaluation.objective, optimum, 1e-5);
        }
      }),
      { seed: 17, numRuns: 40 },
    );
  });

  it("tight has a far better LP bound than the paper's model", () => {
    const { formulations } = problemOf(checkInstance(JSON.parse(readFileSync('examples/parallel-lines.json', 'utf8'))));
    const [tight, paper] = ['tight', 'paper'].map((name) => solveModel(relaxed(formulations[name]().model)).bound);
    expect(tight).toBeGreaterThan(1.5 * paper);
  });

  it('cuts raise that bound by a tenth', async () => {
    const example = JSON.parse(readFileSync('examples/parallel-lines.json', 'utf8'));
    const { bound, details } = await solveInline(example, { method: 'cut-and-branch', settings: { stop: 'bound' } });
    expect(bound).toBeGreaterThan(
      1.1 * solveModel(relaxed(problemOf(checkInstance(example)).formulations.tight().model)).bound,
    );
    expectClose(details.rootBound, bound);
  });
});

it("finds a product's cheapest lots as HiGHS does, and never dearer ones where goods come back", () =>
  fc.assert(
    fc.property(fc.nat(), fc.boolean(), (seed, hasReturns) => {
      const random = new Random(seed);
      const periods = range(5);
      const demand = periods.map(() => random.integer(hasReturns ? -4 : 0, 6));
      const product = {
        demand,
        opening: random.integer(-4, 9),
        holdingCost: random.below(3),
        backlogCost: random.below(6),
      };
      const sources = range(2).map(() => ({
        lotCost: periods.map(() => random.below(15)),
        unitCost: periods.map(() => random.below(4)),
      }));
      const builder = new ModelBuilder();
      const flow = (period) =>
        sources.map(({ lotCost, unitCost }) => {
          const made = builder.continuous({ cost: unitCost[period] });
          builder.atMost(
            [
              [1, made],
              [-50, builder.binary({ cost: lotCost[period] })],
            ],
            0,
          );
          return [1, made];
        });
      addStockBalance(builder, { ...product, periods: 5, tags: {}, due: demand, flow });
      const [{ cost }, { objective }] = [cheapestLots(product, sources), solveModel(builder.build())];
      expectClose(hasReturns ? Math.max(cost, objective) : cost, objective, 1e-4);
    }),
    { seed: 5, numRuns: 40 },
  ));

describe('the walker', () => {
  it("always stands on a plan whose cost is the evaluator's", () => {
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const { warehouseCapacity: _, ...roomy } = awkwardPlant(seed, [2, 4, 5, 3]);
        const problem = problemOf(roomy);
        const random = new Random(seed);
        const walker = problem.landscape.enter(undefined, random);
        for (let step = 0; step < 400; step++) {
          walker.step(random, walker.cost + 20 * random.next());
          const { objective, violations } = problem.evaluate(walker.plan());
          expect(violations).toEqual([]);
          expectClose(walker.cost, objective);
        }
        expectClose(problem.landscape.enter(walker.plan(), random).cost, walker.cost);
      }),
      { seed: 3, numRuns: 15 },
    );
  });
});

it.each(range(11).map((index) => `S${index + 1}`))("order %s gives a plan on the paper's model", async (order) => {
  const settings = { formulation: 'paper', order, windows: 4 };
  const { plan, stats } = await solveInline(generateInstance(parallelLines, 'tiny', 3), {
    method: 'relax-and-fix',
    settings,
  });
  expect(plan.lots.length).toBeGreaterThan(0);
  expect(stats.rounds).toBeGreaterThanOrEqual(stats.backtracks ? 1 : 4);
});

describe('the text format', () => {
  const text = readFileSync('test/fixtures/two-lines.txt', 'utf8');
  const read = (content, kind?) => readInstance({ name: 'plant.txt', bytes: Buffer.from(content) }, kind);

  it('is recognised, and read into tables', async () => {
    const instance = await read(text);
    expect(instance).toMatchObject({ kind: 'parallel-lines', periods: 2, lotsPerPeriod: 3, warehouseCapacity: 500 });
    expect(instance.rates[2]).toEqual({
      machine: '2',
      product: '2',
      hoursPerUnit: 0.25,
      unitCost: 0.1,
      minimumLot: 20.5,
    });
    expect(instance.changeovers).toContainEqual({ machine: '2', from: '3', to: '2', hours: 4, cost: 45 });
    expect(instance.availability).toEqual([{ machine: '2', period: 2, hours: 30 }]);
  });

  it('reads the same with a byte-order mark, CRLF, tabs and blank lines, and as UTF-16', async () => {
    const saved = `\ufeff\r\n${text.replaceAll(' ', '\t').replaceAll('\n', ' \r\n\r\n')}`;
    expect(await read(saved)).toEqual(await read(text));
    expect(await read(Buffer.from(saved, 'utf16le'))).toEqual(await read(text));
  });

  it.each([
    [text.split('\n').slice(0, 13).join('\n'), 'line 13: the file ends before the demand for product 2'],
    [text.replace('3 2 6 2', '4 2 6 2'), 'line 11: the opening stock: expected 4 numbers, found 3'],
    [text.replace('3 2 6 2', '3 2 7 2'), 'line 1: 7 subperiods do not divide evenly into 2 periods'],
    [
      text.replace('3 2 6 2', '3 1000000000 1000000000 2'),
      'line 7: the hours of machine 1: expected 1000000000 numbers, found 2',
    ],
    [text.replace('60 70', '60 -70'), 'line 14: the demand for product 2: -70 is negative'],
    [text.replace('60 70', '60 7o'), 'line 14: the demand for product 2: "7o" is not a number'],
    [text.replace('02 03', '02 09'), 'line 4: the products of machine 2: 09 is above 3'],
    [`${text}5\n`, 'line 28: the data is complete, but the file goes on'],
  ])('refuses a broken file by line (%#)', async (broken, message) => {
    await expect(read(broken, 'parallel-lines')).rejects.toThrow(`plant.txt: ${message}`);
  });

  it('costs a plan by hand, and names each rule that one breaks', async () => {
    const instance = await read(text);
    const lots = (...rows) => ({
      lots: rows.map(([machine, period, product, quantity]) => ({ machine, period, product, quantity })),
    });
    const good = checkPlan(instance, lots(['1', 1, '1', 70], ['2', 1, '2', 60], ['2', 1, '3', 25], ['1', 2, '2', 70]));
    expect(good).toEqual({
      objective: 216,
      breakdown: { holding: 40, backlog: 110, changeovers: 60, production: 6 },
      violations: [],
    });

    const bad = lots(['1', 1, '1', 5], ['1', 1, '3', 10], ['2', 2, '2', 900], ...range(4).map(() => ['1', 2, '1', 1]));
    expect(checkPlan(instance, bad).violations).toEqual([
      'machine 1, period 1: 5 of 1 is below the minimum lot of 10',
      'machine 1, period 1: cannot make 10 of 3',
      'machine 1, period 2: 4 lots, where 3 are allowed',
      'machine 2, period 1: every machine must start with a lot',
      'machine 2, period 2: 225.000 hours used of 30',
      'period 2: 770.0 units in a warehouse for 500',
    ]);
  });
});

it.each([
  [
    (plant) => plant.changeovers.shift(),
    'table changeovers: machine "Rewinder 1" lacks the changeover from "Kitchen roll 2-pack"',
  ],
  [(plant) => plant.machines.push({ machine: 'Spare', hours: 1 }), 'table machines, row 4: "Spare" has no product'],
  [
    (plant) => Object.assign(plant.demand[2], { product: 'Nappies' }),
    'table demand, row 3, product: "Nappies" is not in table products',
  ],
  [
    (plant) => Object.assign(plant.demand[2], { period: 13 }),
    'table demand, row 3, period: 13 is past the last period, 12',
  ],
  [
    (plant) => Object.assign(plant.rates[0], { hoursPerUnit: 0 }),
    'table rates, row 1, hoursPerUnit: expected a number above 0, found 0',
  ],
  [
    (plant) => plant.products.push(plant.products[0]),
    'table products, row 10: product "Kitchen roll 2-pack" is listed twice',
  ],
  [(plant) => Object.assign(plant.machines[0], { shifts: 3 }), 'table machines, row 1: unknown column "shifts"'],
  [(plant) => Object.assign(plant, { formatVersion: 2 }), 'formatVersion is 2'],
])('refuses impossible tables by name (%#)', (spoil, message) => {
  const plant = JSON.parse(readFileSync('examples/parallel-lines.json', 'utf8'));
  spoil(plant);
  expect(() => checkInstance(plant)).toThrow(message);
});

it('holds lots that fill a period exactly, though their rate was rounded up', () => {
  const products = ['A', 'B', 'C'];
  const instance = checkInstance({
    kind: 'parallel-lines',
    periods: 2,
    lotsPerPeriod: 4,
    products: products.map((product) => ({ product, holdingCost: 1, backlogCost: 1 })),
    machines: [{ machine: 'line', hours: 168 }],
    // 74 units an hour, so three changeovers and three lots take 168.000005 hours.
    rates: products.map((product) => ({ machine: 'line', product, hoursPerUnit: 0.013513514, minimumLot: 3552 })),
    changeovers: products.flatMap((from) =>
      products.filter((to) => to !== from).map((to) => ({ machine: 'line', from, to, hours: 8, cost: 1 })),
    ),
    demand: [{ product: 'A', period: 1, quantity: 3552 }],
  });
  const lots = [...'ABCA'].map((product, lot) => ({ machine: 'line', period: lot ? 2 : 1, product, quantity: 3552 }));
  for (const formulation of Object.values(problemOf(instance).formulations)) {
    const { model, encode, decode } = formulation();
    const setups = encode({ lots });
    const pinned = (bounds) => bounds.map((bound, column) => (model.integer[column] ? setups[column] : bound));
    const { values } = solveModel({ ...relaxed(model), lower: pinned(model.lower), upper: pinned(model.upper) });
    expect(decode(values)).toEqual({ lots });
    expect(checkPlan(instance, decode(values)).violations).toEqual([]);
  }
});
