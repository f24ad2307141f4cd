// Random plants with every rule switched on or off, and what must hold for each.

import { expect } from 'vitest';
import { Dual } from '../../shared/kinds/lot-sizing/plant/bound/dual.ts';
import { ascend } from '../../shared/methods/lagrange/index.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

export function randomPlant(seed, { products: count, machines: lines, periods, hours }) {
  const random = new Random(seed);
  const maybe = (chance, make) => (random.chance(chance) ? make() : undefined);
  const from = (least, most) => () => random.integer(least, most);
  const some = (chance, rows) => rows.filter(() => random.chance(chance));
  const names = ['A', 'B', 'C', 'D'].slice(0, count);
  const products = names.map((product) => ({
    product,
    holdingCost: random.integer(0, 4),
    backlogCost: maybe(0.75, from(1, 20)),
    openingStock: maybe(0.3, from(1, 3)),
    safetyStock: maybe(0.25, from(1, 2)),
    safetyCost: maybe(0.6, from(0, 12)),
    family: random.pick(['Red', 'White']),
    leadTime: maybe(0.2, () => 1),
    shelfLife: maybe(0.25, from(0, 2)),
    wasteCost: maybe(0.6, from(1, 6)),
    purchaseCost: maybe(0.15, from(2, 15)),
  }));
  const machines = range(lines).map((line) => ({
    machine: `L${line + 1}`,
    hours: random.integer(hours - 1, hours),
    overtimeHours: maybe(0.25, () => 1),
    overtimeCost: random.integer(0, 8),
  }));
  const rates = machines.flatMap(({ machine }) =>
    names
      .filter((_, place) => place === 0 || random.chance(0.8))
      .map((product) => ({
        machine,
        product,
        hoursPerUnit: 1,
        unitCost: maybe(0.2, from(1, 3)),
        minimumLot: maybe(0.3, from(2, 3)),
        lotMultiple: maybe(0.2, () => 2),
        setupHours: maybe(0.4, () => 1),
        setupCost: maybe(0.8, from(1, 12)),
      })),
  );
  const pickRate = (machine) => random.pick(rates.filter((rate) => rate.machine === machine));
  const lot = ({ machine }, period) => ({ machine, period, product: pickRate(machine).product, quantity: 2 });
  const subjects = [...names, ...new Set(products.map(({ family }) => family))];
  const pairs = subjects.flatMap((one) => subjects.map((to) => ({ from: one, to })));
  const cells = names.flatMap((product) => range(periods).map((period) => ({ product, period: period + 1 })));
  const links = names.flatMap((product, place) => names.slice(place + 1).map((component) => ({ product, component })));
  const raw = {
    kind: 'plant',
    periods,
    frozenPeriods: maybe(0.1, () => 1),
    moveCost: maybe(0.2, from(1, 10)),
    products,
    machines: machines.map((row) => ({ ...row, setUpFor: maybe(0.6, () => pickRate(row.machine).product) })),
    availability: some(0.2, machines).map(({ machine }) => ({ machine, period: random.integer(1, periods), hours: 0 })),
    rates,
    changeovers: some(random.pick([0, 0.3, 0.6]), pairs)
      .filter((pair) => pair.from !== pair.to || !names.includes(pair.to))
      .map((pair) => ({
        ...pair,
        machine: maybe(0.3, () => 'L1'),
        hours: random.pick([0, 0, 1, 2]),
        cost: random.pick([0, 1, 2, 25]),
      })),
    components: some(random.pick([0, 0.4, 0.7]), links).map((link) => ({ ...link, quantity: random.pick([1, 1, 2]) })),
    demand: some(0.45, cells).map((cell) => ({ ...cell, quantity: random.integer(1, 2) })),
    receipts: some(0.08, cells).map((cell) => ({ ...cell, quantity: random.integer(1, 3) })),
    agedStock: products
      .filter(({ openingStock, shelfLife }) => openingStock && shelfLife && random.chance(0.6))
      .map(({ product }) => ({ product, age: 1, quantity: 1 })),
    frozen: some(0.15, machines).map((machine) => lot(machine, random.integer(1, 2))),
    previous: machines.flatMap((machine) => range(periods).map((period) => lot(machine, period + 1))),
  };
  return checkInstance(JSON.parse(JSON.stringify(raw)));
}

/** Every way to pick one option from each list, joined. */
function* combinations([options, ...rest]) {
  if (!options) yield [];
  else for (const tail of combinations(rest)) for (const option of options) yield [...option, ...tail];
}

/** The least cost over the plans in whole units with up to three lots in a period. Undefined if those are too many. */
export function enumerated(instance, mostPlans) {
  const periods = range(instance.periods).map((period) => period + 1);
  const sequences = (machine, period, hoursLeft, lotsLeft, last) => [
    [],
    ...instance.rates
      .filter((rate) => lotsLeft > 0 && rate.machine === machine && rate.product !== last)
      .flatMap(({ product, lotMultiple = 1 }) =>
        range(Math.floor(hoursLeft / lotMultiple) + 1).flatMap((batches) => {
          const lot = { machine, period, product, quantity: batches * lotMultiple };
          return sequences(machine, period, hoursLeft - lot.quantity, lotsLeft - 1, product).map((rest) => [
            lot,
            ...rest,
          ]);
        }),
      ),
  ];
  const lots = instance.machines.flatMap(({ machine, hours, overtimeHours }) => [
    [instance.frozen.filter((lot) => lot.machine === machine)],
    ...periods.slice(instance.frozenPeriods).map((period) => sequences(machine, period, hours + overtimeHours, 3)),
  ]);
  const amounts = (allowed) =>
    instance.products
      .filter((row) => row[allowed] !== undefined)
      .flatMap(({ product }) =>
        periods.map((period) => range(3).map((quantity) => (quantity ? [{ product, period, quantity }] : []))),
      );
  const [purchases, waste] = [amounts('purchaseCost'), amounts('shelfLife')];
  if ([...lots, ...purchases, ...waste].reduce((plans, { length }) => plans * length, 1) > mostPlans) return undefined;
  const { evaluate } = problemOf(instance);
  let least = Infinity;
  for (const made of combinations(lots))
    for (const bought of combinations(purchases))
      for (const thrown of combinations(waste)) {
        const { objective, violations } = evaluate({ lots: made, purchases: bought, waste: thrown });
        if (violations.length === 0) least = Math.min(least, objective);
      }
  return least;
}

/** The proven plan passes the evaluator, so no plan that enumeration misses can make it wrong. */
export async function expectNoPlanMissed(instance, least, methods) {
  for (const method of methods) {
    const { status, objective } = await solveInline(instance, { method, gap: 0 });
    expect(least < Infinity ? ['optimal'] : ['optimal', 'infeasible']).toContain(status);
    if (status === 'optimal') expect(objective).toBeLessThan(least + 1e-4);
  }
}

/** The models, the quick proofs, the decomposition and the search all speak of the same problem. */
export function expectAgreement(instance, seed) {
  const problem = problemOf(instance);
  const { plain, tight } = problem.formulations;
  const optimum = solveModel(plain().model, { gap: 0 });
  if (problem.obstacles().length > 0) {
    expect(
      optimum.status === 'infeasible' || problem.evaluate(plain().decode(optimum.values)).violations.length > 0,
    ).toBe(true);
    return;
  }
  const random = new Random(seed);
  const walker = problem.landscape.enter(undefined, random);
  for (let move = 1; move <= 600; move++) {
    walker.step(random, walker.cost + 5 * random.next());
    if (move % 30 > 0 || walker.draft.books.breaches > 0) continue;
    const { objective, violations } = problem.evaluate(walker.plan());
    expect(violations).toEqual([]);
    expect(objective).toBeLessThan(walker.cost + 1e-6);
    expect(objective).toBeGreaterThan(optimum.objective - 1e-4);
  }
  const covered = solveModel(tight().model, { gap: 0 });
  expect(covered.status).toBe(optimum.status);
  if (optimum.status !== 'optimal') return;
  expectClose(covered.objective, optimum.objective, 1e-5);
  const { objective, violations } = problem.evaluate(plain().decode(optimum.values));
  expect(violations).toEqual([]);
  expectClose(objective, optimum.objective, 1e-5);
  const dual = new Dual(problem.plant);
  let rounds = 0;
  const rules = { target: objective + 5, patience: 5, goesOn: () => rounds++ < 150 };
  expect(ascend((prices, slope) => dual.at(prices, slope), dual.firstPrices, rules).bound).toBeLessThan(
    objective + 1e-4,
  );
}

export const enumerableShapes = [
  { products: 2, machines: 1, periods: 2, hours: 3 },
  { products: 3, machines: 1, periods: 2, hours: 2 },
  { products: 2, machines: 1, periods: 3, hours: 2 },
];
export const largerShape = { products: 4, machines: 2, periods: 4, hours: 5 };
