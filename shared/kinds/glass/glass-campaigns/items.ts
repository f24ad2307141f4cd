import { terms } from '../../../model/builder.ts';
import type { Arc, Walk } from '../../../planning/sequences/walks.ts';
import { type Item, stockTerms } from '../../../planning/stock/item.ts';
import type { Furnace } from './furnace.ts';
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
