import { demandRows } from '../../../planning/common-tables.ts';
import type { Size } from '../../../planning/kind.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { GlassData } from './schema.ts';

const shapes: Record<Size, { substrates: number; months: number }> = {
  tiny: { substrates: 2, months: 3 },
  small: { substrates: 3, months: 5 },
  medium: { substrates: 6, months: 12 },
  large: { substrates: 10, months: 24 },
};

const daysPerMonth = 365 / 12;
const monthDays = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
/** These follow from Tables 1 and 2 of Lima et al. (2009). Stocks are in months of demand, with ten substrates. */
const paper = { tonsPerYear: 45_290, safety: 2, opening: 6.6, terminal: 4 };
/** Money is masked there, so only its ratios to the price are theirs. */
const price = 500;

export function generate(size: Size, random: Random): GlassData {
  const { months } = shapes[size];
  const calendar = range(months).map((month) => ({ period: month + 1, days: monthDays[month % 12] }));
  return { ...draw(size, random, months, daysPerMonth), daysPerPeriod: 30, calendar };
}

/** The same plants with demand due every week. `tiny` keeps its number of periods. */
export function generateWeekly(size: Size, random: Random): GlassData {
  const { months } = shapes[size];
  return draw(size, random, size === 'tiny' ? months : Math.round((months * daysPerMonth) / 7), 7);
}

function draw(size: Size, random: Random, periods: number, daysPerPeriod: number): GlassData {
  const count = shapes[size].substrates;
  const around = (value: number, spread: number): number => value * random.uniform(1 - spread, 1 + spread);
  const rounded = (value: number): number => Number(value.toPrecision(3));
  // Fewer substrates come round sooner, and need less stock.
  const daysOfStock = (months: number): number => (months * daysPerMonth * count) / 10;

  const melts = range(count).map((index) => ({
    substrate: `S${index + 1}`,
    minimumRun: random.chance(0.2) ? random.integer(15, 28) : random.integer(4, 10),
    shade: random.next(),
    volume: random.uniform(1, 2.5) ** 2,
    cover: around(daysOfStock(paper.opening), 0.4),
  }));
  const changeovers = melts.flatMap((from) =>
    melts
      .filter((to) => to !== from)
      .map((to) => {
        // Washing a colour out takes longer than putting it in.
        const days = around(2 + Math.max(4 * (to.shade - from.shade), 6 * (from.shade - to.shade)), 0.2);
        return {
          from: from.substrate,
          to: to.substrate,
          days: rounded(days),
          cost: rounded(around(39 * price * days, 0.15)),
        };
      }),
  );
  const items = melts.flatMap((melt, index) => {
    const coated = index < count - 1;
    const share = random.uniform(0.15, 0.4);
    return [
      { melt, product: melt.substrate, coated: false, volume: melt.volume * (1 - share) },
      { melt, product: `${melt.substrate} ${coated ? 'coated' : 'thick'}`, coated, volume: melt.volume * share },
    ];
  });
  const daily = items.map(({ volume }) => (paper.tonsPerYear / 365) * (volume / sum(melts.map((melt) => melt.volume))));
  const products = items.map(({ melt, product, coated }, index) => {
    const value = around(price, 0.15) * (coated ? 1.2 : 0.93);
    return {
      product,
      substrate: melt.substrate,
      coated,
      rate: rounded(around(coated ? 165 : 175, 0.08)),
      yield: rounded(around(0.83, 0.04)),
      price: rounded(value),
      operatingCost: rounded(around(value / 2, 0.1)),
      holdingCost: rounded((0.18 * value) / 365),
      safetyStock: Math.round(daily[index] * daysOfStock(paper.safety)),
      openingStock: Math.round(daily[index] * around(melt.cover, 0.1)),
      openingBacklog: 0,
    };
  });
  const terminalPeriods = Math.round(daysOfStock(paper.terminal) / daysPerPeriod);
  const demand = daily.map((tons) =>
    range(periods + terminalPeriods).map((period) => {
      const season = 1 - 0.15 * Math.cos((2 * Math.PI * (period + 0.5) * daysPerPeriod) / 365);
      return Math.round(around(tons * daysPerPeriod * season, 0.25));
    }),
  );
  return {
    periods,
    daysPerPeriod,
    terminalPeriods,
    terminalPenalty: 2 * price,
    safetyPenalty: 400 * price,
    storageCapacity: Math.round((paper.tonsPerYear / 365) * (daysOfStock(1.1 * paper.opening) + daysPerPeriod)),
    storagePenalty: 10 * price,
    substrates: melts.map(({ substrate, minimumRun }) => ({ substrate, minimumRun })),
    products,
    changeovers,
    demand: demandRows(
      items.map(({ product }) => product),
      demand,
    ),
    prices: [],
    calendar: [],
  };
}
