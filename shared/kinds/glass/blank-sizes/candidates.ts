import { range } from '../../../support/arrays.ts';
import type { GlassData } from './schema.ts';

export interface Blank {
  width: number;
  length: number;
}

/** Of the table of waste, which is the whole problem. */
export const mostEntries = 5_000_000;

function multiplesOf(unit: number, least: number, most: number): number[] {
  const first = Math.ceil(least / unit);
  return range(Math.max(0, Math.floor(most / unit) - first + 1)).map((more) => (first + more) * unit);
}

/**
 * The blanks worth trying, or undefined if there are too many. Any blank can shrink at no loss until each side is a
 * multiple of some order's, or the least allowed.
 */
export function candidatesOf({
  orders,
  shapes,
  leastWidth,
  mostWidth,
  leastLength,
  mostLength,
}: GlassData): Blank[] | undefined {
  const own = orders.map(({ width, length }) => [
    multiplesOf(width, leastWidth, mostWidth),
    multiplesOf(length, leastLength, mostLength),
  ]);
  const pooled = [leastWidth, leastLength].map((least, side) => [
    ...new Set([least, ...own.flatMap((sides) => sides[side])]),
  ]);
  const blanks = new Map<string, Blank>();
  for (const [widths, lengths] of shapes === 'any' ? [pooled] : own) {
    if ((blanks.size + widths.length * lengths.length) * orders.length > mostEntries) return undefined;
    for (const width of widths) for (const length of lengths) blanks.set(`${width} ${length}`, { width, length });
  }
  return [...blanks.values()];
}

/** Infinity if the order does not fit. */
export function sheetsFor({ width, length, quantity }: GlassData['orders'][number], blank: Blank): number {
  return Math.ceil(quantity / (Math.floor(blank.width / width) * Math.floor(blank.length / length)));
}

/** By blank and order, the area that is wasted, surplus pieces included. */
export function wasteTable({ orders }: GlassData, blanks: Blank[]): Float64Array[] {
  return blanks.map((blank) =>
    Float64Array.from(
      orders,
      (order) => sheetsFor(order, blank) * blank.width * blank.length - order.quantity * order.width * order.length,
    ),
  );
}
