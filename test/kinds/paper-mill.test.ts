import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import {
  cutInsertions,
  cutRemovals,
  patternsByProduct,
} from '../../shared/kinds/cutting/paper-mill/alns/cut-operators.ts';
import { lotInsertions, lotRemovals } from '../../shared/kinds/cutting/paper-mill/alns/lot-operators.ts';
import { adapted, families } from '../../shared/kinds/cutting/paper-mill/alns/segment.ts';
import { construct } from '../../shared/kinds/cutting/paper-mill/completion.ts';
import { Draft } from '../../shared/kinds/cutting/paper-mill/draft.ts';
import { paperMill } from '../../shared/kinds/cutting/paper-mill/kind.ts';
import { planOf } from '../../shared/kinds/cutting/paper-mill/mill.ts';
import { setupKnapsack } from '../../shared/kinds/cutting/paper-mill/setup-knapsack.ts';
import { paperBound } from '../../shared/kinds/cutting/paper-mill/without-trim.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { relaxed } from '../../shared/model/model.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, generateInstance, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

const seeds = (numRuns, check) =>
  fc.assert(fc.asyncProperty(fc.nat(), check), { seed: 1, numRuns, endOnFailure: true });
const jumbo = { machine: 'PM1', grade: 'kraft', width: 10, hours: 1, cost: 10 };
const roll = { product: 'wide', grade: 'kraft', width: 4 };
const due = (period, quantity, product = 'wide') => ({ product, period, quantity });

function millWith(tables) {
  return checkInstance({
    kind: 'paper-mill',
    periods: 2,
    machines: [{ machine: 'PM1', hours: 2 }],
    grades: [{ grade: 'kraft' }],
    jumbos: [jumbo],
    products: [roll],
    ...tables,
  });
}

/** Two kinds of jumbo, from two machines or of two grades. */
function randomMill(seed) {
  const random = new Random(seed);
  const other = random.pick([{ machine: 'PM2' }, { grade: 'liner' }]);
  const money = () => random.pick([0, 1, 7.5]);
  return millWith({
    machines: ['PM1', 'PM2'].map((machine) => ({ machine, hours: 2.5 })),
    capacities: [{ machine: 'PM1', period: 2, hours: random.pick([0, 1.5]) }],
    grades: [{ grade: 'kraft' }, { grade: 'liner' }],
    jumbos: [{}, other].map((change) => ({
      ...jumbo,
      ...change,
      width: random.pick([7, 8.5]),
      cost: money(),
      setupHours: random.pick([0, 0.5, 1]),
      setupCost: money(),
      holdingCost: money(),
      trimCost: money(),
    })),
    products: [roll, { product: 'narrow', grade: other.grade ?? 'kraft', width: random.pick([3, 3.5]) }].map(
      (product) => ({ ...product, holdingCost: money(), surplusCost: money() }),
    ),
    demand: ['wide', 'narrow'].flatMap((product) => [1, 2].map((period) => due(period, random.below(2), product))),
  });
}

/** Tries every way to make up to a jumbo for each roll due, and to cut each of them then or later. */
function enumerate(instance) {
  const { jumbos, products } = instance;
  const lives = jumbos.flatMap(({ machine, grade, width }) =>
    range(9)
      .map((code) => products.map(({ product }, row) => ({ product, count: Math.floor(code / 3 ** row) % 3 })))
      .filter((cuts) => sum(cuts.map(({ count }, row) => count * products[row].width)) <= width)
      .filter((cuts) => cuts.every(({ count }, row) => count === 0 || products[row].grade === grade))
      .map((cuts) => cuts.filter(({ count }) => count > 0))
      .filter((cuts) => cuts.length > 0)
      .flatMap((cuts) => ['11', '12', '22'].map(([made, cut]) => ({ machine, grade, cuts, made: +made, cut: +cut }))),
  );
  const { evaluate } = problemOf(instance);
  const best = (chosen, from) => {
    const { objective, violations } = evaluate({
      lots: chosen.map(({ machine, grade, made }) => ({ machine, grade, period: made, jumbos: 1 })),
      patterns: chosen.map(({ machine, grade, cut }, at) => ({
        pattern: at + 1,
        machine,
        grade,
        period: cut,
        jumbos: 1,
      })),
      cuts: chosen.flatMap(({ cuts }, at) => cuts.map((cut) => ({ ...cut, pattern: at + 1 }))),
    });
    // A further jumbo cannot make a plan cheaper, or free any hours.
    if (violations.length === 0) return objective;
    if (chosen.length === sum(instance.demand.map(({ quantity }) => quantity))) return Infinity;
    if (violations.some((violation) => violation.endsWith('hours'))) return Infinity;
    return Math.min(...lives.slice(from).map((life, offset) => best([...chosen, life], from + offset)));
  };
  return best([], 0);
}

const exact = [
  ...['patterns', 'arc-flow', 'assignment'].map((formulation) => ['monolithic', { formulation }]),
  ...['pattern', 'machine', 'period'].map((decomposition) => ['dantzig-wolfe', { decomposition }]),
];

async function expectOptimum(instance, optimum) {
  expect(paperBound(problemOf(instance).mill())).toBeLessThanOrEqual(optimum);
  for (const [method, settings] of exact) {
    const result = await solveInline(instance, { method, settings, gap: 1e-7, workers: 1 });
    expect(result.status, JSON.stringify(settings)).toBe(optimum === Infinity ? 'infeasible' : 'optimal');
    if (optimum < Infinity) expectClose(result.objective, optimum);
  }
}

describe('exact methods', () => {
  it('agree with enumeration', () => seeds(3, (seed) => expectOptimum(randomMill(seed), enumerate(randomMill(seed)))));

  it('cut more jumbos in a period than it can make', () => {
    const products = [{ ...roll, holdingCost: 5 }];
    return expectOptimum(millWith({ jumbos: [{ ...jumbo, holdingCost: 1 }], products, demand: [due(2, 8)] }), 42);
  });

  it('cut a surplus roll where that costs less than trim', () => {
    const tables = { jumbos: [{ ...jumbo, trimCost: 1 }], products: [{ ...roll, surplusCost: 3 }] };
    return expectOptimum(millWith({ ...tables, demand: [due(2, 1)] }), 10 + 2 + 3);
  });

  it('plan nothing without demand', () => expectOptimum(millWith({}), 0));

  it('prove that setups leave too few hours', () =>
    expectOptimum(millWith({ jumbos: [{ ...jumbo, setupHours: 0.5 }], demand: [due(1, 3)] }), Infinity));
});

it('orders the bounds as the paper proves: assignment, pattern, then machine and period alike', async () => {
  const instance = millWith({
    grades: [{ grade: 'kraft' }, { grade: 'liner' }],
    machines: [{ machine: 'PM1', hours: 4 }],
    jumbos: ['kraft', 'liner'].map((grade) => ({ ...jumbo, grade, setupHours: 0.5, holdingCost: 3 })),
    products: ['kraft', 'liner'].map((grade) => ({ product: grade, grade, width: 4, holdingCost: 2 })),
    demand: [due(2, 5, 'kraft'), due(2, 5, 'liner')],
  });
  const { formulations } = problemOf(instance);
  const [assignment, arcFlow] = ['assignment', 'arc-flow'].map(
    (name) => solveModel(relaxed(formulations[name]().model)).objective,
  );
  const roots = [];
  for (const decomposition of ['pattern', 'machine', 'period']) {
    const settings = { decomposition, stop: 'bound' };
    roots.push((await solveInline(instance, { method: 'dantzig-wolfe', settings })).details.rootBound);
  }
  expect(assignment).toBeLessThan(roots[0] - 0.1);
  expectClose(roots[0], arcFlow);
  expect(roots[0]).toBeLessThan(roots[1] - 0.1);
  expectClose(roots[1], roots[2]);
});

it('solves knapsacks with setups as enumeration does', () =>
  seeds(100, async (seed) => {
    const random = new Random(seed);
    const items = range(3).map(() => ({
      profit: random.uniform(-1, 4),
      weight: random.pick([0.1, 0.7, 1]),
      setupCost: random.pick([0, 3]),
      setupWeight: random.pick([0, 0.3]),
      most: random.below(5),
    }));
    const capacity = random.below(40) / 10;
    const profitOf = (counts) => {
      const total = (value) => sum(items.map((item, at) => (counts[at] > 0 ? value(item, counts[at]) : 0)));
      const fits = total(({ weight, setupWeight }, count) => setupWeight + count * weight) <= capacity + 1e-9;
      const isAllowed = fits && counts.every((count, at) => count <= items[at].most);
      return isAllowed ? total(({ profit, setupCost }, count) => count * profit - setupCost) : -Infinity;
    };
    const best = Math.max(...range(125).map((code) => profitOf([1, 5, 25].map((unit) => Math.floor(code / unit) % 5))));
    const { counts, profit } = setupKnapsack(items, capacity);
    expectClose(profit, best);
    expectClose(profitOf(counts), best);
  }));

describe('rounding', () => {
  const instance = () => millWith({ demand: [due(1, 1)] });

  it("falls back on all columns when the filter takes a product's only pattern", async () => {
    expect((await solveInline(instance(), { method: 'rounding' })).objective).toBe(10);
  });

  it.each(['machine', 'period'])('chooses among the schedules of each %s', async (decomposition) => {
    const result = await solveInline(instance(), { method: 'rounding', settings: { decomposition } });
    expect(result.objective).toBe(10);
  });
});

describe('alns', () => {
  it('has eleven operators, which keep capacity and cost a draft as the evaluator does', () => {
    expect(families.flat()).toHaveLength(11);
    const instance = generateInstance(paperMill, 'small', 1);
    const [mill, random] = [problemOf(instance).mill(), new Random(1)];
    const start = construct(mill, random);
    const patternsWith = patternsByProduct(mill, start.solution().cuts);
    const workshop = { random, patternsWith, cutsRemoved: 3, shiftsRemoved: 2, penalty: 500, secondsLeft: () => 1 };
    const repaired = new Set();
    for (const code of range(48)) {
      const operators = families.map((family, at) => family[Math.floor(code / [1, 4, 8, 16][at]) % family.length]);
      const draft = start.copy();
      for (const operator of operators) operator(draft, workshop);
      const { violations, objective } = checkPlan(instance, planOf(mill, draft.solution()));
      expect(violations.filter((violation) => !violation.includes('too few jumbos'))).toEqual([]);
      expect(violations.length > 0).toBe(draft.missing() > 0);
      expectClose(draft.cost(), objective);
      if (draft.missing() === 0) for (const operator of operators) repaired.add(operator);
    }
    expect(repaired.size).toBe(11);
  });

  /** One jumbo is cut in the first period, and none is made. */
  function unmade() {
    const mill = problemOf(
      millWith({ jumbos: [{ ...jumbo, setupCost: 1e6, setupHours: 1 }], demand: [due(1, 2)] }),
    ).mill();
    const cuts = [{ jumbo: 0, period: 0, counts: [2], times: 1 }];
    const sizes = { cutsRemoved: 5, shiftsRemoved: 5, penalty: 1 };
    const workshop = {
      ...sizes,
      random: new Random(1),
      patternsWith: patternsByProduct(mill, cuts),
      secondsLeft: () => 1,
    };
    return { draft: Draft.of(mill, { lots: [], cuts }), workshop };
  }

  it.each(Object.keys(lotInsertions))('makes a missing jumbo once, however dear its setup, by %s insertion', (name) => {
    const { draft, workshop } = unmade();
    lotInsertions[name](draft, workshop);
    expect(draft.made).toEqual([[1, 0]]);
  });

  it.each(Object.keys(cutInsertions))('takes back an unmade jumbo, and cuts it once by %s insertion', (name) => {
    const { draft, workshop } = unmade();
    cutRemovals.ahead(draft, workshop);
    expect(draft.rollStock).toEqual([[-2, -2]]);
    cutInsertions[name](draft, workshop);
    expect(draft.rollStock).toEqual([[0, 0]]);
  });

  it('removes lots for their inventory only if jumbos are left over', () => {
    const { draft, workshop } = unmade();
    draft.make(0, 0, 1);
    lotRemovals.inventory(draft, workshop);
    expect(draft.made).toEqual([[1, 0]]);
    draft.make(0, 1, 1);
    lotRemovals.inventory(draft, workshop);
    expect(draft.made).toEqual([[0, 0]]);
  });

  it("leaves an unused operator's weight alone", () => {
    expect([adapted(4, { uses: 0, score: 0 }), adapted(4, { uses: 5, score: 50 })]).toEqual([4, 7]);
  });

  it('runs its chains however small the costs are', async () => {
    const jumbos = [{ ...jumbo, cost: 0.01, setupCost: 0.02 }];
    const instance = millWith({ jumbos, demand: [due(1, 1), due(2, 2)] });
    const result = await solveInline(instance, { method: 'alns', workers: 1, settings: { rounds: 1 } });
    expect(result.stats.moves).toBeGreaterThan(0);
  });
});

describe('the evaluator', () => {
  const tables = {
    machines: ['PM1', 'PM2'].map((machine) => ({ machine, hours: 2 })),
    grades: [{ grade: 'kraft' }, { grade: 'liner' }],
    jumbos: [jumbo, { ...jumbo, machine: 'PM2' }, { ...jumbo, grade: 'liner' }],
    demand: [due(1, 2)],
  };
  const row = { period: 1, machine: 'PM1', grade: 'kraft', jumbos: 1 };

  it.each([
    [{}, {}, {}, []],
    [{ machine: 'PM2' }, {}, {}, ['period 1: 1 too few jumbos of kraft are made on PM1']],
    [{ jumbos: 3 }, {}, {}, ['period 1: PM1 needs 3 of 2 hours']],
    [{}, {}, { count: 3 }, ['pattern 1: the rolls are wider than the jumbo']],
    [{}, { period: 2 }, {}, ['period 1: 2 too few rolls of wide are cut']],
    [{ grade: 'liner' }, { grade: 'liner' }, {}, ['pattern 1: wide is not liner']],
  ])('judges lot %j, pattern %j and cut %j', (lot, pattern, cut, violations) => {
    const plan = {
      lots: [{ ...row, ...lot }],
      patterns: [{ pattern: 1, ...row, ...pattern }],
      cuts: [{ pattern: 1, product: 'wide', count: 2, ...cut }],
    };
    expect(checkPlan(millWith(tables), plan).violations).toEqual(violations);
  });
});

it.each([
  [{ products: [{ ...roll, width: 11 }] }, 'wide enough for "wide"'],
  [{ jumbos: [{ ...jumbo, width: 1e12 }] }, 'more than 1000 rolls of "wide"'],
  [{ demand: [due(1, 1e12)] }, 'at most 1000000'],
  [{ periods: 10_000 }, 'at most 400'],
])('rejects %j', (tables, message) => {
  expect(() => millWith(tables)).toThrow(message);
});

it('names the demand that the hours cannot meet, even without trim', () => {
  const obstaclesTo = (quantity) => problemOf(millWith({ demand: [due(2, quantity)] })).obstacles();
  expect(obstaclesTo(10)).toEqual([]);
  expect(obstaclesTo(11)[0]).toContain('periods 1 to 2 takes at least 4.4 hours');
});
