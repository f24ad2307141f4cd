import { demandRows, pairRows } from '../../../planning/common-tables.ts';
import type { Size } from '../../../planning/kind.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { PlantData } from './schema.ts';

/** `small` is the size of E1-E28 in Ferreira et al. (2012), and `large` that of I1-I15. */
const shapes = {
  tiny: { periods: 2, products: 3, syrups: 2, onSecondLine: 1, lotsPerPeriod: 2 },
  small: { periods: 3, products: 4, syrups: 2, onSecondLine: 2, lotsPerPeriod: 6 },
  medium: { periods: 3, products: 12, syrups: 9, onSecondLine: 5, lotsPerPeriod: 13 },
  large: { periods: 3, products: 23, syrups: 18, onSecondLine: 10, lotsPerPeriod: 25 },
};
/** Of a pack, by bottle size. */
const packLitres = [4, 7, 9, 12];
const costPerHour = 1200;

/** The paper gives sizes, hours and the ranges of changeovers. The rest is chosen to make changeovers the main cost. */
export function generate(size: Size, random: Random): PlantData {
  const { periods, lotsPerPeriod, ...counts } = shapes[size];
  const syrups = range(counts.syrups).map((syrup) => ({
    syrup: `S${syrup + 1}`,
    minimumLitres: 1000 * random.integer(4, 10),
  }));
  const strength = syrups.map(() => random.integer(0, 10));
  const names = range(counts.products).map((product) => `P${product + 1}`);
  const bottle = names.map(() => random.below(packLitres.length));
  const lines = [
    { machine: 'Line 1', hours: (96 * lotsPerPeriod) / 25, filled: names },
    { machine: 'Line 2', hours: (144 * lotsPerPeriod) / 25, filled: names.slice(0, counts.onSecondLine) },
  ];
  const litresPerHour = 9000;
  const weeklyLitres = random.uniform(0.55, 0.7) * litresPerHour * sum(lines.map(({ hours }) => hours));
  // A few products make most of the sales, and those have the second line.
  const weights = names.map((_, product) => 1 / (product + 2));
  const forecast = weights.map((weight, product) => {
    const usual = (weeklyLitres * weight) / sum(weights) / packLitres[bottle[product]];
    return range(periods + 1).map(() => Math.round(usual * random.uniform(0.6, 1.4)));
  });
  const taking = (minutes: number): { hours: number; cost: number } => ({
    hours: minutes / 60,
    cost: (costPerHour * minutes) / 60,
  });
  const onLine = (from: number, to: number): number =>
    bottle[from] === bottle[to] ? 40 : 150 + 50 * Math.abs(bottle[from] - bottle[to]);
  const inTank = (from: number, to: number): number =>
    from === to ? 40 : 80 + 16 * Math.max(0, strength[from] - strength[to]);
  return {
    periods,
    lotsPerPeriod,
    changeoverCosts: 'larger',
    syrups,
    products: names.map((product, index) => ({
      product,
      holdingCost: random.integer(2, 4) / 100,
      backlogCost: random.integer(20, 50) / 10,
      openingStock: Math.round(forecast[index][0] * random.uniform(0.7, 1.5)),
      openingBacklog: 0,
      syrup: (syrups[index] ?? random.pick(syrups)).syrup,
      litresPerUnit: packLitres[bottle[index]],
    })),
    machines: lines.map(({ machine, hours, filled }) => ({
      machine,
      hours,
      tankLitres: 42_000,
      openingProduct: random.pick(filled),
    })),
    availability: [],
    rates: lines.flatMap(({ machine, filled }) =>
      filled.map((product, index) => ({
        machine,
        product,
        hoursPerUnit: Number(((packLitres[bottle[index]] / litresPerHour) * random.uniform(0.85, 1.15)).toPrecision(3)),
      })),
    ),
    changeovers: pairRows(names, onLine).map(({ from, to, cost: minutes }) => ({ from, to, ...taking(minutes) })),
    syrupChangeovers: syrups.flatMap(({ syrup: from }, row) =>
      syrups.map(({ syrup: to }, column) => ({ from, to, ...taking(inTank(row, column)) })),
    ),
    demand: demandRows(
      names,
      forecast.map((units) => units.slice(0, -1)),
    ),
    cover: demandRows(
      names,
      forecast.map((units) => units.slice(1)),
    ),
  };
}
