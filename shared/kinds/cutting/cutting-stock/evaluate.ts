import type { Evaluation } from '../../../methods/problem.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import type { CuttingData, CuttingPlan } from './schema.ts';

export function evaluate({ stock, orders }: CuttingData, { patterns, cuts }: CuttingPlan): Evaluation {
  const violations: string[] = [];
  const cutsOf = groupBy(cuts, ({ pattern }) => pattern);
  const made = new Map<number, number>();
  const used = new Map<string, number>();
  let cost = 0;

  for (const { pattern, stock: name, rolls } of patterns) {
    const pieces = cutsOf.get(pattern) ?? [];
    cutsOf.delete(pattern);
    const roll = name === undefined && stock.length === 1 ? stock[0] : stock.find((row) => row.stock === name);
    if (!roll) {
      violations.push(`pattern ${pattern} does not say which stock it is cut from`);
      continue;
    }
    if (![rolls, ...pieces.map(({ count }) => count)].every((count) => Number.isInteger(count) && count >= 0)) {
      violations.push(`pattern ${pattern}: rolls and pieces must be whole numbers`);
    }
    const total = sum(pieces.map(({ width, count }) => width * count));
    // Counts are whole, so only the sum of decimal widths needs any tolerance.
    if (total > roll.width * (1 + tolerance.cancellation) + tolerance.keptCoefficient) {
      violations.push(`pattern ${pattern} is ${total} wide, and ${roll.stock} only ${roll.width}`);
    }
    for (const { width, count } of pieces) made.set(width, (made.get(width) ?? 0) + count * rolls);
    used.set(roll.stock, (used.get(roll.stock) ?? 0) + rolls);
    cost += rolls * roll.cost;
  }

  for (const pattern of cutsOf.keys()) violations.push(`pattern ${pattern} has cuts, but is not in table patterns`);
  for (const { stock: name, available = Infinity } of stock) {
    const rolls = used.get(name) ?? 0;
    if (rolls > available) violations.push(`${rolls} rolls of ${name} are cut, and ${available} are available`);
  }
  for (const [width, rows] of groupBy(orders, (order) => order.width)) {
    const [needed, cut] = [sum(rows.map(({ demand }) => demand)), made.get(width) ?? 0];
    if (cut < needed) violations.push(`${cut} pieces of width ${width} are cut, and ${needed} are ordered`);
  }
  return { objective: cost, breakdown: { rolls: cost }, violations };
}
