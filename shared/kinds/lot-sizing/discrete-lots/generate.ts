import { pairRows } from '../../../planning/common-tables.ts';
import type { Size } from '../../../planning/kind.ts';
import { range, sum, zeros } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { pigmentData } from './formats.ts';
import { idle, type LineData } from './schema.ts';

/**
 * Demand as Gicquel and Minoux (2015) draw it: something is due in the last period, every product is wanted, and
 * the rest falls on random cells. They draw again when that cannot be met; here such a cell is passed over.
 */
function drawDemand(products: number, periods: number, load: number, random: Random): number[][] {
  const demand = zeros(products, periods);
  const spare = range(periods).map((period) => period + 1);
  const add = (product: number, period: number): boolean => {
    if (demand[product][period] > 0 || spare.slice(period).includes(0)) return false;
    demand[product][period] = 1;
    for (let later = period; later < periods; later++) spare[later]--;
    return true;
  };
  add(random.below(products), periods - 1);
  for (const product of range(products)) while (sum(demand[product]) === 0) add(product, random.below(periods));
  for (const cell of random.shuffled(range(products * periods))) {
    if (periods - spare[periods - 1] < Math.round(load * periods)) add(cell % products, Math.floor(cell / products));
  }
  return demand;
}

function drawMatrix(size: number, draw: (from: number, to: number) => number): number[][] {
  return range(size).map((from) => range(size).map((to) => (from === to ? 0 : draw(from, to))));
}

/** After Ceschia et al. (2017), with the ranges of their public files. */
export function generate(size: Size, random: Random): LineData {
  const [products, periods] = { tiny: [3, 8], small: [5, 30], medium: [20, 200], large: [30, 500] }[size];
  const demand = drawDemand(products, periods, random.pick([0.8, 0.9, 1]), random);
  return pigmentData(
    demand,
    range(products).map(() => random.integer(10, 20)),
    drawMatrix(products, () => random.integer(100, 200)),
  );
}

/** A line that starts idle and loses its setup when it idles, as in both of Gicquel's papers. */
function idlingLine(demand: number[][], changeover: number[][], random: Random): LineData {
  const data = pigmentData(
    demand,
    demand.map(() => random.integer(5, 10)),
    changeover,
  );
  return { ...data, idling: 'loses-setup', initialSetup: idle };
}

/** Set B of Gicquel and Minoux (2015), with two families, and idling as dear as a change of family. */
export function generateFamilies(size: Size, random: Random): LineData {
  const [products, periods] = { tiny: [4, 10], small: [6, 20], medium: [8, 50], large: [12, 75] }[size];
  const dear = (): number => random.integer(100, 200);
  const changeover = drawMatrix(products, (from, to) => (from % 2 === to % 2 ? random.integer(0, 100) : dear()));
  const data = idlingLine(drawDemand(products, periods, 0.95, random), changeover, random);
  return { ...data, products: data.products.map((product) => ({ ...product, startCost: dear(), stopCost: dear() })) };
}

/** Sets A, B and D of Gicquel et al. (2009). The attributes' costs add up to 200 at most. */
export function generateAttributes(size: Size, random: Random): LineData {
  const [periods, ...counts] = { tiny: [8, 2, 2], small: [60, 2, 5], medium: [50, 5, 5], large: [100, 2, 3, 5] }[size];
  const ratio = random.pick([1, 2, 5, 10, 30]);
  const tuples = counts.reduce<number[][]>(
    (made, count) => made.flatMap((tuple) => range(count).map((value) => [...tuple, value])),
    [[]],
  );
  const data = idlingLine(
    drawDemand(tuples.length, periods, random.pick([0.5, 0.7, 0.9]), random),
    zeros(tuples.length, tuples.length),
    random,
  );
  const nameOf = (attribute: number): string => String.fromCharCode(65 + attribute);
  return {
    ...data,
    changeovers: [],
    attributes: tuples.flatMap((tuple, product) =>
      tuple.map((value, attribute) => ({
        product: String(product + 1),
        attribute: nameOf(attribute),
        value: String(value + 1),
      })),
    ),
    attributeChanges: counts.flatMap((count, attribute) => {
      const dearest = Math.floor((200 * (attribute === 0 ? ratio : 1)) / (ratio + counts.length - 1));
      const values = [...range(count).map((value) => String(value + 1)), idle];
      return pairRows(values, () => random.integer(0, dearest)).map((row) => ({
        attribute: nameOf(attribute),
        ...row,
      }));
    }),
  };
}
