import type { Formulation } from '../../../methods/problem.ts';
import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { addStockRows } from '../../../planning/stock/stock-balance.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { LotsPlan } from './schema.ts';
import { planOf, type Shop, setupsOf } from './shop.ts';

/** Adds what ties a product's setups to its demand, and returns the quantity made in each period. */
type ProductRows = (builder: ModelBuilder, product: number, setups: number[]) => Term[][];

/** Adds another kind's columns and rows, given what is made and set up by product and period. */
export type Extension = (builder: ModelBuilder, made: Term[][][], setups: number[][]) => void;

/** Tags the rows that join a product's periods, which stay in the master when periods are the blocks. */
export const carried = { carried: 1 };

/** The formulations differ only in how a product's own rows are written. */
function lotsModel(shop: Shop, extend: Extension | undefined, addProduct: ProductRows): Formulation<LotsPlan> {
  const builder = new ModelBuilder();
  builder.offset = shop.fixedCost;
  const setups = shop.products.map(({ setupCost }, product) =>
    shop.hours.map((_, period) => builder.binary({ name: 'setup', cost: setupCost, tags: { period, product } })),
  );
  const made = setups.map((own, product) => addProduct(builder, product, own));
  shop.hours.forEach((hours, period) => {
    const used = shop.products.flatMap(({ setupHours, hoursPerUnit }, product): Term[] => [
      [setupHours, setups[product][period]],
      ...made[product][period].map(([units, column]): Term => [hoursPerUnit * units, column]),
    ]);
    builder.atMost(used, hours, { period });
  });
  extend?.(builder, made, setups);
  const model = builder.build();
  return {
    model,
    decode: (values) =>
      planOf(shop, (product, period) =>
        values[setups[product][period]] > 0.5
          ? sum(made[product][period].map(([units, column]) => units * values[column]))
          : 0,
      ),
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      // The setups are the first columns, product by product.
      values.set(setupsOf(shop, plan).flat());
      return values;
    },
  };
}

/**
 * Quantities, stock and setups. With `uncapacitated`, a lot is limited only by the demand to come, so that a
 * product's rows are the problem that the lot-sizing pricer solves.
 */
export function plainModel(
  shop: Shop,
  { uncapacitated, extend }: { uncapacitated?: boolean; extend?: Extension } = {},
): Formulation<LotsPlan> {
  return lotsModel(shop, extend, (builder, product, setups) => {
    const { demand, holdingCost, hoursPerUnit, setupHours } = shop.products[product];
    const held: number[] = [];
    const lots = demand.map((units, period) => {
      const tags = { period, product };
      const later = sum(demand.slice(period + 1));
      const fitting = uncapacitated || hoursPerUnit === 0 ? Infinity : (shop.hours[period] - setupHours) / hoursPerUnit;
      const largestLot = Math.max(0, Math.min(units + later, fitting));
      const made = builder.continuous({ name: 'make', upper: largestLot, tags });
      held.push(builder.continuous({ name: 'stock', cost: holdingCost, upper: later, tags }));
      builder.atMost([...terms([made]), [-largestLot, setups[period]]], 0, tags);
      return terms([made]);
    });
    addStockRows(
      builder,
      { tags: { product }, rowTags: carried, due: demand, flow: (period) => lots[period] },
      { held },
    );
    return lots;
  });
}

/**
 * The shortest-path reformulation of Eppen and Martin (1987): a column is the share of the plan in which one lot
 * meets the demand of a stretch of periods. Its LP gives the Dantzig-Wolfe bound by product.
 */
export function tightModel(shop: Shop, { extend }: { extend?: Extension } = {}): Formulation<LotsPlan> {
  return lotsModel(shop, extend, (builder, product, setups) => {
    const { demand, holdingCost } = shop.products[product];
    const endingBefore = range(demand.length + 1).map((): number[] => []);
    return demand.map((_, period) => {
      const tags = { period, product };
      const stretches: Term[] = [];
      for (let last = period, units = 0, cost = 0; last < demand.length; last++) {
        units += demand[last];
        cost += holdingCost * (last - period) * demand[last];
        const column = builder.continuous({ name: 'cover', cost, upper: 1, tags });
        stretches.push([units, column]);
        endingBefore[last + 1].push(column);
      }
      const starting = stretches.map(([, column]) => column);
      builder.equal([...terms(starting), ...terms(endingBefore[period], -1)], period === 0 ? 1 : 0, {
        ...tags,
        ...carried,
      });
      const lots = stretches.filter(([units]) => units > 0);
      builder.atMost([...terms(lots.map(([, column]) => column)), [-1, setups[period]]], 0, tags);
      return lots;
    });
  });
}
