import type { Model } from '../../../../model/model.ts';
import * as tolerance from '../../../../model/tolerances.ts';
import { range, sum } from '../../../../support/arrays.ts';
import { type LotsData, type LotsPlan, singleLevel } from '../../../lot-sizing/capacitated-lots/index.ts';
import { type FreeRow, findItems, type ItemPeriod, isSame } from './items.ts';

/**
 * A model as an instance of `capacitated-lots`. Every solution of the model is a plan of the instance that costs
 * `offset` less at least, so the instance's bounds hold for the model.
 */
export interface RecognisedLots {
  data: LotsData;
  offset: number;
  valuesOf(plan: LotsPlan): Float64Array;
}

/** The search for items makes objects of all rows. */
const mostRows = 200_000;

/** Items that share one row of hours in each period, with the same costs and rates in all periods, and nothing else. */
export function recogniseLots(model: Model): RecognisedLots | undefined {
  const { cost, integer, rowLower, rowUpper } = model;
  const hasBalances = rowLower.some((least, row) => least === rowUpper[row]);
  if (
    model.implications?.length ||
    rowLower.length > mostRows ||
    !hasBalances ||
    !integer.includes(0) ||
    !integer.includes(1)
  )
    return undefined;
  const { items, otherRows, lower, upper } = findItems(model);
  const periods = items.reduce((most, item) => Math.max(most, item.length), 0);
  const owned = items
    .flat()
    .flatMap(({ made, setup, stock }) => [made, setup, stock].filter((column) => column !== undefined));
  const isOwned = new Set(owned);
  // Such as the setup of a period without demand to come. At its lower bound it is in nobody's way.
  const isIdle = (column: number): boolean =>
    lower[column] === upper[column] || (lower[column] === 0 && cost[column] >= 0);
  if (periods < 2 || isOwned.size < owned.length || cost.some((_, column) => !isOwned.has(column) && !isIdle(column)))
    return undefined;
  const capacity = capacityOf(items, otherRows, isOwned, periods);
  if (!capacity) return undefined;

  let offset = cost.reduce(
    (total, each, column) => total + (isOwned.has(column) ? 0 : each * lower[column]),
    model.offset,
  );
  const products: LotsData['products'] = [];
  for (const [place, item] of items.entries()) {
    const costOf = (part: 'made' | 'setup' | 'stock', span: ItemPeriod[]): number =>
      common(span.flatMap((period) => (period[part] === undefined ? [] : [cost[period[part]]])));
    const [unitCost, setupCost, holdingCost] = [
      costOf('made', item),
      costOf('setup', item),
      costOf('stock', item.slice(0, -1)),
    ];
    const lastCost = costOf('stock', item.slice(-1));
    const { hoursPerUnit, setupHours } = capacity.rates[place];
    const toMake = sum(item.map(({ demand }) => demand));
    if (![unitCost, setupCost, holdingCost, lastCost, toMake].every((number) => number >= 0)) return undefined;
    let later = toMake;
    for (const [period, { demand, stock, largestLot }] of item.entries()) {
      const fitting = hoursPerUnit > 0 ? (capacity.hours[period] - setupHours) / hoursPerUnit : Infinity;
      const margin = tolerance.plan * (1 + toMake);
      if ((period > 0 && demand < 0) || largestLot < Math.min(later, fitting) - margin) return undefined;
      later -= demand;
      if (stock !== undefined && upper[stock] < later - margin) return undefined;
    }
    offset += unitCost * toMake;
    const openingStock = Math.max(0, -item[0].demand);
    products.push({ product: String(place), hoursPerUnit, setupHours, setupCost, holdingCost, openingStock });
  }

  const demand = items.flatMap((item, place) =>
    item.map(({ demand: quantity }, period) => ({ product: String(place), period: period + 1, quantity })),
  );
  const availability = capacity.hours.map((hours, period) => ({ period: period + 1, hours }));
  return {
    data: {
      ...singleLevel(),
      periods,
      hours: 0,
      products,
      availability,
      demand: demand.filter(({ quantity }) => quantity > 0),
    },
    offset,
    valuesOf({ lots }) {
      const values = lower.slice();
      for (const { product, period, quantity } of lots) {
        const { made, setup } = items[Number(product)][period - 1] ?? {};
        if (made !== undefined && setup !== undefined) [values[made], values[setup]] = [quantity, 1];
      }
      for (const item of items) {
        let held = 0;
        for (const { made, stock, demand: due } of item) {
          held += (made === undefined ? 0 : values[made]) - due;
          if (stock !== undefined) values[stock] = Math.max(0, held);
        }
      }
      return values;
    },
  };
}

/** NaN if they differ. */
function common(numbers: number[]): number {
  return numbers.every((number) => isSame(number, numbers[0])) ? (numbers[0] ?? 0) : Number.NaN;
}

interface Capacity {
  hours: number[];
  rates: { hoursPerUnit: number; setupHours: number }[];
}

/** Undefined unless the rows are one for each period at most, each with the same rates in a scale of its own. */
function capacityOf(
  items: ItemPeriod[][],
  rows: FreeRow[],
  isOwned: Set<number>,
  periods: number,
): Capacity | undefined {
  /** By period, then by item twice over: its quantity's column and its setup's. */
  const columns = range(periods).map((period) => items.flatMap((item) => [item[period]?.made, item[period]?.setup]));
  const periodOf = new Map(columns.flatMap((own, period) => own.map((column) => [column, period])));
  const rates = new Array<number | undefined>(2 * items.length).fill(undefined);
  const hours = new Array<number | undefined>(periods).fill(undefined);
  for (const { entries, lower, upper } of rows) {
    const sign = upper < Infinity ? 1 : -1;
    const limit = sign > 0 ? upper : -lower;
    if (limit === Infinity) continue;
    if ((sign > 0 && lower > 0) || limit < 0 || [...entries.values()].some((entry) => sign * entry < 0))
      return undefined;
    const used = [...entries.keys()].filter((column) => isOwned.has(column));
    if (used.length === 0) continue;
    const period = periodOf.get(used[0]);
    if (period === undefined || hours[period] !== undefined || used.some((column) => periodOf.get(column) !== period))
      return undefined;
    const own = columns[period].map((column) => (column === undefined ? undefined : sign * (entries.get(column) ?? 0)));
    const shared = own.findIndex((entry, at) => entry && rates[at]);
    const scale = shared < 0 ? 1 : (rates[shared] ?? 1) / (own[shared] ?? 1);
    for (const [at, entry] of own.entries()) {
      if (entry === undefined) continue;
      rates[at] ??= scale * entry;
      if (!isSame(rates[at], scale * entry)) return undefined;
    }
    hours[period] = scale * limit;
  }
  const byItem = items.map((_, place) => ({
    hoursPerUnit: rates[2 * place] ?? 0,
    setupHours: rates[2 * place + 1] ?? 0,
  }));
  const ample = sum(
    byItem.map(
      ({ hoursPerUnit, setupHours }, place) =>
        setupHours + hoursPerUnit * sum(items[place].map(({ demand }) => Math.abs(demand))),
    ),
  );
  return { hours: hours.map((own) => own ?? ample), rates: byItem };
}
