import { type ModelBuilder, scaled, type Tags, type Term, terms } from '../../../model/builder.ts';
import { range } from '../../../support/arrays.ts';
import type { Levels } from './levels.ts';
import type { Plant } from './plant.ts';

/** Longer spans add many entries and little to the bound. */
const [longestForProducts, longestForParts] = [8, 12];

export function addProductCovers(builder: ModelBuilder, plant: Plant, levels: Levels, products: number[]): void {
  for (const product of products) {
    addCovers(builder, {
      tags: { product },
      due: plant.due[product],
      longest: longestForProducts,
      setups: levels.lots[product].map(({ setup }) => setup),
      stock: (period) => productsHeld(levels, product, period),
    });
  }
}

/** `cutIn` has a column by part and period, which must reach 1 only where the part is cut. */
export function addPartCovers(builder: ModelBuilder, plant: Plant, levels: Levels, cutIn: number[][]): void {
  cutIn.forEach((setups, part) => {
    addCovers(builder, {
      tags: { part },
      due: plant.needed[part],
      longest: longestForParts,
      setups,
      // The echelon stock: loose, and built into products.
      stock: (period) => [
        [1, levels.partStock[part].held[period]],
        ...plant.bill[part].flatMap((count, product) => scaled(productsHeld(levels, product, period), count)),
      ],
    });
  });
}

function productsHeld({ productStock }: Levels, product: number, period: number): Term[] {
  return terms(productStock[product].map(({ held }) => held[period]));
}

interface Covered {
  tags: Tags;
  due: number[];
  longest: number;
  setups: number[];
  stock(period: number): Term[];
}

/**
 * What is due in a span of periods lies in stock before it, unless a setup in the span comes in time: the
 * Wagner-Whitin inequalities (Pochet and Wolsey 1994).
 */
function addCovers(builder: ModelBuilder, { tags, due, longest, setups, stock }: Covered): void {
  for (const first of range(setups.length)) {
    const row = first > 0 ? stock(first - 1) : [];
    let total = 0;
    for (let last = first; last < Math.min(due.length, first + longest); last++) {
      if (due[last] === 0) continue;
      total += due[last];
      row.push(...terms(setups.slice(first, last + 1), due[last]));
      builder.atLeast(row, total, { ...tags, period: last });
    }
  }
}
