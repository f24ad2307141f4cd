import { demandRows } from '../../../planning/common-tables.ts';
import type { Size } from '../../../planning/kind.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { GlassData } from './schema.ts';

interface Shape {
  /** Each colour's coatings. The first is the uncoated glass, from which alone the colour can change. */
  colours: string[][];
  products: number;
  periods: number;
  /** The least `minimumDays`, which gives about as many patterns as the paper counts. */
  shortest: number;
}

const shapes: Record<Size, Shape> = {
  tiny: { colours: [['fume'], ['bronze']], products: 4, periods: 2, shortest: 12 },
  small: { colours: [['fume'], ['bronze'], ['blue']], products: 18, periods: 4, shortest: 5 },
  medium: {
    colours: ['fume', 'bronze', 'blue'].map((colour) => [colour, `${colour} coated`]),
    products: 153,
    periods: 6,
    shortest: 5,
  },
  large: {
    colours: [
      ['fume', 'fume pyrolytic', 'fume titanium'],
      ['bronze', 'bronze pyrolytic'],
      ['blue', 'blue pyrolytic', 'blue titanium'],
    ],
    products: 153,
    periods: 8,
    shortest: 7,
  },
};

const monthDays = [31, 28, 31, 30, 31, 30, 31, 31];
const groups = 3;
const costPerLostDay = 15_000;

const rounded = (value: number): number => Math.round(100 * value) / 100;

/** Kalay and Taşkın (2020) give their plant's shape and none of its figures, so the ranges are ours. */
export function generate(size: Size, random: Random): GlassData {
  const { colours, products: count, periods, shortest } = shapes[size];
  const glasses = colours.flatMap((names, colour) =>
    names.map((family, coating) => ({
      family,
      colour,
      isCoated: coating > 0,
      popularity: random.uniform(0.6, 1.4) * (coating > 0 ? 1 : 2),
    })),
  );
  const families = glasses.map(({ family }) => ({ family, minimumDays: random.integer(shortest, shortest + 3) }));
  const changeovers = glasses.flatMap((from) =>
    glasses
      .filter((to) => to !== from && (to.colour === from.colour || !(from.isCoated || to.isCoated)))
      .map((to) => {
        const days = rounded(to.colour === from.colour ? random.uniform(0.5, 2) : random.uniform(2.5, 5));
        const cost = 100 * Math.round((days * costPerLostDay * random.uniform(0.8, 1.2)) / 100);
        return { from: from.family, to: to.family, days, cost };
      }),
  );

  const products = range(count).map((index) => {
    const { family, isCoated } = glasses[index % glasses.length];
    // Each family's first product is of the lowest grade, so that some mix always keeps the yields.
    const [quality, sizeGroup] = range(2).map(() => (index < glasses.length ? groups : random.integer(1, groups)));
    const value = random.uniform(300, 400) * (isCoated ? 1.4 : 1) * (1.3 - 0.05 * (2 * quality + sizeGroup));
    return {
      product: `${family} ${1 + Math.floor(index / glasses.length)}`,
      family,
      quality,
      size: sizeGroup,
      rate: 10 * random.integer(45, 65),
      holdingCost: rounded(0.02 * value),
      backlogCost: rounded(random.uniform(0.06, 0.14) * value),
    };
  });
  const yields = glasses.flatMap(({ family }) => {
    const [byQuality, bySize] = range(2).map(() => [random.uniform(0.3, 0.5), random.uniform(0.65, 0.85), 1]);
    return byQuality
      .flatMap((fine, quality) =>
        bySize.map((large, size) => ({ family, quality: quality + 1, size: size + 1, share: rounded(fine * large) })),
      )
      .filter(({ share }) => share < 1);
  });

  const calendar = range(periods).map((period) => ({ period: period + 1, days: monthDays[period] }));
  const shares = products.map((_, index) => {
    const usual = glasses[index % glasses.length].popularity * random.uniform(0.2, 1.8);
    return calendar.map(() => (random.chance(0.2) ? 0 : usual * random.uniform(0.5, 1.5)));
  });
  const needed = sum(shares.map((row, index) => sum(row) / products[index].rate));
  const scale = (random.uniform(0.8, 0.95) * sum(calendar.map(({ days }) => days))) / needed;
  const units = shares.map((row) => row.map((share) => Math.round(scale * share)));
  return {
    periods,
    daysPerPeriod: 30,
    families,
    products: products.map((product, index) => ({
      ...product,
      openingStock: Math.round((random.uniform(0, 1.5) * sum(units[index])) / periods),
    })),
    changeovers,
    yields,
    demand: demandRows(
      products.map(({ product }) => product),
      units,
    ),
    calendar: calendar.filter(({ days }) => days !== 30),
  };
}
