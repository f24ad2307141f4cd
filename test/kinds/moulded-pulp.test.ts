import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { bestHours } from '../../shared/kinds/process-plants/moulded-pulp/branch-and-check.ts';
import { planOf } from '../../shared/kinds/process-plants/moulded-pulp/patterns.ts';
import { periodModel } from '../../shared/kinds/process-plants/moulded-pulp/period-model.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, generateInstance, kindNamed, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

const seeds = fc.noShrink(fc.noBias(fc.nat()));
const combinations = (lists) =>
  lists.reduce((all, list) => all.flatMap((start) => list.map((one) => [...start, one])), [[]]);

/** Products are A, B and so on; `layouts` are lists of [width, lanes]; `due` is by product and period. */
function lineWith({ products, layouts, faces = [1], due = [], changeover = () => ({ hours: 1, cost: 10 }), ...rest }) {
  const figures = { moulds: 99, mouldHours: 0, mouldCost: 1, holdingCost: 1, backlogCost: 100 };
  return checkInstance({
    kind: 'moulded-pulp',
    ...{ periods: 1, hoursPerPeriod: 10, runsPerPeriod: 1, speed: 1, stopHours: 0, stopCost: 5 },
    ...{ faceWidth: 12, conveyorWidth: 9 },
    products: products.map((own, place) => ({ product: 'ABCDEFGH'[place], ...figures, ...own })),
    conveyors: faces.map((count, place) => ({ conveyor: `k${place}`, faces: count })),
    arrangements: layouts.flatMap((rows, place) =>
      rows.map(([width, lanes]) => ({ arrangement: `e${place}`, width, lanes })),
    ),
    changeovers: combinations([range(layouts.length), range(layouts.length)])
      .filter(([from, to]) => from !== to)
      .map(([from, to]) => ({ from: `e${from}`, to: `e${to}`, ...changeover() })),
    demand: due.flatMap((units, place) =>
      units.map((quantity, period) => ({ product: 'ABC'[place], period: period + 1, quantity })),
    ),
    ...rest,
  });
}

const widths = (...all) => all.map((width) => ({ width }));
const exactRuns = [
  { method: 'monolithic' },
  { method: 'monolithic', settings: { formulation: 'linearised' } },
  { method: 'branch-and-check' },
];

async function expectOptimum(instance, optimum, settings = {}) {
  for (const run of exactRuns) {
    const result = await solveInline(instance, { ...run, gap: 1e-7, settings: { ...run.settings, ...settings } });
    expect(result.status).toBe(optimum < Infinity ? 'optimal' : 'infeasible');
    if (optimum < Infinity) for (const figure of [result.objective, result.bound]) expectClose(figure, optimum, 1e-5);
  }
}

it('mounts the first pattern free, and counts a swapped mould twice', async () => {
  const line = { periods: 2, products: widths(4, 4), layouts: [[[4, 1]]], due: [[30], [0, 30]] };
  await expectOptimum(lineWith(line), 5 + 3 + 3);
});

it("reports the repaired plan, and not the relaxed model's", async () => {
  // Each product gets two moulds, so B's 20 units bring 10 spare ones of A.
  const instance = lineWith({ products: widths(3, 3), layouts: [[[3, 2]]], due: [[10], [20]] });
  expectClose(solveModel(problemOf(instance).logic().master).objective, 0);
  await expectOptimum(instance, 10);
});

it('keeps the optimum when the lanes do not tell the moulds, and products are not listed by width', async () => {
  // Five faces of 16 are full with 10 moulds for each lane, and with 11.
  const layouts = [
    [
      [3, 1],
      [4, 1],
    ],
  ];
  const instance = lineWith({
    faces: [5],
    faceWidth: 16,
    products: widths(4, 3),
    layouts,
    due: [[110], [110]],
  });
  expect(problemOf(instance).line.loadings[0].map(({ moulds }) => moulds[0])).toEqual([10, 11]);
  await expectOptimum(instance, 0);
});

it('lets a period carry a pattern over and then change, under (31)', async () => {
  const line = { periods: 2, runsPerPeriod: 2, products: widths(4, 4), layouts: [[[4, 1]]] };
  await expectOptimum(
    lineWith({
      ...line,
      due: [
        [30, 15],
        [0, 15],
      ],
    }),
    11,
  );
});

it('leaves out (33) unless asked, since it can cost a second changeover', async () => {
  const products = widths(3, 4, 6).map((own) => ({ ...own, mouldCost: 0 }));
  const line = { periods: 2, products, layouts: [[[3, 1]], [[4, 1]], [[6, 1]]], due: [[40], [30, 27], [0, 18]] };
  await expectOptimum(lineWith({ ...line, faces: [1, 1] }), 5 + 10);
  await expectOptimum(lineWith({ ...line, faces: [1, 1], changeover: () => ({ hours: 0, cost: 10 }) }), 5 + 20, {
    orderedConveyors: true,
  });
  expect(() => problemOf(lineWith({ ...line, faces: [1, 2] }), { orderedConveyors: true })).toThrow(
    /same number of faces/,
  );
});

function draw(random, faces) {
  const sizes = range(random.integer(1, 3)).map(() => random.pick([3, 3, 4]));
  const mixed = [
    [3, 1],
    [4, 1],
  ];
  const layouts = [
    [[3, random.integer(1, 3)]],
    [[4, random.integer(1, 2)]],
    ...(random.chance(0.6) ? [mixed] : []),
  ].filter((rows) => rows.every(([width]) => sizes.includes(width)));
  const some = (most) => random.pick([0, 1, 1, 1]) * random.integer(1, most);
  const [periods, runsPerPeriod] = random.pick([
    [1, 1],
    [1, 2],
    [2, 1],
    [1, 3],
    [3, 1],
    [2, 2],
  ]);
  return lineWith({
    ...{ periods, runsPerPeriod, layouts, faces, speed: random.pick([1, 2.5]), stopHours: some(2), stopCost: some(9) },
    faceWidth: random.integer(9, 18),
    products: sizes.map((width) => ({
      ...{ width, moulds: random.pick([3, 8, 30, 30]), mouldHours: some(3) / 10, mouldCost: some(3) },
      ...{ holdingCost: some(2), backlogCost: some(20), openingStock: some(10) },
    })),
    changeover: () => ({ hours: some(7), cost: some(60) }),
    due: sizes.map(() => range(periods).map(() => some(60))),
    incompatible: sizes.length > 1 && random.chance(0.3) ? [{ product: 'A', other: 'B' }] : [],
    calendar: random.chance(0.3) ? [{ period: random.integer(1, periods), hours: some(4) }] : [],
  });
}

it('lists exactly the loadings that the evaluator accepts', () => {
  const property = fc.property(seeds, (seed) => {
    const random = new Random(seed);
    const instance = draw(random, [random.integer(1, 2)]);
    const { products, conveyors, faceWidth } = instance;
    const { line, evaluate } = problemOf(instance);
    const room = (counts) => faceWidth - sum(counts.map((count, product) => count * products[product].width));
    const full = combinations(products.map(() => range(7))).filter((counts) => room(counts) >= 0 && room(counts) < 4);
    const rows = (counts, column, rest) =>
      counts.flatMap((count, place) =>
        count > 0 ? [{ pattern: 'p', conveyor: 'k0', product: products[place].product, [column]: count, ...rest }] : [],
      );
    const accepted = new Set();
    for (const [place, arrangement] of line.arrangements.entries()) {
      const fillings = combinations(products.map(() => range(4))).filter(
        (lanes) => sum(lanes) === line.laneWidths[place].length,
      );
      for (const lanes of fillings) {
        const matching = full.filter((counts) => counts.every((count, product) => count > 0 === lanes[product] > 0));
        for (const faces of combinations(range(conveyors[0].faces).map(() => matching))) {
          const moulds = faces.flatMap((counts, face) => rows(counts, 'moulds', { face: face + 1 }));
          const plan = {
            runs: [{ period: 1, pattern: 'p', hours: 0 }],
            lanes: rows(lanes, 'lanes', { arrangement }),
            moulds,
          };
          if (evaluate(plan).violations.length === 0)
            accepted.add(`${place}:${products.map((_, product) => sum(faces.map((counts) => counts[product])))}`);
        }
      }
    }
    expect(line.loadings[0].map(({ arrangement, moulds }) => `${arrangement}:${moulds}`).sort()).toEqual(
      [...accepted].sort(),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

/** Tries every sequence of the patterns that the evaluator accepts, on a line that has few enough. */
function drawSolved(random) {
  const instance = draw(random, random.pick([[1], [2], [3], [1, 1], [1, 2]]));
  const { line, evaluate } = problemOf(instance);
  const patterns = combinations(line.loadings.map(({ length }) => range(length))).filter(
    (pattern) => evaluate(planOf(line, [{ period: 0, pattern, hours: 0 }])).violations.length === 0,
  );
  const slots = range(instance.periods * instance.runsPerPeriod);
  if (patterns.length ** slots.length > 130 || (patterns.length < 2 && random.chance(0.8))) return drawSolved(random);
  const costs = combinations(slots.map(() => patterns)).map((sequence) => {
    const runs = sequence.map((pattern, slot) => ({ pattern, period: Math.floor(slot / instance.runsPerPeriod) }));
    const { plan } = bestHours(line, runs);
    return plan ? evaluate(plan).objective : Infinity;
  });
  return { instance, optimum: Math.min(...costs) };
}

it('agrees with enumeration in every exact method, bound and step of the search', async () => {
  const property = fc.asyncProperty(seeds, async (seed) => {
    const random = new Random(seed);
    const { instance, optimum } = drawSolved(random);
    await expectOptimum(instance, optimum, { idleLast: random.chance(0.5), orderedLanes: random.chance(0.5) });
    if (optimum === Infinity) return;
    const { line, landscape, evaluate } = problemOf(instance);
    for (const detail of ['arrangements', 'clashes', 'moulds'])
      expect(solveModel(periodModel(line, detail).model).bound).toBeLessThan(optimum + 1e-4);
    const walker = landscape.enter(undefined, random);
    for (const _ of range(60)) {
      walker.step(random, walker.cost + random.uniform(0, 500));
      const { objective, violations } = evaluate(walker.plan());
      expect(violations).toEqual([]);
      expectClose(objective, walker.cost);
    }
  });
  await fc.assert(property, { seed: 2, numRuns: 6 });
});

it('names the rules that a plan breaks', () => {
  const products = [{ width: 3, moulds: 1 }, { width: 3 }];
  const instance = lineWith({ products, layouts: [[[3, 2]]], incompatible: [{ product: 'A', other: 'B' }] });
  const where = { pattern: 'p', conveyor: 'k0' };
  const plan = {
    runs: [6, 5].map((hours) => ({ period: 1, pattern: 'p', hours })),
    lanes: ['A', 'B'].map((product) => ({ ...where, arrangement: 'e0', product, lanes: 1 })),
    moulds: ['A', 'B'].map((product, place) => ({ ...where, face: 1, product, moulds: 2 - place })),
  };
  expect(checkPlan(instance, plan).violations).toEqual([
    'pattern p: conveyor k0 has room for another mould on face 1',
    'pattern p: conveyor k0 does not have the same whole number of moulds for each lane',
    'pattern p: it needs 2 moulds of A, and there are 1',
    'pattern p: A and B cannot be made together',
    'period 1: there are 2 runs, and at most 1 may be',
    'period 1: runs and setups take 11 of 10 hours',
  ]);
});

it('names bad data, lines too large to list, and why there is no plan', async () => {
  const line = { products: widths(3), layouts: [[[3, 2]]] };
  expect(() => lineWith({ ...line, products: widths(3, 4) })).toThrow(/no arrangement has a lane of width 4 for "B"/);
  expect(() => lineWith({ ...line, layouts: [[[3, 4]]] })).toThrow(/12 wide together/);
  expect(() => lineWith({ ...line, faceWidth: 8 })).toThrow(/wider than a face/);
  expect(() => lineWith({ ...line, periods: 9999 })).toThrow(/9999 periods/);
  const wide = { faceWidth: 60, conveyorWidth: 60, products: widths(3, 3, 3, 3, 3, 3), layouts: [[[3, 20]]] };
  expect(() => lineWith(wide)).toThrow(/too many ways to load/);
  const { details } = await solveInline(lineWith({ ...line, products: [{ width: 3, moulds: 3 }] }));
  expect(details.infeasibility.join()).toMatch(/No pattern fills every face/);
});

it('counts the setups that incompatible products force, and no more', () => {
  const generated = generateInstance(kindNamed('moulded-pulp'), 'small', 2);
  const { line, formulations } = problemOf({ ...generated, incompatible: [{ product: '1', other: '3' }] });
  const [without, withClashes] = ['arrangements', 'clashes'].map(
    (detail) => solveModel(periodModel(line, detail).model).bound,
  );
  expectClose(withClashes, solveModel(formulations.loadings().model).objective, 1e-5);
  expect(without).toBeLessThan(0.6 * withClashes);
});
