import * as tolerance from '../../../model/tolerances.ts';
import { extremeRows } from '../../../planning/by-period.ts';
import { billMatrix, unitsByPeriod } from '../../../planning/common-tables.ts';
import { netStock } from '../../../planning/stock/net-stock.ts';
import { range, sum } from '../../../support/arrays.ts';
import { type Rates, ratesOf } from './rates.ts';
import type { PlantData } from './schema.ts';

/** An instance by position. Periods count from 0, and `capacities` is in their order. */
export interface Plant extends PlantData {
  rates: Rates;
  /** By part and product, how many go into one unit. */
  bill: number[][];
  /** By product and period. */
  due: number[][];
  /** By part and period: what goes into the products that are due. */
  needed: number[][];
  /** The objects, then the vehicles. */
  holders: Holder[];
}

/** What a pattern fills: an object with parts, or a vehicle with products. */
export interface Holder {
  isVehicle: boolean;
  /** Its row among the objects or the vehicles. */
  row: number;
  /** A length, or a weight and a volume. */
  limits: { sizes: number[]; room: number }[];
  /** By item, how many fit. */
  fits: number[];
  /** By item and period, the units that are wanted from that period on. */
  wanted: number[][];
}

export function plantOf(data: PlantData): Plant {
  const { periods, objects, parts, products, vehicles } = data;
  const bill = billMatrix(data);
  const due = unitsByPeriod(products, periods, data.demand);
  const needed = bill.map((counts) =>
    range(periods).map((period) => sum(counts.map((count, product) => count * due[product][period]))),
  );
  const holder = (isVehicle: boolean, row: number, limits: Holder['limits']): Holder => ({
    isVehicle,
    row,
    limits,
    fits: limits[0].sizes.map((_, item) => Math.min(...limits.map(({ sizes, room }) => timesIn(room, sizes[item])))),
    wanted: (isVehicle ? due : needed).map(remaining),
  });
  const holders = [
    ...objects.map(({ length }, row) =>
      holder(false, row, [{ sizes: parts.map((part) => part.length), room: length }]),
    ),
    ...vehicles.map((truck, row) =>
      holder(
        true,
        row,
        (['weight', 'volume'] as const).map((measure) => ({
          sizes: products.map((product) => product[measure] ?? 0),
          room: truck[measure],
        })),
      ),
    ),
  ];
  const capacities = data.capacities.toSorted((one, other) => one.period - other.period);
  return { ...data, capacities, rates: ratesOf(data), bill, due, needed, holders };
}

/** By period, the sum from there to the end. */
export function remaining(units: readonly number[]): number[] {
  return netStock(0, units.toReversed()).reverse();
}

/** Decimal sizes that fill the room exactly may add up to a hair more. */
export function timesIn(room: number, size: number): number {
  return size > 0 ? Math.max(0, Math.floor(room / size + tolerance.rounding)) : Infinity;
}

/** The plant with all its demand and hours in one period, at each item's least costs and times. Its few patterns serve every period. */
export function inOnePeriod(plant: Plant): Plant {
  const total = (level: 'objectHours' | 'cuttingHours' | 'assemblyHours'): number =>
    sum(plant.capacities.map((hours) => hours[level]));
  const hours = {
    objectHours: total('objectHours'),
    cuttingHours: total('cuttingHours'),
    assemblyHours: total('assemblyHours'),
  };
  const demand = plant.demand.map((row) => ({ ...row, period: 1 }));
  const { objects, parts, products } = plant.rates;
  const least = {
    objects: extremeRows(objects, Math.min),
    parts: extremeRows(parts, Math.min),
    products: extremeRows(products, Math.min),
  };
  return plantOf({
    ...plant,
    ...least,
    objectPeriods: [],
    partPeriods: [],
    productPeriods: [],
    periods: 1,
    capacities: [{ period: 1, ...hours }],
    demand,
  });
}
