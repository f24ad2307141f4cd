import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { boundModel } from '../../shared/kinds/cutting/three-level-cutting/bound-model.ts';
import { threeLevelCutting } from '../../shared/kinds/cutting/three-level-cutting/kind.ts';
import { generatePatterns } from '../../shared/kinds/cutting/three-level-cutting/master.ts';
import { patternModel } from '../../shared/kinds/cutting/three-level-cutting/model.ts';
import { orders } from '../../shared/kinds/cutting/three-level-cutting/orders.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, generateInstance, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

const beam = { object: 'beam', length: 6, setupCost: 0, holdingCost: 0, hoursPerUnit: 1 };
const cutting = { patternCost: 10, cutCost: 1, hoursPerCut: 1 };
const stool = { product: 'stool', setupCost: 0, holdingCost: 0, hoursPerUnit: 1 };
const van = { vehicle: 'van', tripCost: 100, weight: 2, volume: 9 };

/** Three stools of one leg each, and two legs to a beam. */
function workshop(changes = {}) {
  return checkInstance({
    kind: 'three-level-cutting',
    periods: 1,
    capacities: [{ period: 1, objectHours: 9, cuttingHours: 9, assemblyHours: 9 }],
    objects: [{ ...beam, ...cutting }],
    parts: [{ part: 'leg', length: 3, holdingCost: 0.5 }],
    products: [{ ...stool, weight: 1, volume: 1 }],
    bills: [{ product: 'stool', part: 'leg', quantity: 1 }],
    demand: [{ product: 'stool', period: 1, quantity: 3 }],
    ...changes,
  });
}

/** With `isToy`, one object and one product, of which two at most are due. */
function randomPlant(seed, isToy) {
  const random = new Random(seed);
  const cost = () => random.pick([0, 1, 3, 8]);
  const names = (...all) => all.slice(0, isToy ? 1 : random.integer(1, 2));
  const lotSizing = () => ({
    setupCost: 2 * cost(),
    unitCost: cost(),
    holdingCost: cost(),
    setupHours: random.integer(0, 1),
    hoursPerUnit: random.integer(0, 1),
  });
  const periods = isToy ? 2 : random.integer(1, 3);
  const hours = () => (isToy ? random.integer(2, 5) : random.integer(5, 16));
  const objects = names('beam', 'plank').map((object, row) => ({
    object,
    length: 5 - 2 * row,
    ...lotSizing(),
    patternCost: 2 * cost(),
    cutCost: cost(),
    patternHours: random.integer(0, 1),
    hoursPerCut: random.integer(0, 1),
  }));
  const products = names('stool', 'shelf').map((product) => ({
    product,
    ...lotSizing(),
    weight: isToy ? 1 : random.pick([1, 1.5]),
    volume: random.integer(1, 2),
    warehouseHoldingCost: cost(),
  }));
  return workshop({
    periods,
    capacities: range(periods).map((period) => ({
      period: periods - period,
      objectHours: hours(),
      cuttingHours: hours(),
      assemblyHours: hours(),
    })),
    objects,
    parts: [
      { part: 'leg', length: 2, holdingCost: cost() },
      { part: 'top', length: isToy ? 3 : random.pick([1.5, 3, 4]), holdingCost: cost() },
    ],
    products,
    bills: products.flatMap(({ product }) =>
      ['leg', 'top'].map((part) => ({ product, part, quantity: isToy ? 1 : random.integer(1, 2) })),
    ),
    demand: products.flatMap(({ product }) =>
      range(periods).map((period) => ({
        product,
        period: period + 1,
        quantity: isToy ? random.integer(period, 1) : random.pick([0, 1, 1.5, 2]),
      })),
    ),
    ...(seed % 2 === 1 && {
      objectPeriods: [
        { object: 'beam', period: periods, ...lotSizing(), cutCost: cost(), patternCost: cost(), hoursPerCut: 0.5 },
      ],
      partPeriods: [{ part: 'leg', period: 1, holdingCost: cost() }],
      productPeriods: [{ product: 'stool', period: 1, ...lotSizing() }],
    }),
    suppliers: [{ supplier: 'mill', orderCost: cost() }],
    prices: random.chance(0.6) ? [{ supplier: 'mill', object: 'beam', price: cost() }] : [],
    vehicles: random.chance(0.5) ? [{ ...van, tripCost: cost(), volume: random.integer(2, 4) }] : [],
  });
}

/** The ways to deal `total` into so many places. */
function deals(total, places) {
  if (places === 1) return [[total]];
  return range(total + 1).flatMap((first) => deals(total - first, places - 1).map((rest) => [first, ...rest]));
}

/** The evaluator's least cost for a toy, over every way to get and cut up to four beams, to assemble and to ship. */
function enumerate(instance) {
  const { evaluate } = problemOf(instance);
  const due = sum(instance.demand.map(({ quantity }) => quantity));
  const byPeriod = (quantities, names) => quantities.map((quantity, at) => ({ period: at + 1, quantity, ...names }));
  const fillings = [
    [1, 0],
    [2, 0],
    [0, 1],
    [1, 1],
  ];
  const cuts = range(8).flatMap((at) =>
    ['leg', 'top'].map((part, item) => ({ pattern: `${at}`, part, count: fillings[at % 4][item] })),
  );
  const truckings = instance.vehicles.flatMap(({ volume }) => {
    const count = Math.min(2, Math.floor(volume / instance.products[0].volume));
    return deals(due, 2).map((shipped) => ({
      shipments: byPeriod(shipped, { product: 'stool' }),
      cargoes: shipped.map((units, at) => ({
        cargo: `${at}`,
        period: at + 1,
        vehicle: 'van',
        trips: Math.ceil(units / count),
      })),
      loads: shipped.map((_, at) => ({ cargo: `${at}`, product: 'stool', count })),
    }));
  });
  let best = Infinity;
  for (const beams of range(2 * due + 1)) {
    for (const frequencies of deals(beams, 8)) {
      const patterns = frequencies.map((quantity, at) => ({
        pattern: `${at}`,
        period: 1 + (at >> 2),
        object: 'beam',
        quantity,
      }));
      for (const assembled of deals(due, 2)) {
        for (const trucking of truckings.length > 0 ? truckings : [{ shipments: [], cargoes: [], loads: [] }]) {
          const plan = { ...trucking, patterns, cuts, lots: byPeriod(assembled, { product: 'stool' }) };
          const { violations } = evaluate({ ...plan, objectLots: [], purchases: [] });
          if (violations.some((violation) => !violation.includes('too few of object'))) continue;
          for (const sources of deals(beams, 4)) {
            const objectLots = byPeriod(sources.slice(0, 2), { object: 'beam' });
            const purchases = byPeriod(sources.slice(2), { object: 'beam', supplier: 'mill' });
            const { objective, violations } = evaluate({ ...plan, objectLots, purchases });
            if (violations.length === 0) best = Math.min(best, objective);
          }
        }
      }
    }
  }
  return best;
}

const optimumOf = (problem, name = 'tight') => solveModel(problem.formulations[name]().model).objective;
const rootOf = ({ plant }, seconds = 5) =>
  generatePatterns(plant, { patterns: [], fixed: [] }, { seeds: [], seconds, gap: 1e-7 });

it('both formulations agree with enumeration', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const instance = randomPlant(seed, true);
      const best = enumerate(instance);
      for (const name of ['tight', 'plain']) expect(optimumOf(problemOf(instance), name)).toBeCloseTo(best, 4);
    }),
    { seed: 1, numRuns: 4 },
  );
});

it('no bound passes the optimum, whatever the shares', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const problem = problemOf(randomPlant(seed, false));
      const optimum = optimumOf(problem, 'plain');
      expect(optimumOf(problem)).toBeCloseTo(optimum, 3);
      const root = rootOf(problem);
      expect(root.bound).toBeLessThanOrEqual(optimum + 1e-4);
      expect(problem.overall().bound).toBeLessThanOrEqual(optimum + 1e-4);
      const worthIn = (period) => [root.worth[period], { parts: [seed % 7, period - 1], places: [1, seed % 3] }];
      expect(solveModel(boundModel(problem.plant, worthIn)).bound).toBeLessThanOrEqual(optimum + 1e-4);
    }),
    { seed: 2, numRuns: 6 },
  );
});

it('prices the share of a setup, and so reaches the LP over all patterns', () => {
  // A pattern runs three times at most, so a cut costs 1 + 10/3, and three legs take a beam and a half.
  expectClose(rootOf(problemOf(workshop())).bound, 6.5);
});

it('keeps the bound of an unfinished column generation below the finished one', () => {
  const problem = problemOf(generateInstance(threeLevelCutting, 'medium', 1));
  const [early, late] = [rootOf(problem, 0.06), rootOf(problem)];
  expect(late.isSolved).toBe(true);
  expect(early.bound).toBeLessThanOrEqual(late.bound + 1);
});

it('fills an object exactly with decimal lengths', () => {
  const problem = problemOf(
    workshop({
      objects: [{ ...beam, ...cutting, length: 0.3 }],
      parts: [{ part: 'leg', length: 0.1, holdingCost: 0 }],
    }),
  );
  expectClose(optimumOf(problem), 11);
  expectClose(rootOf(problem).bound, 1 + 10 / 3);
  expectClose(solveModel(boundModel(problem.plant, () => problem.overall().worth)).bound, 1 + 10 / 3);
});

it('lets a pattern run once more for a last, partly needed object', () => {
  // Twice two legs, with one left over. Rounding 3/2 down would force a second pattern or a third beam.
  expectClose(optimumOf(problemOf(workshop())), 12.5);
});

it('cuts a pattern with room to spare when surplus is dear', () => {
  const parts = [{ part: 'leg', length: 3, holdingCost: 50 }];
  expectClose(optimumOf(problemOf(workshop({ parts }))), 13);
});

it('sends a truck partly loaded', () => {
  const { plant } = problemOf(workshop({ vehicles: [van] }));
  const full = [0, 1].map((holder) => ({ holder, period: 0, counts: [2] }));
  expectClose(solveModel(patternModel(plant, full).model).objective, 212.5);
});

it("steps through the paper's windows", () => {
  const { plant } = problemOf(generateInstance(threeLevelCutting, 'large', 1));
  const ends = (order) => orders[order](plant, { sort: 'demand' }).steps.map((step) => Object.values(step));
  expect(ends('period')).toEqual([
    [14, 4],
    [18, 8],
  ]);
  expect(ends('product')).toEqual([[25, 10]]);
});

it.each(Object.keys(orders))('hybrid in order %s ends with every setup paid for', async (order) => {
  const instance = randomPlant(4, false);
  const optimum = optimumOf(problemOf(instance));
  const result = await solveInline(instance, { method: 'hybrid', settings: { order, window: 1, step: 1 } });
  expect(result.objective).toBeGreaterThan(optimum - 1e-4);
  expect(result.details.rootBound).toBeLessThan(optimum + 1e-4);
});

it.each(['auto', 'hybrid', 'column-fixing'])(
  '%s copes with no demand, and proves too much of it infeasible',
  async (method) => {
    expect(await solveInline(workshop({ demand: [] }), { method })).toMatchObject({ status: 'optimal', objective: 0 });
    const overloaded = await solveInline(workshop({ demand: [{ product: 'stool', period: 1, quantity: 10 }] }), {
      method,
    });
    expect(overloaded.status).toBe('infeasible');
  },
);

it('names the rules that a plan breaks', () => {
  const { violations } = checkPlan(workshop({ vehicles: [van] }), {
    objectLots: [{ period: 1, object: 'beam', quantity: 0.5 }],
    patterns: [{ pattern: 'A', period: 1, object: 'beam', quantity: 1 }],
    cuts: [{ pattern: 'A', part: 'leg', count: 3 }],
    lots: [{ period: 1, product: 'stool', quantity: 10 }],
    cargoes: [{ cargo: 'B', period: 1, vehicle: 'van', trips: 1 }],
    loads: [{ cargo: 'B', product: 'stool', count: 3 }],
    shipments: [{ period: 1, product: 'stool', quantity: 4 }],
  });
  expect(violations).toEqual([
    'pattern "A" is longer than "beam"',
    'period 1: 0.5 too few of object "beam"',
    'period 1: assembly takes 10 of 9 hours',
    'period 1: 7 too few of part "leg"',
    'cargo "B" has too much weight for "van"',
    'period 1: the trucks have too few places for "stool"',
    'more of product "stool" is assembled than is due',
  ]);
});

it('rejects impossible data by name', () => {
  expect(() => workshop({ periods: 2 })).toThrow(/no row for period 2/);
  expect(() => workshop({ parts: [{ part: 'leg', length: 7, holdingCost: 0 }] })).toThrow(/"leg" is longer than every/);
  expect(() => workshop({ vehicles: [van], products: [stool] })).toThrow(/"stool" needs a weight and a volume/);
  expect(() => workshop({ vehicles: [{ ...van, weight: 0.5 }] })).toThrow(/"stool" fits in no vehicle/);
  expect(() => workshop({ objects: [{ ...beam, ...cutting, length: 1e12 }] })).toThrow(/"leg" fits more than 100,000/);
  expect(() => workshop({ vehicles: [{ ...van, weight: 1e12, volume: 1e12 }] })).toThrow(/"stool" fits more than/);
  expect(() => workshop({ demand: [{ product: 'stool', period: 1, quantity: 1e12 }] })).toThrow(/products in all/);
});
