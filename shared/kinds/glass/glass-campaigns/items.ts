import { terms } from '../../../model/builder.ts';
import type { Arc, Walk } from '../../../planning/sequences/walks.ts';
import { type Item, stockTerms } from '../../../planning/stock/item.ts';
import { sum } from '../../../support/arrays.ts';
import type { CampaignRows, Setups } from './campaign-rows.ts';
import type { Furnace, Product } from './furnace.ts';
import type { Output } from './output.ts';

/** The products as the lot-sizing inequalities see them. `paths` are the families' absences, where the model has them. */
export function itemsOf(
  { families, products }: Furnace,
  { made, stock }: Output,
  walks: Walk[],
  paths: Arc[][],
): Item[] {
  return families.flatMap(({ products: own }, family) => {
    const visits = walks.map(({ visited }, period) => ({
      setUp: visited[family],
      follows: (paths[family] ?? [])
        .filter(({ from, to }) => from > 0 && to === period + 1)
        .map(({ column }) => column)
        .reverse(),
    }));
    return own.map((product) => ({
      tags: { product },
      opening: products[product].openingStock,
      demand: products[product].demand,
      ...stockTerms(stock[product]),
      sources: [visits.map((visit, period) => ({ ...visit, made: terms([made[period][product]]) }))],
    }));
  });
}

/** Each family's products as one item, for the cuts on minimum campaigns. Days that a campaign defers count as made and held. */
export function familyItemsOf(
  { families, products }: Furnace,
  { running, stock }: Output,
  setups: Setups[],
  rows: CampaignRows[],
): Item[] {
  return families.map(({ products: own, minimumDays }, family) => {
    const deferred = rows.map((row) => row.deferred[family]);
    const total = (amount: (product: Product) => number): number =>
      sum(own.map((product) => amount(products[product])));
    const lots = setups.map(({ starts }, period) => ({
      made: [
        ...terms([running[period][family], deferred[period]]),
        ...terms(period > 0 ? [deferred[period - 1]] : [], -1),
      ],
      atLeast: { units: minimumDays, times: starts[family].map(([, column]) => column) },
    }));
    return {
      tags: { family },
      opening: total(({ openingStock }) => openingStock),
      demand: rows.map((_, period) => total(({ demand }) => demand[period])),
      // One product's opening stock does not serve another's demand.
      reserve: rows.map((_, period) =>
        total(({ openingStock, demand }) => Math.max(0, openingStock - sum(demand.slice(0, period + 1)))),
      ),
      held: deferred.map((column, period) => terms([column, ...own.map((product) => stock[product].held[period])])),
      owed: rows.map((_, period) => terms(own.map((product) => stock[product].owed[period]))),
      sources: [lots],
    };
  });
}
