import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { packingSequencing } from '../../shared/kinds/cutting/packing-sequencing/kind.ts';
import { addSequences } from '../../shared/kinds/cutting/packing-sequencing/sequences.ts';
import { addPositions, cutSubtours, subtourRows } from '../../shared/kinds/cutting/packing-sequencing/subtours.ts';
import { ModelBuilder } from '../../shared/model/builder.ts';
import { activityOf } from '../../shared/model/extend.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { pairRows } from '../../shared/planning/common-tables.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, generateInstance, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

/** One frame of one rail, with time to spare, unless `changes` say otherwise. */
function shop(changes = {}) {
  return checkInstance({
    kind: 'packing-sequencing',
    periods: 2,
    objectLength: 6,
    objectCost: 10,
    hoursPerObject: 1,
    knifeHours: 1,
    knifeCost: 1,
    cuttingHours: 4,
    lineHours: 9,
    parts: [{ part: 'rail', length: 6 }],
    products: [{ product: 'frame', demand: 1, hoursPerUnit: 1 }],
    bills: [{ product: 'frame', part: 'rail', quantity: 1 }],
    ...changes,
  });
}

/** Each formulation has this optimum, and the evaluator agrees with its plan. */
function expectOptimum(instance, optimum, settings = {}) {
  const problem = problemOf(instance, settings);
  for (const formulation of Object.values(problem.formulations)) {
    const { model, decode } = formulation();
    const { status, objective, values } = solveModel(model, { seconds: 5 });
    expect(status).toBe(optimum < Infinity ? 'optimal' : 'infeasible');
    if (values) {
      expectClose(objective, optimum, 1e-5);
      expect(problem.evaluate(decode(values))).toMatchObject({ objective: optimum, violations: [] });
    }
  }
}

describe('against enumeration', () => {
  const names = ['A', 'B', 'C'];

  function randomShop(random) {
    const stock = () => random.pick([0, 0, 1]);
    return shop({
      periods: random.pick([1, 2, 2, 3, 3]),
      objectsAvailable: random.pick([2, 2, 3]),
      objectCost: random.pick([0, 3, 10]),
      hoursPerObject: random.pick([0, 1, 1]),
      knifeCost: random.pick([0, 1, 5]),
      trimsEnds: random.chance(0.5),
      cuttingHours: random.pick([2, 3]),
      lineHours: random.pick([3, 6]),
      parts: [
        { part: 'peg', length: random.pick([2, 3]), openingStock: stock(), closingStock: stock() },
        { part: 'rail', length: random.pick([4, 5, 6]), openingStock: stock(), closingStock: stock() },
      ],
      products: names.map((product) => ({ product, demand: random.pick([0, 1, 1]), hoursPerUnit: random.below(2) })),
      bills: names.map((product) => ({ product, part: random.pick(['peg', 'rail']), quantity: 1 })),
      changeovers: pairRows(names, () => random.pick([0, 1, 7])).map((row) => ({ ...row, hours: random.below(4) })),
    });
  }

  function* cuttings(instance, cuts = [], object = 1) {
    yield cuts;
    if (object > instance.objectsAvailable) return;
    const [peg, rail] = instance.parts;
    for (let period = cuts.at(-1)?.period ?? 1; period <= instance.periods; period++) {
      for (const counts of range(8).map((code) => [code >> 1, code & 1])) {
        const rows = counts.flatMap((quantity, at) =>
          quantity ? { period, object, part: [peg, rail][at].part, quantity } : [],
        );
        const fits = counts[0] * peg.length + counts[1] * rail.length <= instance.objectLength;
        if (fits && rows.length > 0) yield* cuttings(instance, [...cuts, ...rows], object + 1);
      }
    }
  }

  /** With these data the lots are a flow in a network, so whole ones are enough. */
  function* lineups(instance, lots, period = 1, seen = [lots[0].product]) {
    const { product } = lots.at(-1);
    const isDue = (name) =>
      instance.products[names.indexOf(name)].demand > 0 && !lots.some((lot) => lot.product === name && lot.quantity);
    if (isDue(product)) yield* lineups(instance, [...lots, { period, product, quantity: 1 }], period, seen);
    if (!names.some(isDue)) return yield lots;
    for (const next of names.filter((name) => !seen.includes(name)))
      yield* lineups(instance, [...lots, { period, product: next, quantity: 0 }], period, [...seen, next]);
    if (period < instance.periods) yield* lineups(instance, lots, period + 1, [product]);
  }

  /** The stages meet only in the stock, so each keeps its cheapest way to every flow of parts. */
  function enumerate(instance) {
    const { evaluate } = problemOf(instance);
    const cheapest = (candidates, table) => {
      const best = new Map();
      for (const rows of candidates) {
        const { objective, violations } = evaluate({ cuts: [], lots: [], [table]: rows });
        const flow = rows.flatMap((row) => range(row.quantity).map(() => `${row.period}${row.part ?? row.product}`));
        const key = flow.sort().join();
        if (violations.every((text) => text.includes('too few')) && !(best.get(key)?.objective <= objective))
          best.set(key, { rows, objective });
      }
      return [...best.values()];
    };
    const starts = names.flatMap((product) => [...lineups(instance, [{ period: 1, product, quantity: 0 }])]);
    const [cutting, making] = [cheapest(cuttings(instance), 'cuts'), cheapest(starts, 'lots')];
    const plans = cutting.flatMap((cuts) =>
      making.map((lots) => ({ cuts, lots, cost: cuts.objective + lots.objective })),
    );
    plans.sort((one, other) => one.cost - other.cost);
    const best = plans.find(({ cuts, lots }) => evaluate({ cuts: cuts.rows, lots: lots.rows }).violations.length === 0);
    return best?.cost ?? Infinity;
  }

  it('every formulation, branch-and-cut, Benders and the first window agree', async () => {
    const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
      const random = new Random(seed);
      const instance = randomShop(random);
      const optimum = enumerate(instance);
      expectOptimum(instance, optimum, { subtours: random.pick(subtourRows), symmetryBreaking: random.chance(0.7) });
      const settings = {
        subproblem: random.chance(0.7),
        model: random.pick(['objects', 'micro-periods', 'micro-periods']),
        subtourCuts: random.pick(['period', 'every-period', 'reversed']),
        master: random.pick(['tree', 'resolve']),
        pareto: random.chance(0.5),
        rootCuts: random.pick([0, 10, 100]),
      };
      const { status, objective } = await solveInline(instance, { method: 'benders', settings });
      expect([status, objective], JSON.stringify(settings)).toEqual(
        optimum < Infinity ? ['optimal', optimum] : ['infeasible', null],
      );
      const windows = await solveInline(instance, { method: 'relax-and-fix', settings: { lookahead: 0 } });
      expect(windows.bound ?? 0).toBeLessThanOrEqual(optimum + 1e-6);
      expect(windows.objective ?? Infinity).toBeGreaterThanOrEqual(optimum);
      expect(windows.plan !== null).toBe(optimum < Infinity);
    });
    await fc.assert(property, { seed: 2, numRuns: 4 });
  });

  it('the search adds a penalty to just those plans that break a rule', () => {
    const random = new Random(1);
    for (const _ of range(20)) {
      const { landscape, evaluate } = problemOf(randomShop(random));
      const walker = landscape.enter(undefined, random);
      for (const _ of range(15)) {
        walker.step(random, Infinity);
        const { objective, violations } = evaluate(walker.plan());
        if (violations.length > 0) expect(walker.cost).toBeGreaterThan(objective);
        else expectClose(walker.cost, objective);
      }
    }
  });

  it('the search starts with a plan, costs it as the evaluator does, and takes it up again', () => {
    const random = new Random(1);
    const instance = generateInstance(packingSequencing, 'large', 3);
    const { landscape, evaluate } = problemOf(instance);
    const walker = landscape.enter(undefined, random);
    expect(evaluate(walker.plan()).violations).toEqual([]);
    for (let move = 0; move < 500; move++) walker.step(random, walker.cost);
    const { objective, violations } = evaluate(walker.plan());
    expect(violations).toEqual([]);
    expectClose(walker.cost, objective);
    expectClose(landscape.enter(walker.plan(), random).cost, objective);
  });
});

describe('knives', () => {
  const movements = (counts, changes) => {
    const instance = shop({ objectLength: 4, parts: [{ part: 'rail', length: 1 }], ...changes });
    const cuts = counts.map((quantity, place) => ({ period: 1, object: place + 1, part: 'rail', quantity }));
    return checkPlan(instance, { cuts }).breakdown.knives;
  };

  it('move as in figure 1 of Melega et al. (2021), and once less for a full object that is not trimmed', () => {
    expect([movements([2, 4, 3]), movements([2, 3, 4])]).toEqual([3, 2]);
    expect(movements([2, 3, 4], { trimsEnds: false })).toBe(1);
  });

  /** A rail in period 1 and three pegs in period 3 take two movements, and period 3 has time for one. */
  const stepping = (secondHours) =>
    shop({
      periods: 3,
      parts: [
        { part: 'rail', length: 6 },
        { part: 'peg', length: 2, closingStock: 3 },
      ],
      objectsAvailable: 3,
      hoursPerObject: 2,
      availability: [2, secondHours, 3].map((cuttingHours, at) => ({ period: at + 1, cuttingHours, lineHours: 9 })),
    });

  it('do not move for a phantom, or for an object that is not cut', () => {
    expectOptimum(stepping(1), Infinity);
    expectOptimum(stepping(3), 31);
  });

  it('start in any setting, even after an idle period', () => {
    expectOptimum(shop({ periods: 3, availability: [{ period: 1, cuttingHours: 0, lineHours: 0 }] }), 10);
  });
});

describe('stock', () => {
  const rails = (openingStock, closingStock) => [{ part: 'rail', length: 6, openingStock, closingStock }];

  it('at the opening limits period 1, and need not be used', () => {
    expectOptimum(shop({ periods: 1, parts: rails(0.5, 0) }), Infinity);
    expectOptimum(shop({ periods: 1, parts: rails(5, 0) }), 0);
  });

  it('that period 1 leaves is lost', () => {
    expectOptimum(shop({ parts: rails(5, 1) }), 10);
    expectOptimum(shop({ parts: rails(5, 0), availability: [{ period: 1, cuttingHours: 4, lineHours: 0 }] }), 10);
  });

  it('may be a fraction, as may a lot', () => {
    expectOptimum(shop({ parts: rails(0.2, 0.2) }), 10);
    expectOptimum(shop({ parts: rails(0.1, 0.2) }), 20);
  });

  it('of objects is shared by all periods', () => {
    expectOptimum(shop({ parts: rails(0, 1), objectsAvailable: 1 }), Infinity);
  });
});

describe('subtours', () => {
  const sequences = (builder, setups, cost) => addSequences(builder, { periods: 2, setups, cost, tagsOf: () => ({}) });

  it.each(subtourRows)('%s keeps a path through all setups, and no cycle of two', (rows) => {
    const builder = new ModelBuilder();
    const [walk] = sequences(builder, 4, (from, to) => (from >> 1 === to >> 1 ? 1 : 10));
    for (const column of walk.visited) builder.atLeast([[1, column]], 1);
    addPositions(builder, walk, rows, 0);
    expectClose(solveModel(builder.build()).objective, 12);
  });

  it.each([2, 3])('a cut takes off a cycle of %i, and leaves the paths through it', (size) => {
    const periods = sequences(new ModelBuilder(), 4, () => 0).map(({ arcs }) => arcs);
    const pointOn = (order) => {
      const values = new Float64Array(200);
      for (const { from, to, column } of periods[0]) values[column] = Number(order.join('').includes(`${from}${to}`));
      return values;
    };
    const cycle = pointOn([...range(size), 0]);
    for (const [cuts, count] of Object.entries({ period: 1, 'every-period': 2, reversed: 1 })) {
      const rows = cutSubtours(periods, cycle, cuts);
      expect(rows).toHaveLength(count);
      const [{ terms, upper }] = rows;
      expect(activityOf(terms, cycle)).toBeGreaterThan(upper);
      for (const path of [range(size), range(size).reverse()]) expect(activityOf(terms, pointOn(path))).toBe(upper);
    }
  });
});

it('generates small classes whose periods hold a changeover', () => {
  for (const seed of range(20)) {
    const { lineHours, changeovers } = generateInstance(packingSequencing, 'small', seed);
    expect(lineHours).toBeGreaterThan(Math.max(...changeovers.map(({ hours }) => hours)));
  }
});

it('solves a shop with too many patterns to list', async () => {
  const parts = ['rail', 'peg', 'pin'].map((part, at) => ({ part, length: 1 + at, closingStock: 1 }));
  const instance = shop({ objectLength: 50, parts: [...parts, { part: 'dowel', length: 4 }] });
  const { formulations } = problemOf(instance);
  expect(formulations.compact()).toBe(formulations['micro-periods']());
  expect(await solveInline(instance, { method: 'monolithic' })).toMatchObject({ status: 'optimal', objective: 10 });
});

it('refuses sizes that would fill the memory', () => {
  expect(() => shop({ periods: 5000 })).toThrow(/periods.*100/);
  expect(() => shop({ products: [{ product: 'frame', demand: 1e9, hoursPerUnit: 1 }] })).toThrow(
    /more than 2000 parts/,
  );
  const { formulations } = problemOf(
    shop({ objectLength: 4000, parts: [{ part: 'rail', length: 1, closingStock: 900 }] }),
  );
  expect(formulations.compact()).toBe(formulations['micro-periods']());
  expect(formulations.objects).toThrow(/902 objects in 2 periods are too many/);
});

it('names a part that fits no object, and the rules that a plan breaks', () => {
  expect(() => shop({ parts: [{ part: 'rail', length: 7 }] })).toThrow(/7 is longer than an object, 6/);
  const instance = shop({
    objectsAvailable: 1,
    cuttingHours: 2,
    lineHours: 2,
    parts: [{ part: 'rail', length: 6, closingStock: 4 }],
    products: ['frame', 'gate'].map((product) => ({ product, demand: 1, hoursPerUnit: 1 })),
    changeovers: pairRows(['frame', 'gate'], () => 1).map((row) => ({ ...row, hours: 1 })),
  });
  const cuts = [1, 2].map((object) => ({ period: 1, object, part: 'rail', quantity: object }));
  const lots = ['frame', 'gate', 'frame'].map((product, place) => ({ period: 1, product, quantity: place / 2 }));
  expect(checkPlan(instance, { cuts, lots }).violations).toEqual([
    '2 objects are cut, and there are only 1',
    'period 1, object 2: its parts are 6 too long',
    'period 1: cutting takes 3 hours of 2',
    'period 1: the line takes 3.5 hours of 2',
    'period 1: the line goes back to frame',
    '0.5 too few of gate are made',
    'period 1: 1 too few of rail are ready',
  ]);
});
