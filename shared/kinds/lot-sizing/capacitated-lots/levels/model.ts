import type { Formulation } from '../../../../methods/problem.ts';
import { coarse } from '../../../../methods/subproblem.ts';
import { ModelBuilder, type Tags, type Term, terms } from '../../../../model/builder.ts';
import { assembliesFirst } from '../../../../planning/bills.ts';
import { unitsByPeriod } from '../../../../planning/common-tables.ts';
import { groupBy, range, sum } from '../../../../support/arrays.ts';
import { indexBy } from '../../../../tables/schema.ts';
import { carried } from '../models.ts';
import type { LotsData, LotsPlan } from '../schema.ts';
import { hoursOf, planOf, type Shop } from '../shop.ts';

/** A product's own setup or a family's: any lot of its members takes it, on each of their resources. */
interface Setup {
  members: number[];
  setupHours: number;
  setupCost: number;
  tags: Tags;
}

function setupsOf({ products, families }: LotsData): Setup[] {
  const membersOf = groupBy(products.keys(), (product) => products[product].family);
  const own = products.map(({ setupHours, setupCost }, product) => ({
    members: [product],
    setupHours,
    setupCost,
    tags: { product },
  }));
  const shared = families.map(({ family: name, setupHours, setupCost }, family) => ({
    members: membersOf.get(name) ?? [],
    setupHours,
    setupCost,
    tags: { family },
  }));
  return [...own, ...shared].filter(
    ({ members, setupHours, setupCost }) => members.length > 0 && setupHours + setupCost > 0,
  );
}

/**
 * By product and period, the most that a best plan makes from then on. Beyond demand it can only pay to use up
 * components' opening stock, which may be dearer to hold than what is made of it.
 */
function largestLots(data: LotsData, due: number[][]): number[][] {
  const { products, components } = data;
  const positionOf = indexBy(products, 'product');
  const order = assembliesFirst(data).map(positionOf);
  const partsOf = groupBy(components, ({ product }) => positionOf(product));
  const surplus = products.map(() => 0);
  for (const product of order.toReversed()) {
    for (const { component, quantity } of partsOf.get(product) ?? []) {
      surplus[product] += (products[positionOf(component)].openingStock + surplus[positionOf(component)]) / quantity;
    }
  }
  const largest = products.map(({ backlogCost }, product) =>
    due[product].map((_, period) => surplus[product] + sum(due[product].slice(backlogCost === undefined ? period : 0))),
  );
  for (const product of order) {
    for (const { component, quantity } of partsOf.get(product) ?? []) {
      for (const [period, units] of largest[product].entries())
        largest[positionOf(component)][period] += quantity * units;
    }
  }
  return largest;
}

/** Model (23)-(29) of Smidt (2020), with setup costs and products' own setups as well. */
export function levelModel(data: LotsData, shop: Shop): Formulation<LotsPlan> {
  const { products, resources } = data;
  const periods = range(data.periods);
  const builder = new ModelBuilder();
  const due = unitsByPeriod(products, data.periods, data.demand);
  const largest = largestLots(data, due);
  const hours = [shop.hours, ...resources.map(({ resource }) => hoursOf(data, resource))];
  const resourceOf = products.map(({ resource }) => 1 + resources.findIndex((row) => row.resource === resource));
  const made = products.map((_, product) =>
    periods.map((period) =>
      builder.continuous({ name: 'make', upper: largest[product][period], tags: { period, product } }),
    ),
  );
  const used = hours.map((_, resource) =>
    periods.map((period) =>
      products.flatMap(({ hoursPerUnit }, product): Term[] =>
        resourceOf[product] === resource ? [[hoursPerUnit, made[product][period]]] : [],
      ),
    ),
  );

  const setups = setupsOf(data).flatMap(({ members, setupHours, setupCost, tags }) =>
    periods.map((period) => {
      const column = builder.binary({ name: 'setup', cost: setupCost, tags: { ...tags, period } });
      for (const resource of new Set(members.map((product) => resourceOf[product])))
        used[resource][period].push([setupHours, column]);
      for (const product of members) {
        const { hoursPerUnit } = products[product];
        const fitting = hoursPerUnit > 0 ? (hours[resourceOf[product]][period] - setupHours) / hoursPerUnit : Infinity;
        const most = Math.max(0, Math.min(largest[product][period], fitting));
        builder.atMost(
          [
            [1, made[product][period]],
            [-most, column],
          ],
          0,
          { period, product },
        );
      }
      return { members, period, column };
    }),
  );
  hours.forEach((available, resource) => {
    for (const period of periods)
      builder.atMost(used[resource][period], available[period], { period, resource: resource - 1, ...coarse });
  });
  addBalances(builder, data, due, made);

  const model = builder.build();
  return {
    model,
    decode(values) {
      const quantities = made.map((columns) => columns.map((column) => values[column]));
      for (const { members, period, column } of setups)
        for (const product of values[column] < 0.5 ? members : []) quantities[product][period] = 0;
      return planOf(shop, (product, period) => quantities[product][period]);
    },
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      const quantities = unitsByPeriod(products, data.periods, plan.lots);
      for (const { members, period, column } of setups)
        values[column] = Number(members.some((product) => quantities[product][period] > 0));
      return values;
    },
  };
}

function addBalances(
  builder: ModelBuilder,
  { products, components }: LotsData,
  due: number[][],
  made: number[][],
): void {
  const positionOf = indexBy(products, 'product');
  const usesOf = groupBy(components, ({ component }) => component);
  products.forEach(({ product: name, holdingCost, backlogCost, openingStock }, product) => {
    let before: Term[] = [];
    due[product].forEach((units, period) => {
      const tags = { period, product };
      const backlog =
        backlogCost === undefined ? [] : [builder.continuous({ name: 'backlog', cost: backlogCost, tags })];
      const position: Term[] = [
        [1, builder.continuous({ name: 'stock', cost: holdingCost, tags })],
        ...terms(backlog, -1),
      ];
      const taken = (usesOf.get(name) ?? []).map(
        ({ product: assembly, quantity }): Term => [quantity, made[positionOf(assembly)][period]],
      );
      const leaving = [...position, ...taken].map(([coefficient, column]): Term => [-coefficient, column]);
      builder.equal([...before, [1, made[product][period]], ...leaving], units - (period === 0 ? openingStock : 0), {
        ...tags,
        ...carried,
        ...coarse,
      });
      before = position;
    });
  });
}
