import { demandRows } from '../../../planning/common-tables.ts';
import type { Size } from '../../../planning/kind.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { patternRows, patternSource } from './patterns.ts';
import type { FactoryData } from './schema.ts';

/** In hundredths of the paper's unit. */
const plateLength = 2000;
const plateWidth = 10;

/** Each part alone, and knapsack patterns whose prices favour the parts that the patterns so far hold least. */
function drawPatterns(lengths: number[], random: Random): number[][] {
  const { first: patterns, bestAt } = patternSource(lengths, plateLength);
  const used = lengths.map(() => 0);
  for (const _ of range(2 * lengths.length)) {
    const prices = lengths.map((length, part) => length * (1 - 0.002 * used[part] + 0.002 * random.next()));
    const [counts = patterns[0]] = bestAt(prices, 1);
    for (const [part, count] of counts.entries()) used[part] += count;
    patterns.push(counts);
  }
  return [...new Map(patterns.map((counts) => [counts.join(), counts])).values()];
}

/** Sets D (`medium`) and F (`large`) of Wu et al. (2017), with each of their six factors drawn at random. */
export function generate(size: Size, random: Random): FactoryData {
  const [count, partCount, periods] = { tiny: [3, 3, 4], small: [6, 6, 8], medium: [25, 15, 16], large: [25, 45, 32] }[
    size
  ];
  const [scale, costFactor, setupFactor, timeFactor] = [
    [1, 10],
    [0.3, 3],
    [1.5, 15],
    [0.6, 6],
  ].map((levels) => random.pick(levels));
  const lengths = range(partCount).map(() => random.integer(250, 500));
  const bill = range(count).map(() => lengths.map(() => random.integer(1, 5)));
  const names = range(count).map((product) => String(product + 1));
  const units = names.map(() => range(periods).map((period) => random.integer(0, scale * (period === 0 ? 15 : 60))));
  const round = (value: number): number => Number(value.toFixed(3));
  const products = names.map((product, position) => {
    // Setup and holding costs follow the production cost of sets A and B, as the paper's figures imply.
    const fullCost =
      costFactor * 0.1 * plateWidth * sum(bill[position].map((quantity, part) => (quantity * lengths[part]) / 100));
    const hoursPerUnit = plateWidth * sum(bill[position]);
    const costs = { setupCost: round(30 * setupFactor * fullCost), holdingCost: round(0.01 * fullCost) };
    return {
      product,
      hoursPerUnit,
      setupHours: round(timeFactor * hoursPerUnit),
      ...costs,
      openingStock: 0,
      unitCost: costFactor,
    };
  });
  const loads = range(periods).map((period) =>
    sum(products.map(({ setupHours, hoursPerUnit }, product) => setupHours + hoursPerUnit * units[product][period])),
  );
  // The paper's hours are raised where making each period's demand could not be brought forward to fit.
  const needed = loads.map(
    (_, last) =>
      (sum(loads.slice(0, last + 1)) + last * Math.max(...products.map(({ setupHours }) => setupHours))) / (last + 1),
  );
  const parts = lengths.map((length, part) => ({ part: String(part + 1), length: length / 100 }));
  return {
    periods,
    hours: Math.ceil(Math.max((random.pick([1.05, 0.95]) * 1.1 * sum(loads)) / periods, ...needed)),
    plateLength: plateLength / 100,
    plateCost: random.pick([0.3, 3]),
    wholePlates: false,
    products,
    availability: [],
    demand: demandRows(names, units),
    parts,
    bills: names.flatMap((product, position) =>
      parts.map(({ part }, place) => ({ product, part, quantity: bill[position][place] })),
    ),
    patterns: patternRows(parts, drawPatterns(lengths, random)),
    productPeriods: [],
  };
}
