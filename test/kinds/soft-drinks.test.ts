import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { softDrinks } from '../../shared/kinds/process-plants/soft-drinks/kind.ts';
import { patched } from '../../shared/kinds/process-plants/soft-drinks/patching.ts';
import { planOf } from '../../shared/kinds/process-plants/soft-drinks/sequences.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { demandRows, pairRows } from '../../shared/planning/common-tables.ts';
import { subtourCuts } from '../../shared/planning/sequences/subtours.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, generateInstance, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

/** One line that starts on A, with tankfuls of up to 10 units of one syrup. `demand` is by product and period. */
function plantWith({ demand, cover = [], cost = () => 5, refill = 1, minimumLitres = 0, hours = 100, ...rest }) {
  const names = [...'ABCD'].slice(0, demand.length);
  return checkInstance({
    kind: 'soft-drinks',
    periods: demand[0].length,
    lotsPerPeriod: 3,
    syrups: [{ syrup: 'S', minimumLitres }],
    products: names.map((product) => ({ product, syrup: 'S', litresPerUnit: 2, holdingCost: 10, backlogCost: 100 })),
    machines: [{ machine: 'M', hours, tankLitres: 20, openingProduct: 'A' }],
    rates: names.map((product) => ({ machine: 'M', product, hoursPerUnit: 1 })),
    changeovers: pairRows(names, cost).map((pair) => ({ ...pair, hours: 3 })),
    syrupChangeovers: [{ from: 'S', to: 'S', hours: 2, cost: refill }],
    demand: demandRows(names, demand),
    cover: demandRows(names.slice(0, cover.length), cover),
    ...rest,
  });
}

/** Every formulation, F2 and the search reach this optimum, with plans that keep the rules. */
async function expectOptimum(instance, cost, patch = true) {
  const problem = problemOf(instance);
  const random = new Random(1);
  const walker = problem.landscape.enter(undefined, random);
  for (let move = 0; move < 50_000 && walker.cost > cost + 1e-3; move++) walker.step(random, Infinity);
  const plans = Object.values(problem.formulations).map((formulation) => {
    const { objective, values } = solveModel(formulation().model);
    expectClose(objective, cost, 1e-5);
    return formulation().decode(values);
  });
  for (const plan of [...plans, walker.plan()]) {
    expect(checkPlan(instance, plan).violations).toEqual([]);
    expectClose(checkPlan(instance, plan).objective, cost, 1e-5);
  }
  const result = await solveInline(instance, { method: 'subtour-cuts', settings: { patch }, gap: 1e-7 });
  expect(result.status).toBe('optimal');
  expectClose(result.objective, cost, 1e-5);
  return result;
}

describe('where the printed models go wrong or say nothing', () => {
  const throughB = (from, to) => (from === 1 || to === 1 ? 2 : 90);
  it.each([
    ['the first product may have all the lots', { demand: [[30]] }, 3],
    ["each period's first lot pays a refill", { demand: [[10, 10, 10]] }, 3],
    [
      'a return to the first product needs a lot',
      {
        demand: [
          [0, 10],
          [10, 0],
        ],
        refill: 4,
      },
      10,
    ],
    [
      // A tankful of B fits in the hours only after a refill, so changing over a period early would save the backlog.
      'no changeover is made without a lot',
      {
        demand: [
          [0, 0],
          [0, 10],
        ],
        hours: 12,
        minimumLitres: 20,
      },
      1000,
    ],
    ['the slower stage sets the hours', { demand: [[0], [10]], hours: 12 }, 105],
    ['both stages may pay', { demand: [[0], [10]], changeoverCosts: 'sum' }, 6],
    ['cover is held while demand is owed', { demand: [[4]], cover: [[6]], hours: 0 }, 60 + 1000],
    ['cover may fall by more than demand', { demand: [[0, 0]], cover: [[6, 0]] }, 121],
    ['a cleansing product is visited twice', { demand: [[0], [0], [5], [5]], cost: throughB, lotsPerPeriod: 4 }, 8],
  ])('%s', (_, changes, cost) => expectOptimum(plantWith(changes), cost));
});

describe('subtours', () => {
  // The way to B, C and D is dear, and cheapest to C. From there it is cheap to go round.
  const cost = (from, to) => (from === 0 ? 52 - Number(to === 2) : to === (from % 3) + 1 ? 3 : 4);
  const instance = plantWith({ demand: [[0], [5], [5], [5]], cost });

  it.each([true, false])('are cut off, with patch=%s', async (patch) => {
    expect((await expectOptimum(instance, 57, patch)).stats.cuts).toBeGreaterThan(0);
  });

  it('are found, and patched in where that is cheapest', () => {
    const { plant, master } = problemOf(instance);
    const { values } = solveModel(master().model);
    expect(subtourCuts(master().lines[0][0], values)).toHaveLength(3);
    expect(patched(plant, master().lines, values)).toEqual([[[2, 3, 1]]]);
  });

  it('are cut off in the LP too', async () => {
    expectClose((await solveInline(instance, { method: 'cut-and-branch' })).details.rootBound, 57);
  });
});

it("generates lines on which the paper's F1 and F2 are exact", () => {
  const { machines } = problemOf(generateInstance(softDrinks, 'large', 1)).plant;
  expect(machines.map(({ visitsOnce }) => visitsOnce)).toEqual([true, true]);
});

it('searches on from runs that would not fit in the hours as refills', () => {
  const syrups = [{ syrup: 'S' }, { syrup: 'T' }];
  const instance = plantWith({
    demand: [[0], [6]],
    hours: 6,
    lotsPerPeriod: 4,
    syrups,
    products: [...'AB'].map((product, index) => ({
      ...syrups[index],
      product,
      litresPerUnit: 1,
      holdingCost: 1,
      backlogCost: 9,
    })),
    changeovers: pairRows([...'AB'], () => 1).map((pair) => ({ ...pair, hours: 0 })),
    syrupChangeovers: [...'ST'].flatMap((from) =>
      [...'ST'].map((to) => ({ from, to, hours: from === to ? 7 : 0, cost: 0 })),
    ),
  });
  const lots = [...'BABA'].map((product) => ({ machine: 'M', period: 1, product, quantity: 0 }));
  const [random, walker] = [new Random(1), problemOf(instance).landscape.enter({ lots })];
  for (let move = 0; move < 1000; move++) walker.step(random, walker.cost);
  expect(walker.plan().lots).toEqual([{ machine: 'M', period: 1, product: 'B', quantity: 6 }]);
});

it('names the rules that a plan breaks', () => {
  const instance = plantWith({ demand: [[0]], minimumLitres: 4, hours: 15, lotsPerPeriod: 1 });
  const lots = [1, 11].map((quantity) => ({ machine: 'M', period: 1, product: 'A', quantity }));
  expect(checkPlan(instance, { lots }).violations.map((rule) => rule.replace('machine M, period 1: ', ''))).toEqual([
    '2 lots, where 1 are allowed',
    'a tankful of A is 2 to 10, not 1',
    'a tankful of A is 2 to 10, not 11',
    '16.000 hours used of 15',
  ]);
});

it.each([
  [{ minimumLitres: 21 }, '20 is less than the smallest tankful of "S", 21'],
  [{ changeovers: [] }, 'machine "M" lacks the changeover from "A" to "B"'],
  [{ rates: [{ machine: 'M', product: 'B', hoursPerUnit: 1 }] }, '"M" has no rate for "A"'],
  [
    { syrups: [{ syrup: 'S' }, { syrup: 'T' }], syrupChangeovers: [{ from: 'T', to: 'S', hours: 1, cost: 1 }] },
    'from "S" to itself',
  ],
])('refuses impossible data by name (%#)', (changes, message) => {
  expect(() => plantWith({ demand: [[1], [1]], ...changes })).toThrow(message);
});

function randomPlant(random) {
  const [periods, lotsPerPeriod, count, lines] = random.pick([
    [2, 2, 3, 1],
    [1, 4, 3, 1],
    [3, 2, 2, 1],
    [1, 2, 3, 2],
    [2, 2, 1, 2],
  ]);
  const some = (most) => (random.chance(0.25) ? 0 : random.integer(1, most));
  // Changeovers from 3 to 4 with refills up to 2 leave no shortcut.
  const isRegular = random.chance(0.5);
  const taking = (most) => (isRegular ? random.integer(most - 1, most) : some(2 * most));
  const [names, syrups] = [[...'ABC'].slice(0, count), ['S', 'T']];
  const units = (most) =>
    demandRows(
      names,
      names.map(() => range(periods).map(() => some(most))),
    );
  const machines = [...'MN'].slice(0, lines);
  const filledBy = (machine) => (machine === 'M' ? names : names.slice(-2));
  return checkInstance({
    kind: 'soft-drinks',
    periods,
    lotsPerPeriod,
    changeoverCosts: random.pick(['larger', 'sum']),
    syrups: syrups.map((syrup) => ({ syrup, minimumLitres: some(5) })),
    products: names.map((product) => ({
      product,
      syrup: random.pick(syrups),
      litresPerUnit: 1,
      holdingCost: some(3),
      backlogCost: some(12),
      openingStock: some(4),
      openingBacklog: some(2),
    })),
    machines: machines.map((machine) => ({
      machine,
      hours: random.integer(0, 25),
      tankLitres: random.pick([5, 6, 1e12]),
      openingProduct: random.pick(filledBy(machine)),
    })),
    rates: machines.flatMap((machine) =>
      filledBy(machine).map((product) => ({ machine, product, hoursPerUnit: random.pick([0.5, 1]) })),
    ),
    changeovers: pairRows(names, () => taking(4)).map((pair) => ({ ...pair, hours: taking(4) })),
    syrupChangeovers: syrups.flatMap((from) => syrups.map((to) => ({ from, to, hours: taking(2), cost: taking(2) }))),
    demand: units(7),
    cover: units(4),
  });
}

/** The evaluator's least cost over all sequences of tankfuls, with quantities from the search's LP. */
function enumerate(instance) {
  const { plant, landscape, evaluate } = problemOf(instance);
  const words = (letters, length) =>
    length === 0 ? [[]] : words(letters, length - 1).flatMap((word) => letters.map((letter) => [...word, letter]));
  const sequences = ({ setups }) => range(plant.lotsPerPeriod + 1).flatMap((lots) => words(range(setups.length), lots));
  const choices = plant.machines.reduce(
    (before, machine) =>
      before.flatMap((choice) => words(sequences(machine), plant.periods).map((own) => [...choice, own])),
    [[]],
  );
  let best = Infinity;
  for (const choice of choices) {
    const plan = landscape.enter(planOf(plant, choice, () => 0))?.plan();
    const outcome = plan && evaluate(plan);
    if (outcome?.violations.length === 0) best = Math.min(best, outcome.objective);
  }
  return best;
}

it('agrees with enumeration in every formulation, in F2 and in the search', async () => {
  const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
    const instance = randomPlant(new Random(seed));
    await expectOptimum(instance, enumerate(instance), seed % 2 === 0);
  });
  await fc.assert(property, { seed: 1, numRuns: 6 });
});
