import { demandRows } from '../../../planning/common-tables.ts';
import type { Size } from '../../../planning/kind.ts';
import { netStock } from '../../../planning/stock/net-stock.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { PlantData } from './schema.ts';

interface Shape {
  periods: number;
  products: number;
  partsEach: number;
  /** The shortest and the longest part. */
  lengths: readonly [number, number];
  /** The share of the assembly hours that making each period's demand in that period takes, on average. */
  load: number;
}

const objectLength = 10_000;
const [varied, short, long] = [
  [100, 8000],
  [100, 2000],
  [2000, 8000],
] as const;
const dimensions: Record<Size, Pick<Shape, 'periods' | 'products'>> = {
  tiny: { periods: 2, products: 2 },
  small: { periods: 4, products: 4 },
  medium: { periods: 20, products: 10 },
  large: { periods: 20, products: 30 },
};

const looseLoad = 0.7;
/** Below the paper's sizes. Long parts keep the patterns few, and spare hours make room for their setups. */
const isToy = (size: Size): boolean => size === 'tiny' || size === 'small';

/** The three-level set of Melega et al. `medium` and `large` draw one of its six classes for their size. */
export function generate(size: Size, random: Random): PlantData {
  const lengths = random.pick(isToy(size) ? [long] : [varied, short, long]);
  const load = isToy(size) ? looseLoad : 1;
  return drawPlant({ ...dimensions[size], partsEach: random.integer(1, 2), lengths, load }, random);
}

/** Their four-level set, with suppliers and one type of truck. It has 10 products, and is `large` with 15 suppliers. */
export function generateDistribution(size: Size, random: Random): PlantData {
  const shape = {
    ...dimensions[isToy(size) ? size : 'medium'],
    partsEach: 1,
    lengths: isToy(size) ? long : varied,
    load: looseLoad,
  };
  const plant = drawPlant(shape, random);
  const suppliers = range({ tiny: 1, small: 2, medium: 5, large: 15 }[size]).map((supplier) => ({
    supplier: String(supplier + 1),
    orderCost: random.integer(10_000, 12_000),
  }));
  const [least, most] = isToy(size)
    ? [20, 50]
    : random.pick([
        [2, 5],
        [2, 10],
        [5, 15],
      ]);
  const [shortest, longest] = shape.lengths;
  return {
    ...plant,
    products: plant.products.map((product, row) => ({
      ...product,
      weight: random.integer(least, most),
      volume: Math.round(least + ((most - least) * (plant.parts[row].length - shortest)) / (longest - shortest)),
    })),
    suppliers,
    prices: suppliers.map(({ supplier }) => ({ supplier, object: '1', price: random.integer(100, 500) / 100 })),
    vehicles: [{ vehicle: '1', tripCost: random.pick([100, 500, 3000]), weight: 100, volume: 100 }],
  };
}

function drawPlant(shape: Shape, random: Random): PlantData {
  const { periods, partsEach, lengths } = shape;
  const names = range(shape.products).map((row) => String(row + 1));
  const [setupCost, setupHours] = [(): number => random.integer(400, 1200), (): number => random.integer(21, 65)];
  const holdingCost = (): number => random.integer(80, 120) / 100;
  const products = names.map((product) => ({
    product,
    setupCost: setupCost(),
    unitCost: 0,
    holdingCost: holdingCost(),
    setupHours: setupHours(),
    hoursPerUnit: 1,
  }));
  const { demand, hours } = drawDemand(shape, sum(products.map((product) => product.setupHours)), random);
  const cutCost = objectLength / 2;
  // Each product has a part of its own. A second is the next product's in a random ring, so every part is used twice.
  const ring = random.shuffled(names);
  return {
    periods,
    capacities: range(periods).map((period) => ({
      period: period + 1,
      objectHours: partsEach * hours,
      cuttingHours: partsEach * hours,
      assemblyHours: hours,
    })),
    objects: [
      {
        object: '1',
        length: objectLength,
        setupCost: 10 * setupCost(),
        unitCost: 0,
        holdingCost: 0.02 * cutCost,
        setupHours: setupHours(),
        hoursPerUnit: 1,
        patternCost: 10 * setupCost(),
        cutCost,
        patternHours: setupHours(),
        hoursPerCut: 1,
      },
    ],
    parts: names.map((part) => ({ part, length: random.integer(...lengths), holdingCost: holdingCost() / partsEach })),
    products,
    bills: names.flatMap((product) =>
      range(partsEach).map((next) => ({
        product,
        part: ring[(ring.indexOf(product) + next) % ring.length],
        quantity: 1,
      })),
    ),
    demand: demandRows(names, demand),
    objectPeriods: [],
    partPeriods: [],
    productPeriods: [],
    suppliers: [],
    prices: [],
    vehicles: [],
  };
}

/**
 * With no opening stock and hours for just the mean load, period 1 overflows in half of all draws. So demand is drawn
 * again until no first stretch of periods needs more hours than it has, with every product set up in every period.
 */
function drawDemand(shape: Shape, setupHours: number, random: Random): { demand: number[][]; hours: number } {
  const periods = range(shape.periods);
  for (;;) {
    const demand = range(shape.products).map(() => periods.map(() => random.integer(0, 200)));
    const loads = periods.map((period) => setupHours + sum(demand.map((units) => units[period])));
    const hours = Math.ceil(sum(loads) / periods.length / shape.load);
    const available = periods.map(() => hours);
    if (netStock(0, available, loads).every((spare) => spare >= 0)) return { demand, hours };
  }
}
