import * as tolerance from '../../../model/tolerances.ts';
import { billMatrix } from '../../../planning/common-tables.ts';
import { range, sum, zeros } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { PackingData, PackingPlan } from './schema.ts';

/** How many of each part an object is cut into. */
export type Pattern = number[];

/** An instance by position, as the models see it. Periods count from 0. */
export interface Shop extends PackingData {
  /** By period. */
  hours: { cuttingHours: number; lineHours: number }[];
  /** By part and product. */
  bill: number[][];
  /** By product, the parts that it takes. */
  partsOf: number[][];
  /** By the products before and after. */
  changeoverHours: number[][];
  changeoverCosts: number[][];
  /** By part, what the demand takes. */
  needed: number[];
  /** In one object. */
  mostPieces: number;
  /** Some best plan cuts no more than this. */
  mostObjects: number;
}

export function shopOf(data: PackingData): Shop {
  const { periods, parts, products } = data;
  const productNamed = indexBy(products, 'product');
  const [changeoverHours, changeoverCosts] = range(2).map(() => zeros(products.length, products.length));
  for (const { from, to, hours, cost } of data.changeovers) {
    changeoverHours[productNamed(from)][productNamed(to)] = hours;
    changeoverCosts[productNamed(from)][productNamed(to)] = cost;
  }
  const bill = billMatrix(data);
  const needed = bill.map((row) => sum(row.map((quantity, product) => quantity * products[product].demand)));
  // An object without a needed part helps only as a period's last, where it takes the knives part of their way.
  const useful = sum(parts.map(({ closingStock }, part) => Math.ceil(needed[part] + closingStock))) + periods - 1;
  return {
    ...data,
    hours: range(periods).map((period) => data.availability.find((row) => row.period === period + 1) ?? data),
    bill,
    partsOf: products.map((_, product) => range(parts.length).filter((part) => bill[part][product] > 0)),
    changeoverHours,
    changeoverCosts,
    needed,
    mostPieces: Math.floor(data.objectLength / Math.min(...parts.map(({ length }) => length))),
    mostObjects: Math.min(useful, data.objectsAvailable ?? Infinity),
  };
}

export function mostObjectsIn({ hours, hoursPerObject, mostObjects }: Shop, period: number): number {
  if (hoursPerObject === 0) return mostObjects;
  return Math.min(mostObjects, Math.floor(hours[period].cuttingHours / hoursPerObject + tolerance.whole));
}

/** Rounds up, but not what only a tolerance puts above a whole number. */
export function wholeAbove(amount: number): number {
  return Math.max(0, Math.ceil(amount - tolerance.primal));
}

/** By part, what must be cut even if period 1 uses all the opening stock that it can. */
export function leastCut({ parts, needed }: Shop): number[] {
  return parts.map(({ openingStock, closingStock }, part) => Math.max(0, needed[part] - openingStock) + closingStock);
}

export function lengthOf({ parts }: Shop, counts: readonly number[]): number {
  return sum(counts.map((count, part) => count * parts[part].length));
}

/** O_min: the objects that it would take without waste. */
export function fewestObjects(shop: Shop): number {
  return wholeAbove(lengthOf(shop, leastCut(shop)) / shop.objectLength);
}

/** Only differences count, so the knife that trims the first end is left out. */
export function knivesFor(shop: Shop, pattern: Pattern): number {
  return sum(pattern) - Number(!shop.trimsEnds && lengthOf(shop, pattern) === shop.objectLength);
}

/** From each period's objects in order to the plan's table. */
export function cutRows({ parts }: Shop, objects: Pattern[][]): PackingPlan['cuts'] {
  return objects.flatMap((patterns, period) =>
    patterns.flatMap((pattern, place) =>
      pattern.flatMap((quantity, part) =>
        quantity > 0 ? { period: period + 1, object: place + 1, part: parts[part].part, quantity } : [],
      ),
    ),
  );
}

/** And back. */
export function patternsIn({ periods, parts }: Shop, cuts: PackingPlan['cuts']): Pattern[][] {
  const partNamed = indexBy(parts, 'part');
  const objects = range(periods).map(() => new Map<number, Pattern>());
  for (const { period, object, part, quantity } of cuts.toSorted((one, other) => one.object - other.object)) {
    const pattern = objects[period - 1].get(object) ?? parts.map(() => 0);
    objects[period - 1].set(object, pattern.with(partNamed(part), quantity));
  }
  return objects.map((patterns) => [...patterns.values()]);
}
