import { pairRows } from '../../../planning/common-tables.ts';
import type { Size } from '../../../planning/kind.ts';
import { range } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { BottlingData } from './schema.ts';

type Interval = [least: number, most: number];

/** Tables 2 and 3 of Sargut and Azizoğlu (2017). Demand is for all products in six days. */
const highDemand: Interval = [800_000, 1_500_000];
const lowDemand: Interval = [200_000, 1_000_000];
const setupClasses: Interval[] = [
  [1.8, 3.6],
  [0.9, 1.8],
  [1, 1],
];
const rateClasses: [...Interval, eligibility: number][][] = [
  [
    [500, 3500, 1],
    [500, 3500, 0.3],
    [500, 3500, 0.4],
  ],
  [
    [1000, 1500, 1],
    [1000, 2500, 0.8],
    [1000, 3500, 0.6],
  ],
];
/** The paper does not say how many. */
const syrups = 4;

const week = { days: 6, hoursPerPeriod: 4, lines: 3 };
const shapes: Record<Size, typeof week & { count: number }> = {
  tiny: { days: 2, hoursPerPeriod: 8, lines: 2, count: 3 },
  small: { ...week, days: 2, count: 5 },
  medium: { ...week, count: 10 },
  large: { ...week, count: 20 },
};

function draw(
  { days, hoursPerPeriod, lines, count }: (typeof shapes)[Size],
  demand: Interval,
  random: Random,
): BottlingData {
  const [setups, rates] = [random.pick(setupClasses), random.pick(rateClasses)];
  const names = range(count).map((product) => String(product + 1));
  const moulds = range(6).map((mould) => ({ mould: String(mould + 1), available: random.chance(0.7) ? 1 : 2 }));
  const scale = (days * lines) / (week.days * week.lines * count);
  return {
    days,
    hoursPerPeriod,
    crews: 2 * lines,
    mostSyrups: 2,
    hourCost: 1,
    moulds,
    products: names.map((product) => ({
      product,
      demand: Math.round(scale * random.uniform(...demand)),
      shortageCost: random.integer(1, 10),
      mould: random.pick(moulds).mould,
      syrup: String(random.integer(1, syrups)),
    })),
    rates: rates
      .slice(0, lines)
      .flatMap(([least, most, eligibility], line) =>
        names
          .filter(() => random.chance(eligibility))
          .map((product) => ({ line: String(line + 1), product, rate: random.integer(least, most) })),
      ),
    changeovers: pairRows(names, () => Math.round(100 * random.uniform(...setups)) / 100).map(
      ({ cost: hours, ...pair }) => ({ ...pair, hours }),
    ),
  };
}

export const generate = (size: Size, random: Random): BottlingData => draw(shapes[size], highDemand, random);

export const variants = {
  // The paper's low demand goes up to 10 products.
  'low-demand': (size: Size, random: Random): BottlingData =>
    draw(shapes[size === 'large' ? 'medium' : size], lowDemand, random),
};
