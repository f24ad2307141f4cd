import { beforeAll, describe, expect, it } from 'vitest';
import { anchor, repair } from '../../shared/kinds/lot-sizing/plant/replan.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import {
  checkInstance,
  checkPlan,
  generateInstance,
  kindNamed,
  problemOf,
  readInstanceFile,
} from '../support/instances.ts';
import { solveInline } from '../support/solve.ts';
import {
  enumerableShapes,
  enumerated,
  expectAgreement,
  expectNoPlanMissed,
  largerShape,
  randomPlant,
} from './plant-random.ts';

beforeAll(loadHighs);

const jars = {
  kind: 'plant',
  periods: 2,
  products: [
    { product: 'Jar', holdingCost: 2, family: 'Packs' },
    { product: 'Base', holdingCost: 1 },
  ],
  machines: [
    { machine: 'Cooker', hours: 5 },
    { machine: 'Filler', hours: 20 },
  ],
  rates: [
    { machine: 'Cooker', product: 'Base', hoursPerUnit: 0.1 },
    { machine: 'Filler', product: 'Jar', hoursPerUnit: 0.1 },
  ],
  components: [{ product: 'Jar', component: 'Base', quantity: 1 }],
  demand: [{ product: 'Jar', period: 2, quantity: 80, order: 'SO-7' }],
};
const jarsWith = (changes) => checkInstance({ ...jars, ...changes });
const lot = (machine, period, product, quantity) => ({ machine, period, product, quantity });

/** So many moves of a search from its own first plan, at one temperature. */
function searched(problem, moves, from, temperature = 0) {
  const random = new Random(1);
  const walker = problem.landscape.enter(from, random);
  for (let move = 0; move < moves; move++) walker.step(random, walker.cost + temperature * random.next());
  return walker;
}

describe('random plants', () => {
  it.each(range(6))('exact methods miss no plan of plant %i', async (seed) => {
    for (let attempt = 0; ; attempt++) {
      const instance = randomPlant(1000 * seed + attempt, enumerableShapes[seed % 3]);
      const least = enumerated(instance, 3000);
      if (least !== undefined)
        return expectNoPlanMissed(instance, least, ['monolithic', 'cut-and-branch', 'branch-and-cut']);
    }
  });

  it.each(range(8))('models, bounds and search agree on plant %i', (seed) =>
    expectAgreement(randomPlant(seed, { ...largerShape, products: 3, periods: 3 }), seed),
  );
});

describe('rules', () => {
  it('takes the most specific changeover', () => {
    const rows = [
      { machine: 'L', from: 'A', to: 'B', cost: 1 },
      { from: 'A', to: 'B', cost: 2 },
      { machine: 'L', from: 'Red', to: 'White', cost: 3 },
      { from: 'Red', to: 'White', cost: 4 },
    ].map((row) => ({ ...row, hours: 0 }));
    const costs = range(5).map((dropped) => {
      const instance = checkInstance({
        kind: 'plant',
        periods: 1,
        products: [
          { product: 'A', holdingCost: 0, family: 'Red' },
          { product: 'B', holdingCost: 0, family: 'White' },
        ],
        machines: [{ machine: 'L', hours: 1, setUpFor: 'A' }],
        rates: ['A', 'B'].map((product) => ({ machine: 'L', product, hoursPerUnit: 1, setupCost: 5 })),
        changeovers: rows.slice(dropped),
      });
      return checkPlan(instance, { lots: [lot('L', 1, 'B', 0)] }).objective;
    });
    expect(costs).toEqual([1, 2, 3, 4, 5]);
  });

  it('runs a cleansing product twice in a period where that is cheapest', async () => {
    const names = ['A', 'B', 'C', 'Water'];
    const { objective, plan } = await solveInline({
      kind: 'plant',
      periods: 1,
      products: names.map((product) => ({ product, holdingCost: 1 })),
      machines: [{ machine: 'L', hours: 20, setUpFor: 'A' }],
      rates: names.map((product) => ({
        machine: 'L',
        product,
        hoursPerUnit: 1,
        minimumLot: 2,
        setupCost: product === 'Water' ? 0 : 100,
      })),
      changeovers: ['B', 'C'].map((to) => ({ from: 'Water', to, hours: 0, cost: 1 })),
      demand: ['B', 'C'].map((product) => ({ product, period: 1, quantity: 2 })),
    });
    expect(objective).toBeCloseTo(2 + 4);
    expect(plan.lots.filter(({ product }) => product === 'Water').map(({ quantity }) => quantity)).toEqual([2, 2]);
  });

  it('names each broken rule', () => {
    const instance = jarsWith({ rates: [{ ...jars.rates[0], lotMultiple: 25, minimumLot: 100 }, jars.rates[1]] });
    const lots = [lot('Cooker', 1, 'Base', 60), lot('Filler', 1, 'Jar', 80), lot('Filler', 2, 'Base', 1)];
    expect(checkPlan(instance, { lots, purchases: [{ product: 'Jar', period: 1, quantity: 1 }] }).violations).toEqual([
      'machine Filler, period 2: cannot make Base',
      'machine Cooker, period 1: 60 of Base is no whole number of batches of 25',
      'machine Cooker, period 1: 6 hours used of 5',
      'machine Cooker, period 1: 60 of Base is a run below the minimum lot of 100',
      'product Jar is bought, but has no purchaseCost',
      'product Base, period 1: 20 short',
    ]);
  });

  it('counts night shifts once, for the day on which they begin', () => {
    const shifts = [
      { machine: 'Cooker', days: 'Fri-Sat', from: '22:00', to: '6:00' },
      { machine: 'Cooker', days: 'Sat', from: '4:00', to: '2 pm' },
    ];
    const { plant } = problemOf(jarsWith({ periods: 4, start: '2027-01-21', periodLength: 'day', shifts }));
    expect(plant.machines[0].hours).toEqual([0, 8, 16, 0]);
  });

  it('has columns only for the rules that it uses', () => {
    const { model } = problemOf(jarsWith({})).formulations.plain();
    const unused = ['flow', 'backlog', 'overtime', 'buy', 'waste', 'batches', 'stillToMake', 'missingSafety', 'moved'];
    expect(model.stems.columns.filter((name) => unused.includes(name))).toEqual([]);
  });

  it.each([
    [
      { demand: [{ product: 'Jar', period: '2027-01-18', quantity: 1 }] },
      /demand, row 1, period: a date needs the setting start/,
    ],
    [{ machines: [{ machine: 'Cooker' }, jars.machines[1]] }, /"Cooker" needs hours/],
    [{ changeovers: [{ from: 'Packs', to: 'Tins', hours: 1, cost: 1 }] }, /"Tins" is neither a product nor a family/],
    [{ components: [...jars.components, { product: 'Base', component: 'Jar', quantity: 1 }] }, /made of itself/],
    [{ frozen: [lot('Cooker', 3, 'Base', 1)] }, /3 is not within the periods/],
    [{ shifts: [{ machine: 'Cooker', days: 'Mon-Fry', from: 6, to: 14 }] }, /expected days such as Mon-Fri/],
  ])('refuses %j', (changes, message) => expect(() => jarsWith(changes)).toThrow(message));
});

describe('without a plan', () => {
  const [jar, base] = jars.products;
  it.each([
    [
      { demand: [{ ...jars.demand[0], quantity: 130 }] },
      /"Cooker" has 10 hours up to period 2, and at least 13 .*order SO-7/,
    ],
    [
      { products: [jar, { ...base, leadTime: 2 }] },
      /80 more of "Base" are needed by period 2, but its lead time is 2.*SO-7/,
    ],
    [{ rates: [jars.rates[1]] }, /"Base" .* no machine makes it/],
    [{ frozen: [lot('Cooker', 1, 'Base', 70)] }, /frozen lots break a rule: machine Cooker, period 1: 7 hours/],
    [{ products: [jar, base].map((row) => ({ ...row, shelfLife: 0 })) }, /product "(Base|Jar)"/],
  ])('names the cause of %j', async (changes, cause) => {
    const { status, details } = await solveInline({ ...jars, ...changes });
    expect(status).toBe('infeasible');
    expect(details.infeasibility.join(' ')).toMatch(cause);
  });
});

describe('a plant of forty products', () => {
  const instance = generateInstance(kindNamed('plant'), 'medium', 1);
  const problem = problemOf(instance);
  const keyOf = (row) => JSON.stringify(row);
  const keptShare = (before, after) => {
    const kept = new Set(after.lots.map(keyOf));
    return before.lots.filter((row) => kept.has(keyOf(row))).length / before.lots.length;
  };
  let plan = { lots: [] };
  beforeAll(() => {
    plan = searched(problem, 20_000).plan();
  });

  it('has a first plan without any move, as the example does', async () => {
    for (const own of [problem, problemOf(await readInstanceFile('examples/plant.json'))])
      expect(own.evaluate(searched(own, 0).plan()).violations).toEqual([]);
  });

  it('adds up the gains of windows that are searched apart', () => {
    const windows = [0.2, 0.7].map((start) => ({ start, length: 0.5 }));
    const before = searched(problem, 0, plan).cost;
    const [one, other] = windows.map((window) => {
      const [walker, random] = [searched(problem, 0, plan), new Random(2)];
      walker.confineTo(window);
      for (let move = 0; move < 3000; move++) walker.step(random, walker.cost);
      return walker;
    });
    const gains = 2 * before - one.cost - other.cost;
    one.borrow(other.plan(), [windows[1]], 0);
    expect(other.cost).toBeLessThan(before);
    expect(problem.evaluate(one.plan())).toMatchObject({
      violations: [],
      objective: expect.closeTo(before - gains, 2),
    });
  });

  it('keeps the frozen periods and nine lots in ten after one more order', () => {
    const demand = [...instance.demand, { product: 'Pack 3', period: 12, quantity: 3000, order: 'Rush' }];
    const again = problemOf(checkInstance(anchor({ ...instance, demand }, plan, 3, 1000)));
    const next = searched(again, 20_000, plan, again.landscape.temperatures().first).plan();
    const early = ({ lots }) => lots.filter(({ period }) => period <= 3);
    expect(again.evaluate(next).violations).toEqual([]);
    expect(again.evaluate(next).objective).toBeLessThan(again.evaluate(plan).objective);
    expect(early(next)).toEqual(early(plan));
    expect(keptShare(plan, next)).toBeGreaterThan(0.9);
  });

  it('repairs a plan whose machine is down for a week, and says what changed', () => {
    const changed = checkInstance({ ...instance, availability: [{ machine: 'Mixer 1', period: 9, hours: 0 }] });
    expect(checkPlan(changed, plan).violations).not.toEqual([]);
    const repaired = repair(changed, plan, 60);
    expect(checkPlan(changed, repaired.plan).violations).toEqual([]);
    expect(keptShare(plan, repaired.plan)).toBeGreaterThan(0.8);
    expect(repaired.notes[0]).toMatch(/^The repair kept [\d,]+ of the [\d,]+ lots, and changed "/);
  });
});
