import { periodDays } from '../../../planning/calendar.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { mean, range, sum, zeros } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { GlassData, GlassPlan } from './schema.ts';

/** Its lists are by period. */
export interface Product {
  name: string;
  substrate: number;
  isCoated: boolean;
  /** Good units a day. */
  output: number;
  safetyStock: number;
  openingStock: number;
  openingBacklog: number;
  price: number[];
  operatingCost: number[];
  holdingCost: number[];
  /** It goes on through the terminal periods. */
  demand: number[];
}

export interface Substrate {
  name: string;
  minimumRun: number;
  products: number[];
}

/** The tables by position, with periods from 0. */
export interface Furnace
  extends Pick<
    GlassData,
    'terminalPeriods' | 'terminalPenalty' | 'safetyPenalty' | 'storageCapacity' | 'storagePenalty'
  > {
  days: number[];
  substrates: Substrate[];
  products: Product[];
  /** The run under way at the start. */
  opening?: { substrate: number; days: number };
  changeoverDays: number[][];
  changeoverCost: number[][];
  substrateNamed(name: string): number;
}

export function furnaceOf(data: GlassData): Furnace {
  const [substrateNamed, productNamed] = [indexBy(data.substrates, 'substrate'), indexBy(data.products, 'product')];
  const always = (value: number): number[] => new Array<number>(data.periods).fill(value);
  const demand = unitsByPeriod(data.products, data.periods + data.terminalPeriods, data.demand);
  const products = data.products.map((row, product) => ({
    ...row,
    name: row.product,
    substrate: substrateNamed(row.substrate),
    isCoated: row.coated,
    output: row.rate * row.yield,
    price: always(row.price),
    operatingCost: always(row.operatingCost),
    holdingCost: always(row.holdingCost),
    demand: demand[product],
  }));
  for (const row of data.prices) {
    for (const column of ['price', 'operatingCost', 'holdingCost'] as const) {
      const byPeriod = products[productNamed(row.product)][column];
      byPeriod[row.period - 1] = row[column] ?? byPeriod[row.period - 1];
    }
  }
  const substrates = data.substrates.map(({ substrate: name, minimumRun }, substrate) => ({
    name,
    minimumRun,
    products: range(products.length).filter((product) => products[product].substrate === substrate),
  }));
  const matrixOf = (column: 'days' | 'cost'): number[][] => {
    const matrix = zeros(substrates.length, substrates.length);
    for (const row of data.changeovers) matrix[substrateNamed(row.from)][substrateNamed(row.to)] = row[column];
    return matrix;
  };
  const [opening] = data.substrates.flatMap(({ openingRun: days }, substrate) =>
    days === undefined ? [] : [{ substrate, days }],
  );
  const [changeoverDays, changeoverCost] = [matrixOf('days'), matrixOf('cost')];
  return {
    ...data,
    days: periodDays(data),
    substrates,
    products,
    opening,
    changeoverDays,
    changeoverCost,
    substrateNamed,
  };
}

/** The days that a run must still last if it starts in `period`, or is under way at the start of the first. */
export function leastDays({ substrates, opening }: Furnace, substrate: number, period: number): number {
  const served = period === 0 && opening?.substrate === substrate ? opening.days : 0;
  return Math.max(0, substrates[substrate].minimumRun - served);
}

/** The same furnace with each group of periods as one. It ends after the last group, with terminal periods of its own. */
export function regrouped(furnace: Furnace, groups: number[][]): Furnace {
  const merged = (values: number[], merge: (members: number[]) => number): number[] =>
    groups.map((group) => merge(group.map((period) => values[period])));
  const end = groups.flat().length;
  return {
    ...furnace,
    days: merged(furnace.days, sum),
    products: furnace.products.map((product) => ({
      ...product,
      price: merged(product.price, mean),
      operatingCost: merged(product.operatingCost, mean),
      holdingCost: merged(product.holdingCost, mean),
      demand: [...merged(product.demand, sum), ...product.demand.slice(end, end + furnace.terminalPeriods)],
    })),
  };
}

/** By period, its substrates in furnace order. None is empty, and none has a substrate twice. */
export type Sequences = number[][];

export function sequencesOf({ days, substrateNamed }: Furnace, { runs }: GlassPlan): Sequences {
  const sequences = days.map((): number[] => []);
  for (const { period, substrate } of runs) sequences[period - 1].push(substrateNamed(substrate));
  return sequences;
}

export function lastOf<Item>(items: readonly Item[]): Item {
  return items[items.length - 1];
}
