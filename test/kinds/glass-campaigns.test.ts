import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { furnaceOf } from '../../shared/kinds/glass/glass-campaigns/furnace.ts';
import { glassCampaigns } from '../../shared/kinds/glass/glass-campaigns/kind.ts';
import { canonicalKey, cheapestBy, generatePatterns } from '../../shared/kinds/glass/glass-campaigns/patterns.ts';
import { ModelBuilder, terms } from '../../shared/model/builder.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { relaxed } from '../../shared/model/model.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { expectCutsKept } from '../support/cuts.ts';
import { checkInstance, checkPlan, generateInstance, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

const rowsIn = (text) => (text ? text.split(', ').map((row) => row.split(' ')) : []);

/** Periods of 10 days, and one product for each family, made at a unit a day. */
function plant({ minimums, changeovers = '', demand = '', holdingCost = 1, ...rest }) {
  const names = Object.keys(minimums);
  return checkInstance({
    kind: 'glass-campaigns',
    daysPerPeriod: 10,
    families: names.map((family) => ({ family, minimumDays: minimums[family] })),
    products: names.map((family) => ({ product: family, family, rate: 1, holdingCost, backlogCost: 100 })),
    changeovers: rowsIn(changeovers).map(([[from, to], days, cost]) => ({ from, to, days: +days, cost: +cost })),
    demand: rowsIn(demand).map(([[product, period], quantity]) => ({ product, period: +period, quantity: +quantity })),
    ...rest,
  });
}

/** Forbidden and free changeovers, no triangle inequality, minimums above a period, and costs of 0. */
function awkwardPlant(seed, [count, periods]) {
  const random = new Random(seed);
  const names = [...'ABC'].slice(0, count);
  const products = names.flatMap((family) =>
    range(random.integer(1, 2)).map((place) => ({
      product: family + place,
      family,
      quality: 2 - place,
      rate: random.pick([1, 2]),
      holdingCost: random.pick([0, 1, 4]),
      backlogCost: random.pick([0, 5, 20, 20]),
      openingStock: random.pick([0, 0, 4]),
    })),
  );
  return checkInstance({
    kind: 'glass-campaigns',
    periods,
    daysPerPeriod: 8,
    openingFamily: random.pick([undefined, 'A']),
    families: names.map((family) => ({ family, minimumDays: random.pick([4, 5, 6, 11]) })),
    products,
    changeovers: names
      .flatMap((from) => names.map((to) => ({ from, to, days: random.pick([0, 1, 4]), cost: random.pick([0, 2, 15]) })))
      .filter(({ from, to }) => from !== to && random.chance(0.8)),
    yields: names.map((family) => ({ family, quality: 1, size: 1, share: random.pick([0, 0.4, 1]) })),
    demand: products.flatMap(({ product }) =>
      range(periods).map((period) => ({ product, period: period + 1, quantity: random.pick([0, 2, 5]) })),
    ),
    calendar: [{ period: periods, days: random.integer(5, 8) }],
  });
}

/** The LP of one list of campaigns, each of which is given the periods that it starts and ends in. */
function costOfCampaigns(instance, { days, boundaries }, campaigns) {
  const builder = new ModelBuilder();
  const running = days.map(() => []);
  let end = 0;
  campaigns.forEach(({ family, first, last, changeover }, place) => {
    const within = (period) => builder.continuous({ lower: boundaries[period], upper: boundaries[period + 1] });
    const fixed = (day) => builder.continuous({ lower: day, upper: day });
    const isLast = place === campaigns.length - 1;
    const start = changeover ? within(first) : fixed(0);
    if (changeover) builder.equal([...terms([start]), [-1, end]], changeover.days);
    builder.offset += changeover?.cost ?? 0;
    end = isLast ? fixed(sum(days)) : within(last);
    builder.atLeast([...terms([end]), [-1, start]], changeover && !isLast ? family.minimumDays : 0);
    for (let period = first; period <= last; period++) {
      const from = period === first ? start : fixed(boundaries[period]);
      const to = period === last ? end : fixed(boundaries[period + 1]);
      running[period].push({ family: family.family, row: [...terms([from]), [-1, to]] });
    }
  });
  for (const { family, share } of instance.yields) {
    const own = instance.products.filter((product) => product.family === family);
    const made = days.map(() => own.map(() => builder.continuous()));
    made.forEach((units, period) => {
      const time = running[period].flatMap((piece) => (piece.family === family ? piece.row : []));
      builder.equal([...own.map(({ rate }, at) => [1 / rate, units[at]]), ...time], 0);
      builder.atMost([...terms(units.slice(1)), ...terms(units, -share)], 0);
      own.forEach(({ product, holdingCost, backlogCost, openingStock }, at) => {
        const due = instance.demand.filter((row) => row.product === product && row.period <= period + 1);
        const [held, owed] = [holdingCost, backlogCost].map((cost) => builder.continuous({ cost }));
        const soFar = made.slice(0, period + 1).map((each) => each[at]);
        builder.equal([...terms([...soFar, owed]), [-1, held]], sum(due.map((row) => row.quantity)) - openingStock);
      });
    });
  }
  return solveModel(builder.build()).objective;
}

/** The least cost over every list of campaigns, which knows nothing of patterns or walks. */
function enumerate(instance) {
  const furnace = furnaceOf(instance);
  const { boundaries } = furnace;
  const final = instance.periods - 1;
  const extend = (list, campaign, starts) => {
    let best = costOfCampaigns(instance, furnace, [...list, { ...campaign, last: final }]);
    for (let last = campaign.first; last <= final; last++) {
      const ends = Math.max(boundaries[last], starts + (list.length > 0 ? campaign.family.minimumDays : 0));
      if (ends > boundaries[last + 1]) continue;
      for (const changeover of instance.changeovers.filter(({ from }) => from === campaign.family.family)) {
        const family = instance.families.find((row) => row.family === changeover.to);
        for (const first of changeover.days > 0 ? [last, last + 1] : [last]) {
          const next = Math.max(boundaries[first], ends + changeover.days);
          if (first > final || next > boundaries[first + 1]) continue;
          best = Math.min(best, extend([...list, { ...campaign, last }], { family, first, changeover }, next));
        }
      }
    }
    return best;
  };
  const openers = instance.families.filter(({ family }) => family === (instance.openingFamily ?? family));
  return Math.min(...openers.map((family) => extend([], { family, first: 0 }, 0)));
}

function expectOptimum(instance, cost, names = ['flow', 'ptbm', 'ptbmv', 'ftbm', 'ftbmv']) {
  const problem = problemOf(instance);
  for (const name of names) {
    const { model, decode, separators } = problem.formulations[name]();
    const { objective, values } = solveModel(model);
    expectClose(objective, cost, 1e-5);
    if (separators) expectCutsKept({ model, separators }, values);
    expect(problem.evaluate(decode(values))).toMatchObject({ violations: [], objective: expect.closeTo(cost, 3) });
  }
}

const plants = fc.noShrink(
  fc
    .tuple(fc.noBias(fc.nat()), fc.constantFrom([1, 2], [2, 2], [2, 3], [3, 1], [3, 2]))
    .map(([seed, shape]) => awkwardPlant(seed, shape)),
);

it.each([1, 2, 3, 4, 5])('keeps its best plan under every cut, on four periods (seed %i)', (seed) => {
  const flow = problemOf(awkwardPlant(seed, [3, 4])).formulations.flow();
  expectCutsKept(flow, solveModel(flow.model).values);
});

describe('against enumeration', () => {
  it('every formulation and Benders find the optimum, and the search comes close', async () => {
    const agrees = async (instance) => {
      const best = enumerate(instance);
      // The models with pairs of patterns are slow even here.
      expectOptimum(instance, best, instance.families.length > 2 ? ['flow', 'ftbm', 'ftbmv'] : undefined);
      const { status, objective } = await solveInline(instance, { method: 'benders', gap: 1e-7 });
      expect(status).toBe('optimal');
      expectClose(objective, best, 1e-5);

      const problem = problemOf(instance);
      const random = new Random(1);
      const walker = problem.landscape.enter(undefined, random);
      let found = Infinity;
      for (let move = 0; move < 1500; move++) {
        if (walker.cost < found - 1e-6) {
          found = walker.cost;
          expect(problem.evaluate(walker.plan())).toMatchObject({
            violations: [],
            objective: expect.closeTo(found, 3),
          });
        }
        walker.step(random, walker.cost - 20 * Math.log(1 - random.next()));
      }
      walker.dispose();
      expect(found).toBeLessThan(1.05 * best + 1e-6);
    };
    await fc.assert(fc.asyncProperty(plants, agrees), { seed: 4, numRuns: 6 });
  });
});

describe('every formulation', () => {
  const minimums = { A: 4, B: 4 };
  it.each([
    [
      'stocks the surplus, and cannot idle at either end',
      25,
      { periods: 2, minimums, changeovers: 'AB 3 90, BA 3 90', demand: 'A1 2, A2 1' },
    ],
    ['stays on a family over a period end', 0, { periods: 2, minimums, demand: 'A1 10, A2 10' }],
    ['splits a changeover over a period end', 7, { periods: 2, minimums, changeovers: 'AB 3 7', demand: 'A1 9, B2 8' }],
    [
      'keeps a forbidden changeover off a period end',
      1010,
      { periods: 2, minimums, changeovers: 'BA 0 0', demand: 'A1 10, B2 10', openingFamily: 'A' },
    ],
    [
      'gives its minimum to a campaign that ends with its period',
      206,
      {
        periods: 2,
        minimums: { A: 4, B: 4, C: 4 },
        changeovers: 'AB 0 0, BC 0 0',
        demand: 'A1 8, B1 2, C2 10',
        holdingCost: 3,
      },
    ],
    [
      'lets a long minimum span three periods',
      0,
      {
        periods: 3,
        minimums: { A: 4, B: 14, C: 4 },
        changeovers: 'AB 0 0, BC 0 0',
        demand: 'A1 8, B1 2, B2 10, B3 2, C3 8',
      },
    ],
    [
      'runs a family with an endless minimum only first or last',
      201,
      {
        periods: 1,
        minimums: { A: 1, B: 1e12, C: 1 },
        changeovers: 'AB 0 1, BC 0 1',
        demand: 'A1 3, B1 3, C1 2',
        holdingCost: 0,
        openingFamily: 'A',
      },
    ],
    [
      'charges demand that is never met up to the last period',
      500,
      { periods: 3, minimums: { A: 4 }, demand: 'A1 10, A2 12, A3 11' },
    ],
  ])('%s', (_rule, cost, data) => expectOptimum(plant(data), cost));

  it('makes poor glass along with the good, and serves no demand with another product', () => {
    const products = [1, 2].map((quality) => ({
      product: 'GP'[quality - 1],
      family: 'A',
      quality,
      rate: 1,
      holdingCost: 1,
      backlogCost: 100,
    }));
    const yields = [{ family: 'A', quality: 1, size: 1, share: 0.4 }];
    expectOptimum(plant({ periods: 1, minimums: { A: 4 }, products, yields, demand: 'G1 5' }), 106);
  });

  it("ranks by LP bound as in the paper's propositions, with flow on top", () => {
    const { formulations } = problemOf(generateInstance(glassCampaigns, 'tiny', 1));
    const [flow, ptbm, ptbmv, ftbm, ftbmv] = Object.values(formulations).map(
      (build) => solveModel(relaxed(build().model)).objective,
    );
    for (const [weaker, stronger] of [
      [ptbm, ptbmv],
      [ptbm, ftbm],
      [ftbm, ftbmv],
      [ftbmv, flow],
    ])
      expect(weaker).toBeLessThan(stronger + 1e-3);
    expect(ptbm).toBeLessThan(0.99 * flow);
  });
});

describe('patterns', () => {
  it("fall into the paper's 24 groups for three families", () => {
    const changeovers = 'AB 1 1, AC 1 1, BA 1 1, BC 1 1, CA 1 1, CB 1 1';
    const furnace = furnaceOf(plant({ periods: 1, minimums: { A: 2, B: 2, C: 2 }, changeovers }));
    const patterns = generatePatterns(furnace, 'printed');
    expect(patterns).toHaveLength(3 + 6 + 12 + 24);
    expect(cheapestBy(patterns, canonicalKey)).toHaveLength(24);
  });

  it('as printed miss a period that opens on the end of a campaign', async () => {
    const instance = plant({
      periods: 2,
      minimums: { A: 9, B: 4 },
      changeovers: 'AB 2 5',
      demand: 'A1 10, A2 1, B2 7',
    });
    expectOptimum(instance, 5);
    const solve = (generation) => solveInline(instance, { method: 'reduced-patterns', settings: { generation } });
    expect((await solve('printed')).objective).toBeGreaterThan(100);
    expectClose((await solve('complete')).objective, 5);
  });

  it('lose the optimum when only the cheapest is kept, so that method proves no bound', async () => {
    const instance = plant({
      periods: 1,
      minimums: { A: 1, B: 2, C: 2, D: 1 },
      changeovers: 'AB 1 0, BC 1 0, CD 1 0, AC 0 1, CB 0 1, BD 0 1',
      demand: 'A1 3, B1 2, C1 2, D1 3',
    });
    expectOptimum(instance, 3, ['flow', 'ftbmv']);
    const { objective, bound, details } = await solveInline(instance, { method: 'reduced-patterns' });
    expect(objective).toBeGreaterThan(100);
    expect(bound).toBeNull();
    expect(details.patternsKept).toBeLessThan(details.patternsGenerated);
  });

  it('are refused where there are too many, and flow needs none', () => {
    const changeovers = 'AB 0 1, AC 0 1, BA 0 1, BC 0 1, CA 0 1, CB 0 1';
    const instance = plant({ periods: 1, minimums: { A: 0.1, B: 0.1, C: 0.1 }, changeovers, demand: 'A1 5, B1 5' });
    expect(problemOf(instance).formulations.ftbmv).toThrow('too many patterns');
    expectOptimum(instance, 1, ['flow']);
  });
});

describe('the evaluator', () => {
  const instance = plant({
    periods: 2,
    openingFamily: 'A',
    minimums: { A: 4, B: 4, C: 4 },
    products: [...'ABCG'].map((product) => ({
      product,
      family: product === 'G' ? 'A' : product,
      quality: product === 'G' ? 1 : 2,
      rate: 1,
      holdingCost: 1,
      backlogCost: 100,
    })),
    yields: [{ family: 'A', quality: 1, size: 1, share: 0.5 }],
    changeovers: 'AB 2 7, BA 1 3',
    demand: 'A1 6, B1 1',
  });
  const check = (campaigns, lots) =>
    checkPlan(instance, {
      campaigns: rowsIn(campaigns).map(([family, start, end]) => ({ family, start: +start, end: +end })),
      lots: rowsIn(lots).map(([[product, period], quantity]) => ({ product, period: +period, quantity: +quantity })),
    });

  it('costs a plan as by hand', () => {
    const { breakdown, violations } = check('A 0 9, B 11 20', 'A1 9, B2 9');
    expect(violations).toEqual([]);
    expect(breakdown).toEqual({ holding: 3 + 3 + 8, backlog: 100, changeovers: 7 });
  });

  it.each([
    ['A 1 20', 'A1 9, A2 10', 'campaign 1 (A): it starts on day 1, and the furnace runs from day 0'],
    ['A 0 19', 'A1 10, A2 9', 'campaign 1 (A): it ends on day 19, and the furnace runs to day 20'],
    ['B 0 20', 'B1 10, B2 10', 'campaign 1 (B): the furnace starts on A'],
    ['A 0 10, C 10 20', 'A1 10, C2 10', 'campaign 2 (C): the changeover from A is forbidden'],
    ['A 0 9, B 12 20', 'A1 9, B2 8', 'campaign 2 (B): it starts 3 days after the last, and the changeover takes 2'],
    ['A 0 7, B 9 12, A 13 20', 'A1 7, B1 1, B2 2, A2 7', 'campaign 2 (B): it lasts 3 days, and the least is 4'],
    ['A 0 9, A 9 20', 'A1 10, A2 10', 'campaign 2 (A): it follows a campaign of the same family; list the two as one'],
    ['A 0 20', 'A1 10, A2 9', 'period 2: A runs for 10 days, and its lots take 9'],
    ['A 0 20', 'A1 11, G1 -1, A2 10', 'period 1: the quantity of G is negative'],
    ['A 0 20', 'A1 4, G1 6, A2 10', 'period 1: 6 of A has quality 1 and size 1 or better, and the furnace yields 5'],
  ])('finds the fault in %s making %s', (campaigns, lots, violation) => {
    expect(check(campaigns, lots).violations).toEqual([violation]);
  });

  it.each([
    [{ openingFamily: 'Z' }, 'openingFamily: "Z" is not in table families'],
    [{ periods: 5000 }, 'periods: expected at most 120, found 5000'],
    [{ daysPerPeriod: 1e12 }, 'daysPerPeriod: expected at most 10000'],
    [{ calendar: [{ period: 1, days: 1e12 }] }, 'row 1, days: expected at most 10000'],
    [{ families: instance.families.map((row) => ({ ...row, minimumDays: 1e-9 })) }, 'expected at least 0.01'],
    [{ products: instance.products.slice(0, 2) }, 'table families, row 3: "C" has no product'],
    [{ calendar: [{ period: 2, days: 2 }] }, 'table changeovers, row 1: it must take less than the shortest period'],
    [{ yields: [{ family: 'A', quality: 1, size: 1, share: 40 }] }, 'expected a share from 0 to 1, found 40'],
    [{ yields: [{ family: 'A', quality: 2, size: 1, share: 0.9 }] }, 'it counts every product of "A"'],
  ])('is given no instance with %j', (change, message) => {
    expect(() => checkInstance({ ...instance, ...change })).toThrow(message);
  });
});

it('searches a plant whose rates differ too much in size for the simplex in place', async () => {
  const instance = JSON.parse(readFileSync('examples/glass-campaigns.json', 'utf8'));
  instance.products[0].rate = 1e-9;
  const result = await solveInline(instance, { method: 'search', timeLimit: 1 });
  expect(checkPlan(checkInstance(instance), result.plan).violations).toEqual([]);
});
