import { periodDays } from '../../../planning/calendar.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { range } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { GlassData } from './schema.ts';

/** Stock and demand are in days of production, and costs are for a day's units. That keeps every row well scaled. */
export interface Product {
  name: string;
  rate: number;
  holdingCost: number;
  backlogCost: number;
  openingStock: number;
  demand: number[];
}

export interface Family {
  name: string;
  minimumDays: number;
  products: number[];
  /** Limits that can bind: of `products`, those that are counted make up at most `share` of the units. */
  yields: { isCounted: boolean[]; share: number }[];
}

/** An instance by position. Periods count from 0. */
export interface Furnace {
  days: number[];
  /** The day on which each period begins, and then the end of the horizon. */
  boundaries: number[];
  families: Family[];
  products: Product[];
  openingFamily: number | undefined;
  /** By family before and after: 0 for staying, and Infinity where the changeover is forbidden. */
  changeoverDays: number[][];
  changeoverCost: number[][];
  familyNamed(name: string): number;
}

export function furnaceOf(data: GlassData): Furnace {
  const days = periodDays(data);
  const boundaries = [0];
  for (const [period, length] of days.entries()) boundaries.push(boundaries[period] + length);
  const familyNamed = indexBy(data.families, 'family');
  const demand = unitsByPeriod(data.products, data.periods, data.demand);
  const products = data.products.map(
    ({ product: name, rate, holdingCost, backlogCost, openingStock }, row): Product => ({
      name,
      rate,
      holdingCost: holdingCost * rate,
      backlogCost: backlogCost * rate,
      openingStock: openingStock / rate,
      demand: demand[row].map((units) => units / rate),
    }),
  );
  const rows = data.products;
  const families = data.families.map(({ family: name, minimumDays }): Family => {
    const own = range(products.length).filter((product) => rows[product].family === name);
    const yields = data.yields
      .filter(({ family, share }) => family === name && share < 1)
      .map(({ quality, size, share }) => ({
        isCounted: own.map((product) => rows[product].quality <= quality && rows[product].size <= size),
        share,
      }));
    return {
      name,
      // Every minimum beyond the horizon forbids the same plans, and a huge one would be a huge coefficient.
      minimumDays: Math.min(minimumDays, 2 * boundaries[days.length]),
      products: own,
      yields: yields.filter((limit) => limit.isCounted.includes(true)),
    };
  });
  const matrixOf = (column: 'days' | 'cost'): number[][] => {
    const matrix = families.map((_, from) => families.map((_, to) => (from === to ? 0 : Infinity)));
    for (const row of data.changeovers) matrix[familyNamed(row.from)][familyNamed(row.to)] = row[column];
    return matrix;
  };
  return {
    days,
    boundaries,
    families,
    products,
    openingFamily: data.openingFamily === undefined ? undefined : familyNamed(data.openingFamily),
    changeoverDays: matrixOf('days'),
    changeoverCost: matrixOf('cost'),
    familyNamed,
  };
}

export function canFollow({ changeoverDays }: Furnace, from: number, to: number): boolean {
  return changeoverDays[from][to] < Infinity;
}

/** The days or the cost of the changeovers along a list of families. */
export function along(matrix: number[][], families: readonly number[]): number {
  let total = 0;
  for (let place = 1; place < families.length; place++) total += matrix[families[place - 1]][families[place]];
  return total;
}
