import * as tolerance from '../../../model/tolerances.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { range } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { PlantData } from './schema.ts';

export interface Product {
  name: string;
  holdingCost: number;
  backlogCost: number;
  /** Opening stock less opening backlog. */
  opening: number;
  demand: number[];
  cover: number[];
}

/** A product as one machine fills it. */
export interface Setup {
  product: number;
  hoursPerUnit: number;
  minimumLot: number;
  maximumLot: number;
}

/** A line and its tank, as one stage. */
export interface Machine {
  name: string;
  hours: number[];
  setups: Setup[];
  openingSetup: number;
  /** By setup before, then setup after. The diagonal is a refill of the tank. */
  changeoverHours: number[][];
  changeoverCost: number[][];
  /** Whether some best plan takes up each product once in a period at most. */
  visitsOnce: boolean;
}

/** The tables as arrays, with periods from 0. */
export interface Plant {
  periods: number;
  lotsPerPeriod: number;
  products: Product[];
  machines: Machine[];
}

export function plantOf(data: PlantData): Plant {
  const { periods, lotsPerPeriod } = data;
  const [demand, cover] = [data.demand, data.cover].map((rows) => unitsByPeriod(data.products, periods, rows));
  const products = data.products.map(({ product: name, holdingCost, backlogCost, ...row }, product) => ({
    name,
    holdingCost,
    backlogCost,
    opening: row.openingStock - row.openingBacklog,
    demand: demand[product],
    cover: cover[product],
  }));
  return { periods, lotsPerPeriod, products, machines: data.machines.map((row) => machineOf(data, row)) };
}

function machineOf(data: PlantData, { machine: name, tankLitres, ...row }: PlantData['machines'][number]): Machine {
  const [productNamed, syrupNamed] = [indexBy(data.products, 'product'), indexBy(data.syrups, 'syrup')];
  const hours = range(data.periods).map(() => row.hours);
  for (const other of data.availability) if (other.machine === name) hours[other.period - 1] = other.hours;
  const rates = data.rates.filter(({ machine }) => machine === name);
  const setups = rates.map(({ product, hoursPerUnit }) => {
    const { syrup, litresPerUnit } = data.products[productNamed(product)];
    const minimumLot = data.syrups[syrupNamed(syrup)].minimumLitres / litresPerUnit;
    return { product: productNamed(product), hoursPerUnit, minimumLot, maximumLot: tankLitres / litresPerUnit };
  });

  const [onLine, inTank] = [data.changeovers, data.syrupChangeovers].map(
    (rows) => new Map(rows.map((pair) => [`${pair.from}\0${pair.to}`, pair])),
  );
  const filled = setups.map(({ product }) => data.products[product]);
  const bothStages = (part: 'hours' | 'cost', combine: (line: number, tank: number) => number): number[][] =>
    filled.map((from) =>
      filled.map((to) =>
        combine(
          onLine.get(`${from.product}\0${to.product}`)?.[part] ?? 0,
          inTank.get(`${from.syrup}\0${to.syrup}`)?.[part] ?? 0,
        ),
      ),
    );
  // Line and tank are prepared at the same time, and filling waits for the slower.
  const changeoverHours = bothStages('hours', Math.max);
  const changeoverCost = bothStages('cost', data.changeoverCosts === 'sum' ? (line, tank) => line + tank : Math.max);
  const openingSetup = indexBy(rates, 'product')(row.openingProduct);
  const visitsOnce = !hasShortcut(changeoverHours) && !hasShortcut(changeoverCost);
  return { name, hours, setups, openingSetup, changeoverHours, changeoverCost, visitsOnce };
}

/**
 * Joining two runs of a product takes one from between its neighbours and adds a refill to the other. So a second run
 * can pay even under the triangle inequality, unless that holds with a refill to spare.
 */
function hasShortcut(matrix: number[][]): boolean {
  return matrix.some((fromVia, via) =>
    matrix.some((row) =>
      row.some((direct, to) => direct + fromVia[via] > (row[via] + fromVia[to]) * (1 + tolerance.tiny)),
    ),
  );
}
