import { beforeAll, expect, it } from 'vitest';
import { ModelBuilder, terms } from '../../shared/model/builder.ts';
import { activityOf } from '../../shared/model/extend.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { overloadCuts } from '../../shared/planning/cuts/overload-cuts.ts';
import { lotSizingSeparators } from '../../shared/planning/cuts/separators.ts';
import { addWagnerWhitinRows, coverDemand } from '../../shared/planning/stock/coverage.ts';
import { netted } from '../../shared/planning/stock/item.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';

beforeAll(loadHighs);

/** Four lots in all, with whole data, so that the plans of whole quantities include every corner. */
function drawItem(random) {
  const [machines, periods] = random.pick([
    [1, 4],
    [2, 2],
  ]);
  const builder = new ModelBuilder();
  const column = () => builder.continuous();
  const sources = range(machines).map(() => {
    const [isBought, carries] = [random.below(8) === 0, random.below(2) === 0];
    const [least, most] = [random.integer(0, 3), random.integer(3, 4)];
    return range(periods).map(() => {
      const [made, times] = [terms([column()]), [column()]];
      if (isBought) return { made };
      const limits = { atLeast: { units: least, times }, atMost: { units: most, times } };
      return { made, setUp: column(), carriedIn: carries ? column() : undefined, ...limits };
    });
  });
  const stock = () => range(periods).map(() => terms([column()]));
  const item = {
    tags: {},
    opening: random.integer(-1, 2),
    demand: range(periods).map(() => random.integer(-1, 4)),
    reserve: random.below(4) === 0 ? range(periods).map(() => random.below(3)) : undefined,
    held: stock(),
    owed: random.below(3) > 0 ? stock() : [],
    sources,
  };
  return { item, builder, width: builder.build().cost.length };
}

/** Each as [quantity, times, set up]. A machine may be set up and make nothing. */
function choicesOf({ atLeast, atMost }) {
  if (!atMost) return range(6).map((units) => [units, 0, 0]);
  const running = [1, 2].flatMap((times) =>
    range(times * atMost.units + 1).flatMap((units) =>
      units >= times * atLeast.units && units <= 5 ? [[units, times, 1]] : [],
    ),
  );
  return [[0, 0, 0], [0, 0, 1], ...running];
}

/** With the least stock and backlog and the most setups carried over, which is hardest on every row. */
function allPlans({ sources, opening, demand, reserve, held, owed }, width) {
  let plans = [new Array(width).fill(0)];
  for (const lots of sources)
    lots.forEach((lot, period) => {
      plans = plans.flatMap((plan) =>
        choicesOf(lot).map(([units, times, setUp]) => {
          const values = plan.with(lot.made[0][1], units);
          if (lot.atMost) [values[lot.atMost.times[0]], values[lot.setUp]] = [times, setUp];
          if (lot.carriedIn !== undefined) values[lot.carriedIn] = setUp * (plan[lots[period - 1]?.setUp] ?? 1);
          return values;
        }),
      );
    });
  return plans.filter((values) => {
    let net = opening;
    return demand.every((units, period) => {
      net += sum(sources.map((lots) => activityOf(lots[period].made, values))) - units;
      const kept = Math.max(net, reserve?.[period] ?? 0);
      values[held[period][0][1]] = kept;
      if (owed.length > 0) values[owed[period][0][1]] = kept - net;
      return owed.length > 0 || kept === net;
    });
  });
}

it('separates only inequalities that every plan keeps', () => {
  const found = { setups: 0, capacities: 0, 'minimum-lots': 0 };
  for (const seed of range(40)) {
    const random = new Random(seed);
    const { item, width } = drawItem(random);
    const plans = allPlans(item, width);
    const separators = lotSizingSeparators([item]);
    for (const _ of range(6)) {
      const point = Float64Array.from(range(width), () =>
        random.pick([0, 0, random.uniform(0, 1), random.uniform(0, 2)]),
      );
      for (const family in found)
        for (const { terms: row, least } of separators[family].separate(point, 0)) {
          found[family]++;
          expect(activityOf(row, point)).toBeLessThan(least);
          const cutOff = plans.find((plan) => activityOf(row, plan) < least - 1e-9);
          expect(cutOff, `${family}, seed ${seed}`).toBeUndefined();
        }
    }
  }
  expect(Math.min(...Object.values(found))).toBeGreaterThan(30);
});

it('writes only cover rows that every plan keeps', () => {
  for (const seed of range(25)) {
    const random = new Random(seed);
    const { item, builder, width } = drawItem(random);
    const plans = allPlans(item, width);
    coverDemand(builder, item);
    const { due, heldAnyway, held, owed, sources } = netted(item);
    const columnsIn = (period, part) => sources.flatMap((lots) => lots[period][part] ?? []);
    if (sources.every(([{ setUp }]) => setUp !== undefined))
      addWagnerWhitinRows(builder, {
        due,
        periods: due.length,
        longest: 4,
        held: (period) => held[period],
        heldAnyway: (period) => heldAnyway[period],
        owed: (period) => owed[period],
        setUp: (period) => terms(columnsIn(period, 'setUp')),
        takenUp: (period) => [...terms(columnsIn(period, 'setUp')), ...terms(columnsIn(period, 'carriedIn'), -1)],
      });
    const model = builder.build();
    for (const _ of range(Math.min(8, plans.length))) {
      const plan = random.pick(plans);
      for (const bounds of [model.lower, model.upper]) bounds.set(plan);
      expect(solveModel(model).status, `seed ${seed}`).toBe('optimal');
    }
  }
});

it('separates only covers of an overloaded period that every plan keeps', () => {
  let found = 0;
  for (const seed of range(40)) {
    const random = new Random(seed);
    const hours = random.integer(2, 8);
    // By item: made here, set up here, made elsewhere, set up there, and owed. Stock before counts as owed does.
    const users = range(3).map((user) => {
      const [made, setUp, madeThere, setUpThere, owed] = range(5).map((place) => 5 * user + place);
      const lots = [{ made: terms([made]), setUp }];
      const sources = [lots, [{ made: terms([madeThere]), setUp: setUpThere }]];
      const item = { tags: {}, opening: 0, demand: [random.integer(1, 4)], held: [[]], owed: [terms([owed])], sources };
      return { item, lots, hoursPerUnit: 1, setupHours: random.below(3) };
    });
    let plans = [{ values: [], used: 0 }];
    for (const { item, setupHours } of users) {
      const [due] = item.demand;
      const lotsUpTo = (most) => [[0, 0], ...range(most + 1).map((units) => [units, 1])];
      plans = plans
        .flatMap(({ values, used }) =>
          lotsUpTo(due).flatMap(([here, isSetUp]) =>
            [
              [0, 0],
              [due - here, 1],
            ].map((there) => ({
              values: [...values, here, isSetUp, ...there, due - here - there[0]],
              used: used + here + setupHours * isSetUp,
            })),
          ),
        )
        .filter(({ used }) => used <= hours);
    }
    for (const _ of range(6)) {
      const point = Float64Array.from(range(15), () => random.pick([0, random.uniform(0, 1)]));
      for (const { terms: row, least } of overloadCuts({ hours: [hours], users }, point)) {
        found++;
        expect(
          plans.find(({ values }) => activityOf(row, values) < least - 1e-9),
          `seed ${seed}`,
        ).toBeUndefined();
      }
    }
  }
  expect(found).toBeGreaterThan(50);
});
