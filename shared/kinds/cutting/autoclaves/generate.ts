import type { Size } from '../../../planning/kind.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { CuringData } from './schema.ts';

const shapes: Record<
  Size,
  [periods: number, configurations: number, products: number, partsEach: number, autoclaves: number]
> = {
  tiny: [6, 2, 1, 2, 2],
  small: [8, 3, 2, 3, 2],
  medium: [15, 5, 5, 5, 5],
  large: [25, 10, 7, 5, 7],
};

/** Sets A (`medium`) and B (`large`) of Hao et al. (2022). Each product has parts of its own, which their LP bounds suggest. */
export function generate(size: Size, random: Random): CuringData {
  const [periods, configurationCount, productCount, partsEach, autoclaveCount] = shapes[size];
  const round = (value: number): number => Number(value.toFixed(2));
  const autoclaves = range(autoclaveCount).map((autoclave) => ({
    autoclave: String(autoclave + 1),
    length: random.integer(50, 100) / 10,
  }));
  const shortest = Math.min(...autoclaves.map(({ length }) => length));
  const cures = range(configurationCount).map((cure) => ({
    configuration: String(cure + 1),
    duration: random.integer(1, 3),
    rate: random.uniform(100, 150),
  }));
  const parts = random.shuffled(range(productCount * partsEach)).map((draw, part) => {
    const { configuration, duration, rate } = cures[draw % cures.length];
    const length = (random.chance(0.8) ? random.integer(10, 20) : random.integer(5, 10)) / 10;
    return { part: String(part + 1), configuration, length, holdingCost: round((rate * duration) / (10 * periods)) };
  });
  const bills = parts.map(({ part }, place) => ({
    product: String(Math.floor(place / partsEach) + 1),
    part,
    quantity: random.pick([2, 4]),
  }));
  const products = range(productCount).map((position) => {
    const product = String(position + 1);
    const holdingCost =
      1.2 * sum(bills.map((row, place) => (row.product === product ? row.quantity * parts[place].holdingCost : 0)));
    return { product, holdingCost: round(holdingCost), backlogCost: round(10 * holdingCost) };
  });
  const dueDates = range(periods + 1).slice(4);
  return {
    periods,
    autoclaves,
    configurations: cures.map(({ configuration, duration }) => ({ configuration, duration })),
    runCosts: autoclaves.flatMap(({ autoclave, length }) =>
      cures.map(({ configuration, duration, rate }) => ({
        autoclave,
        configuration,
        cost: round((rate * duration * length) / shortest),
      })),
    ),
    parts,
    products,
    bills,
    demand: products.flatMap(({ product }) =>
      random
        .shuffled(dueDates)
        .slice(0, 2)
        .map((period) => ({ product, period, quantity: random.integer(1, 2) })),
    ),
  };
}
