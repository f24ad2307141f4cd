import { pairRows } from '../../../planning/common-tables.ts';
import type { Size } from '../../../planning/kind.ts';
import { mean, range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { shopOf as rollShopOf, yardOf } from '../cutting-stock/index.ts';
import type { PackingData } from './schema.ts';

const shapes: Record<Size, [periods: number, products: number, mostDemand: number]> = {
  tiny: [2, 2, 1],
  small: [5, 3, 3],
  medium: [5, 5, 5],
  large: [5, 10, 7],
};
const objectLength = 10_000;

/** Classes 2 (`small`), 8 and 15 of Melega et al. (2021), with floors where their formulas leave no plan. */
export function generate(size: Size, random: Random): PackingData {
  const [periods, count, mostDemand] = shapes[size];
  const names = range(count).map((position) => String(position + 1));
  const demands = names.map(() => random.integer(1, mostDemand));
  const lengths = names.map(() => random.integer(0.25 * objectLength, 0.75 * objectLength));
  const stocks = demands.map((demand) => demand / 5);
  const knifeHours = random.integer(1, 10);
  const hours = names.map((_, from) => names.map((_, to) => (from === to ? 0 : random.integer(21, 65))));

  const wasteFree = sum(lengths.map((length, part) => length * demands[part])) / objectLength;
  const wholeParts = demands.map((demand, part) => Math.ceil(demand + stocks[part]));
  const objects = Math.max(Math.ceil(1.5 * wasteFree), firstFitObjects(lengths, wholeParts));
  const pieces = lengths.map((length) => Math.floor(objectLength / length));
  const movements = mean(pairRows(names, (from, to) => Math.abs(pieces[from] - pieces[to])).map(({ cost }) => cost));
  const cuttingHours = Math.ceil((objects * (1 + knifeHours * movements)) / periods);
  const lineHours = Math.ceil((sum(demands) + sum(hours.flat()) / count) / periods);
  return {
    periods,
    objectLength,
    objectCost: objectLength,
    objectsAvailable: objects,
    hoursPerObject: 1,
    knifeHours,
    knifeCost: Number((knifeHours / Math.max(...pieces)).toFixed(4)),
    trimsEnds: true,
    // The last period's parts come too late for the line.
    cuttingHours: Math.max(cuttingHours, Math.ceil(objects / (periods - 1)) + knifeHours),
    // A changeover cannot be split between periods.
    lineHours: Math.max(lineHours, Math.max(...hours.flat()) + Math.max(...demands)),
    parts: names.map((part, at) => ({ part, length: lengths[at], openingStock: stocks[at], closingStock: stocks[at] })),
    products: names.map((product, at) => ({ product, demand: demands[at], hoursPerUnit: 1 })),
    bills: names.map((name) => ({ product: name, part: name, quantity: 1 })),
    changeovers: pairRows(names, (from, to) => hours[from][to]).map(({ from, to, cost: lost }) => ({
      from,
      to,
      cost: Number((lost / 65).toFixed(4)),
      hours: lost,
    })),
    availability: [],
  };
}

function firstFitObjects(lengths: number[], counts: number[]): number {
  const orders = lengths.map((width, part) => ({ order: String(part), width, demand: counts[part] }));
  const { greedy = [] } = rollShopOf(yardOf({ stock: [{ stock: 'object', width: objectLength, cost: 1 }], orders }));
  return sum(greedy.map(({ rolls }) => rolls));
}
