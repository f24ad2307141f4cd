import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { ModelBuilder, terms } from '../../shared/model/builder.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { demandRows } from '../../shared/planning/common-tables.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

const names = ['bike', 'wheel', 'frame'];

/** A bike has a setup of its own, and its parts share one in the workshop. Parts may be dearer to hold than bikes. */
function bikeShop(seed) {
  const random = new Random(seed);
  const products = names.map((product) => ({
    product,
    hoursPerUnit: random.pick([0, 0.5, 1]),
    holdingCost: random.pick([0, 1, 4]),
    openingStock: random.pick([0, 0, 9]),
    ...(product === 'bike'
      ? { setupHours: 1, setupCost: random.pick([0, 8]), backlogCost: random.pick([undefined, 2, 20]) }
      : { family: 'parts', resource: 'workshop' }),
  }));
  return checkInstance({
    kind: 'capacitated-lots',
    periods: 2,
    hours: random.integer(3, 12),
    products,
    demand: demandRows(names, [range(2).map(() => random.integer(0, 4)), [0, random.integer(0, 2)], [0, 0]]),
    components: [
      { product: 'bike', component: 'wheel', quantity: 2 },
      { product: 'bike', component: 'frame', quantity: 1 },
    ],
    families: [{ family: 'parts', setupHours: 2, setupCost: random.pick([0, 15]) }],
    resources: [{ resource: 'workshop', hours: random.integer(4, 16) }],
    furtherLoads: random.chance(0.5) ? [{ product: 'bike', resource: 'workshop', hoursPerUnit: 0.5 }] : [],
  });
}

/** Every set of setups, each with an LP written from the rules and without a limit on lots. */
function enumerate({ hours, products, demand, families: [family], resources: [workshop], furtherLoads }) {
  const costs = range(16).map((code) => {
    const builder = new ModelBuilder();
    const made = range(2).map((period) => {
      const [bikes, parts] = [0, 1].map((setup) => (code >> (2 * period + setup)) & 1);
      builder.offset += bikes * products[0].setupCost + parts * family.setupCost;
      const columns = [bikes, parts, parts].map((isSetUp) => builder.continuous({ upper: isSetUp ? Infinity : 0 }));
      const work = products.map(({ hoursPerUnit }, product) => [hoursPerUnit, columns[product]]);
      builder.atMost(work.slice(0, 1), hours - bikes);
      const further = furtherLoads.map(({ hoursPerUnit }) => [hoursPerUnit, columns[0]]);
      builder.atMost([...work.slice(1), ...further], workshop.hours - 2 * parts - further.length * bikes);
      return columns;
    });
    products.forEach(({ product, holdingCost, backlogCost, openingStock }, position) => {
      for (const last of [1, 2]) {
        const due = sum(
          demand.filter((row) => row.product === product && row.period <= last).map(({ quantity }) => quantity),
        );
        const flows = made.slice(0, last).flatMap((columns) => [
          [1, columns[position]],
          [-[0, 2, 1][position], columns[0]],
        ]);
        const late = backlogCost === undefined ? [] : [builder.continuous({ cost: backlogCost })];
        builder.equal([...flows, ...terms(late), [-1, builder.continuous({ cost: holdingCost })]], due - openingStock);
      }
    });
    return solveModel(builder.build()).objective;
  });
  return Math.min(...costs);
}

it('agrees with enumeration', async () => {
  const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
    const instance = bikeShop(seed);
    const optimum = enumerate(instance);
    for (const method of ['monolithic', 'dantzig-wolfe', 'split-horizon']) {
      const { status, objective } = await solveInline(instance, { method, gap: 1e-5 });
      expect(status).toBe(optimum < Infinity ? 'optimal' : 'infeasible');
      if (optimum < Infinity) expectClose(objective, optimum, 1e-5);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

it('refuses a product that is made of itself, a late component, and methods for one level', async () => {
  const shop = bikeShop(1);
  const components = [...shop.components, { product: 'frame', component: 'bike', quantity: 1 }];
  expect(() => checkInstance({ ...shop, components })).toThrow(/made of itself; look among "bike" and "frame"/);
  expect(() => checkInstance({ ...shop, products: shop.products.map((row) => ({ ...row, backlogCost: 1 })) })).toThrow(
    /"wheel" is a component/,
  );
  await expect(solveInline(shop, { method: 'setup-tree' })).rejects.toThrow(/takes no components/);
});

it('counts what assemblies take, and the hours of each resource', () => {
  const shop = bikeShop(1);
  const products = shop.products.map((row) => ({ ...row, hoursPerUnit: 1, openingStock: 0 }));
  const lots = [
    ['bike', 2],
    ['wheel', 3],
    ['frame', 2],
  ].map(([product, quantity]) => ({ period: 2, product, quantity }));
  const instance = { ...shop, products, demand: [], furtherLoads: [], resources: [{ resource: 'workshop', hours: 6 }] };
  expect(checkPlan(instance, { lots }).violations).toEqual([
    'period 2, workshop: 7.000 hours used of 6',
    'period 2: wheel is short by 1',
  ]);
});
