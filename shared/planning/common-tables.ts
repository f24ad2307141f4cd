import { zeros } from '../support/arrays.ts';
import type { Fault } from '../support/errors.ts';
import { listed } from '../support/words.ts';
import { field } from '../tables/fields.ts';
import { indexBy, type Table } from '../tables/schema.ts';

export const demandTable = {
  about: 'Units due; what is not listed is 0',
  key: ['product', 'period'],
  addsUp: 'quantity',
  optional: true,
  columns: {
    product: field.nameIn('products', 'The product'),
    period: field.period('Due at the end of this period, from 1'),
    quantity: field.amount('Units'),
  },
} satisfies Table;

export const changeoversTable = {
  about: 'One row for each ordered pair of products',
  key: ['from', 'to'],
  optional: true,
  columns: {
    from: field.nameIn('products', 'The product before'),
    to: field.nameIn('products', 'The product after'),
    cost: field.amount('Cost of the changeover'),
  },
} satisfies Table;

interface Pair {
  from: string;
  to: string;
}

/** The ordered pairs of `names` that have no row, as one phrase for each first name. */
export function missingPairs(names: string[], rows: Pair[]): string[] {
  const present = new Set(rows.map(({ from, to }) => `${from}\0${to}`));
  return names.flatMap((from) => {
    const missing = names.filter((to) => from !== to && !present.has(`${from}\0${to}`));
    return missing.length > 0 ? [`from "${from}" to ${listed(missing.map((to) => `"${to}"`))}`] : [];
  });
}

export function changeoverFaults(
  products: string[],
  changeovers: (Pair & { cost: number; hours?: number })[],
): Fault[] {
  const table = 'changeovers';
  const faults = missingPairs(products, changeovers).map(
    (pairs): Fault => ({ table, message: `the changeover ${pairs} is missing` }),
  );
  changeovers.forEach(({ from, to, cost, hours = 0 }, row) => {
    if (from === to && hours + cost > 0)
      faults.push({ table, row, message: `staying on "${from}" is no changeover, so its row must hold 0` });
  });
  return faults;
}

/** A row for each ordered pair of different names. */
export function pairRows(names: string[], cost: (from: number, to: number) => number): (Pair & { cost: number })[] {
  return names.flatMap((from, row) =>
    names.flatMap((to, column) => (row === column ? [] : [{ from, to, cost: cost(row, column) }])),
  );
}

/** Rows of a demand table from units by product and period, without the zeros. */
export function demandRows(
  names: string[],
  units: number[][],
): { product: string; period: number; quantity: number }[] {
  return names.flatMap((product, row) =>
    units[row].flatMap((quantity, period) => (quantity > 0 ? [{ product, period: period + 1, quantity }] : [])),
  );
}

/** Units by product and period, from rows that name both. */
export function unitsByPeriod(
  products: readonly { product: string }[],
  periods: number,
  rows: readonly { product: string; period: number; quantity: number }[],
): number[][] {
  const units = zeros(products.length, periods);
  const positionOf = indexBy(products, 'product');
  for (const { product, period, quantity } of rows) units[positionOf(product)][period - 1] += quantity;
  return units;
}

/** The plan of a kind that makes lots by period. */
export const lotColumns = {
  period: field.period('The period, from 1'),
  product: field.nameIn('products', 'The product'),
  quantity: field.number('Units'),
};

export const billsTable = {
  about: 'The parts that go into a product',
  key: ['product', 'part'],
  columns: {
    product: field.nameIn('products', 'The product'),
    part: field.nameIn('parts', 'The part'),
    quantity: field.count('How many for one unit', 1),
  },
} satisfies Table;

/** By part and product, how many go into one unit. */
export function billMatrix(data: {
  parts: readonly { part: string }[];
  products: readonly { product: string }[];
  bills: readonly { product: string; part: string; quantity: number }[];
}): number[][] {
  const matrix = zeros(data.parts.length, data.products.length);
  const [partNamed, productNamed] = [indexBy(data.parts, 'part'), indexBy(data.products, 'product')];
  for (const { product, part, quantity } of data.bills) matrix[partNamed(part)][productNamed(product)] = quantity;
  return matrix;
}
