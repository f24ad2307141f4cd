import { scaled } from '../../../../model/builder.ts';
import { assembliesFirst } from '../../../../planning/bills.ts';
import type { Resource } from '../../../../planning/cuts/overload-cuts.ts';
import { echelonOf, type Item, stockTerms } from '../../../../planning/stock/item.ts';
import type { StockBalance } from '../../../../planning/stock/stock-balance.ts';
import { groupBy } from '../../../../support/arrays.ts';
import { indexBy } from '../../../../tables/schema.ts';
import type { LotsData } from '../schema.ts';

/** By product, what it goes into. */
export function usesOf({ products, components }: LotsData): { assembly: number; quantity: number }[][] {
  const positionOf = indexBy(products, 'product');
  const rowsOf = groupBy(components, ({ component }) => component);
  return products.map(({ product: name }) =>
    (rowsOf.get(name) ?? []).map(({ product, quantity }) => ({ assembly: positionOf(product), quantity })),
  );
}

/** By product, without sources. */
export function echelonsOf(data: LotsData, due: number[][], stock: StockBalance[]): Item[] {
  const uses = usesOf(data);
  const echelons: Item[] = [];
  for (const product of assembliesFirst(data).map(indexBy(data.products, 'product'))) {
    const opening = data.products[product].openingStock;
    echelons[product] = echelonOf(
      { tags: { product }, opening, demand: due[product], ...stockTerms(stock[product]), sources: [] },
      uses[product].map(({ assembly, quantity }) => ({ assembly: echelons[assembly], quantity })),
    );
  }
  return echelons;
}

/** A setup with its members, each an echelon whose one source is its lots under that setup. */
export interface SetupItems {
  setupHours: number;
  members: { product: number; item: Item }[];
}

/** The members of a setup count as one item, in hours. A product goes with its last setup, which is its family's if it has one. */
export function resourceOf(hours: number[], setups: SetupItems[], hoursPerUnit: (product: number) => number): Resource {
  const lastSetup = new Map(setups.flatMap((setup) => setup.members.map(({ product }) => [product, setup] as const)));
  const users = setups.flatMap((setup) => {
    const uses = setup.members
      .filter(({ product }) => lastSetup.get(product) === setup && hoursPerUnit(product) > 0)
      .map(({ product, item }) => ({ assembly: item, quantity: hoursPerUnit(product) }));
    if (uses.length === 0) return [];
    const lots = uses[0].assembly.sources[0].map(({ setUp }, period) => ({
      setUp,
      made: uses.flatMap(({ assembly, quantity }) => scaled(assembly.sources[0][period].made, quantity)),
    }));
    const empty = { tags: {}, opening: 0, demand: hours.map(() => 0), held: [], owed: [], sources: [lots] };
    return [{ item: echelonOf(empty, uses), lots, hoursPerUnit: 1, setupHours: setup.setupHours }];
  });
  return { hours, users };
}
