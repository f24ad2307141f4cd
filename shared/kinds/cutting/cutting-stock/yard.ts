import * as tolerance from '../../../model/tolerances.ts';
import { tidy } from '../../../planning/checks.ts';
import { sum } from '../../../support/arrays.ts';
import type { CuttingData, Order } from './schema.ts';

/** A row of the stock, with the settings filled in. */
export interface Roll {
  /** Unlike the rows' own names, no two are the same. */
  name: string;
  row: number;
  width: number;
  cost: number;
  available: number;
  kerf: number;
  trim: number;
  minimumOffcut: number;
  /** Those that it can be had in. */
  materials: string[];
}

/** An instance as it is meant. Where materials play no part, everything is of the one whose name is empty. */
export interface Yard {
  rolls: Roll[];
  /** Those that ask for something. */
  orders: (Order & { row: number; material: string })[];
  /** The orders' spelling of a material. */
  materialNamed(name?: string): string;
}

export function yardOf(data: CuttingData): Yard {
  const keyOf = (name = ''): string => name.trim().replace(/\s+/g, ' ').toLowerCase();
  const wanted = data.orders.map((order, row) => ({ ...order, row })).filter(({ demand }) => demand > 0);
  const spellings = new Map(wanted.toReversed().map(({ material = '' }) => [keyOf(material), material]));
  const materialNamed = (name = ''): string => spellings.get(keyOf(name)) ?? name;
  const orders = wanted.map((order) => ({ ...order, material: materialNamed(order.material) }));
  // Where only one table names materials, the other fits them all.
  const isMatched = [orders, data.stock].every((rows) => rows.some(({ material }) => material));
  const everyMaterial = orders.length > 0 ? [...new Set(orders.map(({ material }) => material))] : [''];
  const names = distinct(data.stock.map(({ stock }) => stock));
  const rolls = data.stock.map((roll, row) => ({
    name: names[row],
    row,
    width: roll.width,
    cost: roll.cost,
    available: roll.available ?? Infinity,
    kerf: roll.kerf ?? data.kerf ?? 0,
    trim: roll.trim ?? data.trim ?? 0,
    minimumOffcut: roll.minimumOffcut ?? data.minimumOffcut ?? Infinity,
    materials: isMatched ? [materialNamed(roll.material)] : everyMaterial,
  }));
  return { rolls, orders, materialNamed };
}

/** A name that comes again is numbered: "Offcut", "Offcut (2)". */
export function distinct(names: string[]): string[] {
  const taken = new Set(names);
  const latest = new Map<string, number>();
  return names.map((name) => {
    let number = (latest.get(name) ?? 0) + 1;
    while (number > 1 && taken.has(`${name} (${number})`)) number++;
    latest.set(name, number);
    return number > 1 ? `${name} (${number})` : name;
  });
}

/** A sum of widths as it would be written, which leaves a width alone when nothing is added. */
export function plus(width: number, more: number): number {
  return more === 0 ? width : tidy(width + more);
}

/** What these pieces leave of a roll: a rest that is worth keeping, which takes one more cut, and the waste. */
export function leftOf(roll: Roll, pieces: { width: number; count: number }[]): { offcut: number; waste: number } {
  const less = (taken: number): number => tidy(tidy(roll.width) - tidy(taken));
  const cut = sum(pieces.map(({ width, count }) => width * count));
  const rest = less(cut + roll.trim + roll.kerf * sum(pieces.map(({ count }) => count)));
  const offcut = rest > 0 && rest >= roll.minimumOffcut - tolerance.rounding ? rest : 0;
  return { offcut, waste: Math.max(0, less(cut + offcut)) };
}

/**
 * What a unit of width costs that is left uncut. The narrowest piece then costs more than the rolls of any plan, so a
 * plan that cuts everything always wins. As a power of ten it is the same price in any unit.
 */
export function uncutPriceOf({ rolls, orders }: Yard): number {
  const dearest = rolls.reduce((most, { cost }) => Math.max(most, cost), 0);
  const allStock = sum(rolls.map(({ cost, available }) => (cost > 0 ? cost * available : 0)));
  const most = Math.min(allStock, dearest * sum(orders.map(({ demand }) => demand))) || dearest || 1;
  const narrowest = orders.reduce((least, { width }) => Math.min(least, width), Infinity);
  return orders.length > 0 ? Number(`1e${Math.floor(Math.log10(most / narrowest) + tolerance.rounding) + 1}`) : 1;
}

/** For messages: "width 40", or "width 40 in Oak". */
export function sizeName({ width, material }: { width: number; material: string }): string {
  return `width ${width}${material && ` in ${material}`}`;
}
