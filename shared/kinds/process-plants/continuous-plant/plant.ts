import { periodHours } from '../../../planning/calendar.ts';
import { tidy } from '../../../planning/checks.ts';
import { range, zeros } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { PlantData, PlantPlan } from './schema.ts';

/** Its lists are by period. */
export interface Product {
  name: string;
  rate: number;
  opening: number;
  price: number[];
  operatingCost: number[];
  demand: number[];
}

/** The tables by position, with periods from 0. */
export interface Plant {
  hours: number[];
  holdingCost: number;
  products: Product[];
  changeoverHours: number[][];
  changeoverCost: number[][];
  productNamed(name: string): number;
}

export function plantOf(data: PlantData): Plant {
  const productNamed = indexBy(data.products, 'product');
  const always = (value: number): number[] => range(data.periods).map(() => value);
  const hours = periodHours(data);

  const products = data.products.map((row) => ({
    name: row.product,
    rate: row.rate,
    opening: row.openingStock,
    price: always(row.price),
    operatingCost: always(row.operatingCost),
    demand: always(0),
  }));
  for (const { product, period, quantity } of data.demand)
    products[productNamed(product)].demand[period - 1] = quantity;
  for (const { product, period, price, operatingCost } of data.prices) {
    if (price !== undefined) products[productNamed(product)].price[period - 1] = price;
    if (operatingCost !== undefined) products[productNamed(product)].operatingCost[period - 1] = operatingCost;
  }

  const changeoverHours = zeros(products.length, products.length);
  const changeoverCost = zeros(products.length, products.length);
  for (const row of data.changeovers) {
    changeoverHours[productNamed(row.from)][productNamed(row.to)] = row.hours;
    changeoverCost[productNamed(row.from)][productNamed(row.to)] = row.cost;
  }
  return { hours, holdingCost: data.holdingCost, products, changeoverHours, changeoverCost, productNamed };
}

/** By period, its products in production order. None is empty, and none has a product twice. */
export type Sequences = (readonly number[])[];

export function sequencesOf(plant: Plant, { lots }: PlantPlan): Sequences {
  const sequences = plant.hours.map((): number[] => []);
  for (const { period, product } of lots) sequences[period - 1].push(plant.productNamed(product));
  return sequences;
}

/** Adds up `perChangeover` over a period's changeovers, with the one into the next period. */
export function overChangeovers(
  perChangeover: number[][],
  sequence: readonly number[],
  next?: readonly number[],
): number {
  let total = next ? perChangeover[sequence[sequence.length - 1]][next[0]] : 0;
  for (let place = 1; place < sequence.length; place++) total += perChangeover[sequence[place - 1]][sequence[place]];
  return total;
}

/** Columns by period, then product. */
export interface Quantities {
  made: number[][];
  /** Sales beyond the demand. */
  extra: number[][];
}

export function planOf(
  { products }: Plant,
  sequences: Sequences,
  { made, extra }: Quantities,
  valueIn: (column: number) => number,
): PlantPlan {
  const amount = (column: number): number => Math.max(0, valueIn(column));
  return {
    lots: sequences.flatMap((sequence, period) =>
      sequence.map((product) => ({
        period: period + 1,
        product: products[product].name,
        quantity: tidy(amount(made[period][product])),
      })),
    ),
    sales: extra.flatMap((columns, period) =>
      products
        .map(({ name, demand }, product) => ({
          period: period + 1,
          product: name,
          quantity: tidy(demand[period] + amount(columns[product])),
        }))
        .filter(({ quantity }) => quantity > 0),
    ),
  };
}
