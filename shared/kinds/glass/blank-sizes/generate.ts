import type { Size } from '../../../planning/kind.ts';
import { range } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { GlassData } from './schema.ts';

const shapes: Record<Size, { count: number; sizes: number }> = {
  tiny: { count: 4, sizes: 2 },
  small: { count: 12, sizes: 3 },
  medium: { count: 24, sizes: 4 },
  large: { count: 33, sizes: 6 },
};

/** The paper's data is private. These are window panes in cm, and 33 of them give about 150 blanks, as its orders did. */
export function generate(size: Size, random: Random): GlassData {
  const { count, sizes } = shapes[size];
  const orders = range(count).map((order) => ({
    order: String(order + 1),
    width: random.integer(30, 120),
    length: random.integer(40, 160),
    quantity: Math.round(10 ** random.uniform(2, 4.3)),
  }));
  return { sizes, leastWidth: 180, mostWidth: 320, leastLength: 200, mostLength: 380, shapes: 'exact-fit', orders };
}

export const generateAnyShape = (size: Size, random: Random): GlassData => ({
  ...generate(size, random),
  shapes: 'any',
});
