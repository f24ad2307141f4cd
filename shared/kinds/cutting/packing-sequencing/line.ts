import { coarse } from '../../../methods/subproblem.ts';
import { type ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { tidy } from '../../../planning/checks.ts';
import { arriving, eulerTrail, type Walk } from '../../../planning/sequences/walks.ts';
import { addStockBalance } from '../../../planning/stock/stock-balance.ts';
import { range } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { PackingPlan } from './schema.ts';
import { addSequences, encodeSequences, entryOf } from './sequences.ts';
import type { Shop } from './shop.ts';

/** Tags the columns that Benders leaves to its subproblems. */
export const recourse = { recourse: 1 };

/** The second stage, which all models share. */
export interface Line {
  walks: Walk[];
  decode(values: Float64Array): PackingPlan['lots'];
  encode(lots: PackingPlan['lots'], values: Float64Array): void;
}

/** Lots, their order and the stock of parts: (20) to (33) of Melega et al. (2021). `cut` is what a period yields. */
export function addLine(builder: ModelBuilder, shop: Shop, cut: (part: number, period: number) => Term[]): Line {
  const { periods, parts, products } = shop;
  const walks = addSequences(builder, {
    periods,
    setups: products.length,
    cost: (from, to) => shop.changeoverCosts[from][to],
    tagsOf: (product) => ({ product }),
  });
  const made = walks.map(({ arcs, visited }, period) => {
    const { lineHours } = shop.hours[period];
    const lots = products.map(({ demand, hoursPerUnit }, product) => {
      const lot = builder.continuous({ name: 'make', tags: { period, product, ...recourse } });
      // In units, since a row in hours would let a product that takes none be made without its setup.
      const most = hoursPerUnit > 0 ? Math.min(demand, lineHours / hoursPerUnit) : demand;
      builder.atMost([...terms([lot]), [-most, visited[product]]], 0, { period, product });
      return lot;
    });
    const working = lots.map((lot, product): Term => [products[product].hoursPerUnit, lot]);
    const changing = arcs.map(({ from, to, column }): Term => [shop.changeoverHours[from][to], column]);
    builder.atMost([...working, ...changing], lineHours, { period, ...coarse });
    return lots;
  });

  const atTheEnd = (units: number): number[] => range(periods).map((period) => (period === periods - 1 ? units : 0));
  products.forEach(({ demand }, product) => {
    const flow = (period: number): Term[] => terms([made[period][product]]);
    addStockBalance(builder, { periods, tags: { product, ...recourse }, due: atTheEnd(demand), flow, holdingCost: 0 });
  });
  parts.forEach(({ openingStock, closingStock }, part) => {
    const taken = (period: number): Term[] =>
      (made[period] ?? []).map((lot, product) => [-shop.bill[part][product], lot]);
    builder.atLeast(taken(0), -openingStock, { period: 0, part, ...coarse });
    const flow = (period: number): Term[] => [...cut(part, period), ...taken(period + 1)];
    addStockBalance(builder, {
      periods,
      tags: { part, ...recourse },
      due: atTheEnd(closingStock),
      flow,
      holdingCost: 0,
    });
  });

  function decode(values: Float64Array): PackingPlan['lots'] {
    const lots = walks.flatMap((walk, period) =>
      eulerTrail(walk, entryOf(walk, values), values).flatMap((product, place) => {
        const quantity = Math.max(0, tidy(values[made[period][product]]));
        return quantity > 0 || place > 0 ? { period: period + 1, product: products[product].product, quantity } : [];
      }),
    );
    // The first setup is free, and the last changeover is to something that is made.
    const isMade = lots.map(({ quantity }) => quantity > 0);
    return lots.slice(isMade.indexOf(true), isMade.lastIndexOf(true) + 1);
  }

  function encode(lots: PackingPlan['lots'], values: Float64Array): void {
    const productNamed = indexBy(products, 'product');
    const orders = range(periods).map((period) =>
      lots.filter((lot) => lot.period === period + 1).map(({ product }) => productNamed(product)),
    );
    encodeSequences(walks, orders, values);
  }

  return { walks, decode, encode };
}

/** (85): a product with demand is set up at some time. It is counted when it is reached, not while it is carried over. */
export function requireSetups(builder: ModelBuilder, { products }: Shop, { walks }: Line): void {
  products.forEach(({ demand }, product) => {
    const reached = walks.flatMap(({ arcs }) => arriving(arcs, product));
    if (demand > 0) builder.atLeast(terms([walks[0].entry[product], ...reached]), 1, { product });
  });
}
