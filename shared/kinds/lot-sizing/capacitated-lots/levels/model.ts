import type { Formulation } from '../../../../methods/problem.ts';
import { coarse } from '../../../../methods/subproblem.ts';
import { ModelBuilder, type Tags, type Term, terms } from '../../../../model/builder.ts';
import { assembliesFirst } from '../../../../planning/bills.ts';
import { unitsByPeriod } from '../../../../planning/common-tables.ts';
import { lotSizingSeparators } from '../../../../planning/cuts/separators.ts';
import { coverDemand, type Reach } from '../../../../planning/stock/coverage.ts';
import type { Lot } from '../../../../planning/stock/item.ts';
import { addStockBalance, type StockBalance } from '../../../../planning/stock/stock-balance.ts';
import { groupBy, range, sum } from '../../../../support/arrays.ts';
import { indexBy } from '../../../../tables/schema.ts';
import { carried } from '../models.ts';
import type { LotsData, LotsPlan } from '../schema.ts';
import { hoursOf, planOf, type Shop } from '../shop.ts';
import { echelonsOf, resourceOf, usesOf } from './echelons.ts';
import { loadsOf } from './structure.ts';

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

/** Model (23)-(29) of Smidt (2020), with setup costs and products' own setups as well. With `reach`, echelon demand has cover rows. */
export function levelModel(data: LotsData, shop: Shop, reach?: Reach): Formulation<LotsPlan> {
  const { products, resources } = data;
  const periods = range(data.periods);
  const builder = new ModelBuilder();
  const due = unitsByPeriod(products, data.periods, data.demand);
  const largest = largestLots(data, due);
  const names = [undefined, ...resources.map(({ resource }) => resource)];
  const hours = names.map((name) => hoursOf(data, name));
  const loads = loadsOf(data);
  const made = products.map((_, product) =>
    periods.map((period) =>
      builder.continuous({ name: 'make', upper: largest[product][period], tags: { period, product } }),
    ),
  );
  const used = names.map((name) =>
    periods.map((period) =>
      loads.flatMap((own, product) => terms(own.has(name) ? [made[product][period]] : [], own.get(name))),
    ),
  );

  const supplies: { setupHours: number; own: { product: number; lots: Lot[] }[] }[] = [];
  const setups = setupsOf(data).flatMap(({ members, setupHours, setupCost, tags }) => {
    const own = members.map((product) => ({ product, lots: [] as Lot[] }));
    supplies.push({ setupHours, own });
    return periods.map((period) => {
      const column = builder.binary({ name: 'setup', cost: setupCost, tags: { ...tags, period } });
      for (const [resource, name] of names.entries())
        if (members.some((product) => loads[product].has(name))) used[resource][period].push([setupHours, column]);
      for (const { product, lots } of own) {
        const fitting = names.map((name, resource) => {
          const hoursPerUnit = loads[product].get(name);
          return hoursPerUnit ? (hours[resource][period] - setupHours) / hoursPerUnit : Infinity;
        });
        const units = Math.max(0, Math.min(largest[product][period], ...fitting));
        const quantity = terms([made[product][period]]);
        builder.atMost([...quantity, [-units, column]], 0, { period, product });
        lots.push({ made: quantity, setUp: column, atMost: { units, times: [column] } });
      }
      return { members, period, column };
    });
  });
  hours.forEach((available, resource) => {
    for (const period of periods)
      builder.atMost(used[resource][period], available[period], { period, resource: resource - 1, ...coarse });
  });
  const echelons = echelonsOf(data, due, addBalances(builder, data, due, made));
  const setupItems = supplies.map(({ setupHours, own }) => ({
    setupHours,
    members: own.map(({ product, lots }) => ({ product, item: { ...echelons[product], sources: [lots] } })),
  }));
  const items = setupItems.flatMap(({ members }) => members.map(({ item }) => item));
  const shared = names.map((name, resource) =>
    resourceOf(hours[resource], setupItems, (product) => loads[product].get(name) ?? 0),
  );
  if (reach) for (const item of items) coverDemand(builder, item, reach);

  const model = builder.build();
  return {
    model,
    separators: lotSizingSeparators(items, [], shared),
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

function addBalances(builder: ModelBuilder, data: LotsData, due: number[][], made: number[][]): StockBalance[] {
  const uses = usesOf(data);
  return data.products.map(({ holdingCost, backlogCost, openingStock }, product) =>
    addStockBalance(builder, {
      periods: data.periods,
      tags: { product },
      rowTags: { ...carried, ...coarse },
      opening: openingStock,
      due: due[product],
      flow: (period) => [
        [1, made[product][period]],
        ...uses[product].map(({ assembly, quantity }): Term => [-quantity, made[assembly][period]]),
      ],
      holdingCost,
      backlogCost,
    }),
  );
}
