import { type ModelBuilder, scaled, type Term, terms } from '../../../model/builder.ts';
import { addWagnerWhitinRows } from '../../../planning/stock/coverage.ts';
import type { Levels } from './levels.ts';
import type { Plant } from './plant.ts';

/** Longer spans add many entries and little to the bound. */
const [longestForProducts, longestForParts] = [8, 12];

export function addProductCovers(builder: ModelBuilder, plant: Plant, levels: Levels, products: number[]): void {
  for (const product of products) {
    addWagnerWhitinRows(builder, {
      tags: { product },
      due: plant.due[product],
      longest: longestForProducts,
      periods: levels.lots[product].length,
      setUp: (period) => terms([levels.lots[product][period].setup]),
      held: (period) => productsHeld(levels, product, period),
    });
  }
}

/** `cutIn` has a column by part and period, which must reach 1 only where the part is cut. */
export function addPartCovers(builder: ModelBuilder, plant: Plant, levels: Levels, cutIn: number[][]): void {
  cutIn.forEach((setups, part) => {
    addWagnerWhitinRows(builder, {
      tags: { part },
      due: plant.needed[part],
      longest: longestForParts,
      periods: setups.length,
      setUp: (period) => terms([setups[period]]),
      // The echelon stock: loose, and built into products.
      held: (period) => [
        [1, levels.partStock[part].held[period]],
        ...plant.bill[part].flatMap((count, product) => scaled(productsHeld(levels, product, period), count)),
      ],
    });
  });
}

function productsHeld({ productStock }: Levels, product: number, period: number): Term[] {
  return terms(productStock[product].map(({ held }) => held[period]));
}
