import type { Evaluation } from '../../../methods/problem.ts';
import type { GlassData, GlassPlan } from './schema.ts';

export function evaluate(data: GlassData, { cuts }: GlassPlan): Evaluation {
  const violations: string[] = [];
  const breakdown = { trim: 0, surplus: 0 };
  const cutOf = new Map(cuts.map((cut) => [cut.order, cut]));
  for (const { order, width, length, quantity } of data.orders) {
    const cut = cutOf.get(order) ?? { width: 0, length: 0, sheets: 0 };
    const pieces = cut.sheets * Math.floor(cut.width / width) * Math.floor(cut.length / length);
    if (pieces < quantity) violations.push(`${order} gets ${pieces} of its ${quantity} pieces`);
    breakdown.trim += cut.sheets * cut.width * cut.length - pieces * width * length;
    breakdown.surplus += (pieces - quantity) * width * length;
  }
  const blanks = new Map(cuts.map((cut) => [`${cut.width} by ${cut.length}`, cut]));
  if (blanks.size > data.sizes) violations.push(`there are ${blanks.size} sizes of blank, of ${data.sizes} allowed`);
  for (const [name, { width, length }] of blanks) {
    const isWithin =
      width >= data.leastWidth && width <= data.mostWidth && length >= data.leastLength && length <= data.mostLength;
    const isFilled = data.orders.some((order) => width % order.width === 0 && length % order.length === 0);
    if (!isWithin) violations.push(`a blank of ${name} is outside the limits`);
    else if (data.shapes === 'exact-fit' && !isFilled) violations.push(`no order fills a blank of ${name} exactly`);
  }
  return { objective: breakdown.trim + breakdown.surplus, breakdown, violations };
}
