import { demandRows } from '../../../planning/common-tables.ts';
import type { Size } from '../../../planning/kind.ts';
import { mean, range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { type LotsData, singleLevel } from './schema.ts';

const shapes: Record<Size, { items: number; periods: number }> = {
  tiny: { items: 3, periods: 4 },
  small: { items: 6, periods: 15 },
  medium: { items: 12, periods: 30 },
  large: { items: 24, periods: 30 },
};

/** After the G instances of Trigeiro, Thomas and McClain (1989), whose ranges are taken from their files. */
export function generate(size: Size, random: Random): LotsData {
  const { items, periods } = shapes[size];
  const products = range(items).map((item) => ({
    product: String(item + 1),
    hoursPerUnit: 1,
    setupHours: 10 * random.integer(1, 5),
    setupCost: 200 * random.integer(1, 5),
    holdingCost: random.integer(1, 5),
    openingStock: 0,
  }));
  // A quarter of the first four periods' demands are zero, which gives stock time to build up.
  const due = range(periods).map((period) =>
    products.map(() => (period < 4 && random.chance(0.25) ? 0 : random.integer(75, 125))),
  );
  const lotForLot = due.map((units) =>
    sum(products.map(({ setupHours }, item) => (units[item] > 0 ? setupHours + units[item] : 0))),
  );
  // Lot-for-lot production fills the hours on average. They are raised until it can be brought forward to fit.
  const longestSetup = Math.max(...products.map(({ setupHours }) => setupHours));
  const needed = lotForLot.map((_, last) => (sum(lotForLot.slice(0, last + 1)) + last * longestSetup) / (last + 1));
  const hours = Math.ceil(Math.max(mean(lotForLot), ...needed));
  const demand = demandRows(
    products.map(({ product }) => product),
    products.map((_, item) => due.map((units) => units[item])),
  );
  return { periods, hours, products, availability: [], demand, ...singleLevel() };
}
