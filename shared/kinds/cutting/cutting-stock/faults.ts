import * as tolerance from '../../../model/tolerances.ts';
import { sum } from '../../../support/arrays.ts';
import type { Fault } from '../../../support/errors.ts';
import { listed } from '../../../support/words.ts';
import { type CuttingData, mostPieces } from './schema.ts';
import { plus, yardOf } from './yard.ts';

const quoted = (names: (string | undefined)[]): string =>
  listed([...new Set(names)].flatMap((name) => (name ? `"${name}"` : [])));

export function faults(data: CuttingData): Fault[] {
  const { rolls, orders } = yardOf(data);
  const widest = new Map<string, number>();
  for (const { materials, width, trim } of rolls) {
    for (const material of materials) widest.set(material, Math.max(widest.get(material) ?? 0, plus(width, -trim)));
  }
  const inStock = quoted(data.stock.map(({ material }) => material));
  const afterTrim = rolls.some(({ trim }) => trim > 0) ? ' after its trim' : '';
  const found = orders.flatMap(({ row, width, material }): Fault[] => {
    const most = widest.get(material);
    if (most === undefined) {
      const message = `${material ? `no stock is of "${material}"` : 'is missing'}; the stock is of ${inStock}`;
      return [{ table: 'orders', row, column: 'material', message }];
    }
    const message = `${width} is wider than the widest roll${material && ` of ${material}`}, ${most}${afterTrim}`;
    return width > most + tolerance.rounding * Math.min(1, most)
      ? [{ table: 'orders', row, column: 'width', message }]
      : [];
  });
  if (sum(orders.map(({ demand }) => demand)) > mostPieces) {
    found.push({ table: 'orders', message: `more than ${mostPieces} pieces in all` });
  }
  return found;
}

export function remarks(data: CuttingData): string[] {
  const { rolls, orders } = yardOf(data);
  const ordered = new Set(orders.map(({ material }) => material));
  const inStock = new Set(data.stock.map(({ material }) => material));
  const unmatched = rolls.filter(({ materials }) => materials.includes('') && !ordered.has(''));
  return [
    ordered.size > 1 &&
      rolls.some(({ materials }) => materials.length > 1) &&
      `The stock names no material, so each roll may be had in any one of ${quoted([...ordered])}.`,
    inStock.size > 1 &&
      ordered.size === 1 &&
      ordered.has('') &&
      `The orders name no material, so each may be cut from any of ${quoted([...inStock])}.`,
    orders.length > 0 &&
      unmatched.length > 0 &&
      `Stock without a material is not cut, since every order names one: ${quoted(unmatched.map(({ name }) => name))}.`,
    rolls.some(({ trim }) => trim > 0) && 'The trim is taken once from each roll, for both of its ends together.',
  ].filter((remark) => remark !== false);
}
