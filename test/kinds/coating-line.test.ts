import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { planOf } from '../../shared/kinds/glass/coating-line/progress.ts';
import { sweep } from '../../shared/kinds/glass/coating-line/sweep.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { integerColumns, relaxed } from '../../shared/model/model.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, problemOf, readInstanceFile } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

const printed = (name) => readInstanceFile(`benchmarks/coating-line/${name}.json`);

/** Products are lists of [metal, volume], and cathodes are [metal, volume, available]. */
const lineWith = (positions, products, cathodes) =>
  checkInstance({
    kind: 'coating-line',
    positions,
    layers: products.flatMap((layers, product) =>
      layers.map(([metal, volume], layer) => ({ product: `p${product}`, layer: layer + 1, metal, volume })),
    ),
    cathodes: cathodes.map(([metal, volume, available], type) => ({ cathode: `c${type}`, metal, volume, available })),
  });

const optimaOf = (instance) =>
  Object.values(problemOf(instance).formulations).map((formulation) => solveModel(formulation().model).objective);

it("gives the paper's optimum, model size and clique bound for P0", async () => {
  const instance = await printed('p0');
  expect(await solveInline(instance)).toMatchObject({ status: 'optimal', objective: 7 });
  const { initial, enhanced, tight } = problemOf(instance).formulations;
  expect([initial().model.rowLower.length, integerColumns(initial().model).length]).toEqual([1117, 180]);
  expect(enhanced().model.rowLower.length).toBeLessThan(800);
  const { details } = await solveInline(instance, { method: 'cut-and-branch', settings: { stop: 'bound' } });
  expectClose(details.rootBound, 6, 1e-3);
  expect(solveModel(relaxed(tight().model)).objective).toBeGreaterThan(6 - 1e-6);
});

it('proves 20 for the industrial P20', async () => {
  const result = await solveInline(await printed('p20'), { method: 'forward-search' });
  expect(result).toMatchObject({ status: 'optimal', objective: 20 });
});

it('gives neighbouring layers of one metal a cathode each, in every formulation', async () => {
  const instance = lineWith(3, [range(2).map(() => ['Ag', 1])], [['Ag', 10]]);
  for (const optimum of optimaOf(instance)) expectClose(optimum, 2);
  expect((await solveInline(instance)).objective).toBe(2);
});

it('mounts a cathode for a layer however thin', () => {
  const instance = lineWith(
    3,
    [[['Ag', 1]], [['Au', 1e-9]]],
    [
      ['Ag', 10],
      ['Au', 10],
    ],
  );
  for (const optimum of optimaOf(instance)) expectClose(optimum, 2);
});

/** Tries every line, and every last position for each layer. Hall's condition on stretches says if the metal suffices. */
function enumerate(positions, products, cathodes) {
  const suffices = (line, windows) =>
    windows.every(({ metal, first }) =>
      windows.every(({ last }) => {
        const inside = windows.filter((other) => other.metal === metal && other.first >= first && other.last <= last);
        const passed = line.slice(first, last + 1).filter((cathode) => cathode[0] === metal);
        return sum(inside.map(({ volume }) => volume)) <= sum(passed.map((cathode) => cathode[1]));
      }),
    );
  function fits(line, windows, product, layer, first) {
    if (product === products.length) return true;
    if (layer === products[product].length) return fits(line, windows, product + 1, 0, 0);
    const [metal, volume] = products[product][layer];
    return line.some(([mounted], last) => {
      if (last < first || mounted !== metal) return false;
      const more = [...windows, { metal, volume, first, last }];
      return suffices(line, more) && fits(line, more, product, layer + 1, last + 1);
    });
  }
  for (let lines = [[]], length = 0; length <= positions; length++) {
    if (lines.some((line) => fits(line, [], 0, 0, 0))) return length;
    lines = lines.flatMap((line) =>
      cathodes.filter((type) => line.filter((other) => other === type).length < type[2]).map((type) => [...line, type]),
    );
  }
  return Infinity;
}

function draw(seed) {
  const random = new Random(seed);
  const products = range(random.integer(1, 3)).map(() =>
    range(random.integer(1, 3)).map(() => [random.pick(['Ag', 'Au']), random.integer(1, 6)]),
  );
  const cathodes = ['Ag', 'Au', 'Ag'].map((metal) => [metal, random.integer(3, 9), random.pick([1, 2, 6, 6])]);
  return { instance: lineWith(6, products, cathodes), optimum: enumerate(6, products, cathodes) };
}

const seeds = fc.noShrink(fc.noBias(fc.nat()));

it('sweeps to the optimum of enumeration, with a true bound at any width', () => {
  const property = fc.property(seeds, (seed) => {
    const { instance, optimum } = draw(seed);
    const { coater, evaluate } = problemOf(instance);
    for (const width of [1, 2]) expect(sweep(coater, 6, width, () => false).bound).toBeLessThanOrEqual(optimum);
    const { steps, bound } = sweep(coater, Math.min(6, optimum), 1e4, () => false);
    expect(bound).toBe(Math.min(7, optimum));
    if (optimum < Infinity)
      expect(evaluate(planOf(coater, steps))).toMatchObject({ objective: optimum, violations: [] });
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('agrees with enumeration in every formulation and exact method', async () => {
  const runs = [
    ...['forward-search', 'monolithic', 'cut-and-branch', 'dantzig-wolfe'].map((method) => ({ method })),
    ...['enhanced', 'initial'].map((formulation) => ({ method: 'monolithic', settings: { formulation } })),
  ];
  const property = fc.asyncProperty(seeds, async (seed) => {
    const { instance, optimum } = draw(seed);
    for (const options of runs) {
      expect(await solveInline(instance, options)).toMatchObject(
        optimum < Infinity ? { status: 'optimal', objective: optimum } : { status: 'infeasible' },
      );
    }
  });
  await fc.assert(property, { seed: 2, numRuns: 8 });
});

it('names the rules that a plan breaks, bad data, and why there is no plan', async () => {
  const products = [
    [
      ['Ag', 4],
      ['Au', 2],
    ],
  ];
  const instance = lineWith(3, products, [
    ['Ag', 2, 1],
    ['Au', 5],
  ]);
  const line = ['c0', 'c1', 'c0', 'c1'].map((cathode, place) => ({ position: place + 1, cathode }));
  const deposits = [
    [1, 1, 3],
    [3, 1, 1],
    [2, 2, 1],
    [1, 3, 1],
  ].map(([position, layer, volume]) => ({ position, product: 'p0', layer, volume }));
  expect(checkPlan(instance, { line, deposits }).violations).toEqual([
    'position 1 sputters 4, but holds 2',
    'there is no position 4',
    '2 of c0 are mounted, of 1 available',
    'p0, layer 2: it gets 1 instead of 2',
    'p0, layer 2: position 2 does not come after the layers below it',
    'p0 has no layer 3',
  ]);
  expect((await solveInline(instance)).details.infeasibility.join()).toMatch(/need 4 of Ag, .* only 2/);
  expect(() => lineWith(3, products, [['Ag', 9]])).toThrow(/no cathode of "Au"/);
});
