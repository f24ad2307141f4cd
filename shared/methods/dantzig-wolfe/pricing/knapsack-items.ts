import * as tolerance from '../../../model/tolerances.ts';
import { type ComponentBound, keeps } from '../box.ts';
import type { PricingProblem } from './pricer.ts';

/** One side of a charged box, as it falls on an item. */
interface Side {
  charge: number;
  /** The counts that keep it. */
  from: number;
  to: number;
  /** Earned by keeping it. A bonus is paid in equal shares, which keeps the table's bound tight; a penalty at the end. */
  gain: number;
  /** The shares that earlier sides were paid, which breaking this one takes back. */
  refund: number;
}

/** A variable, counted from its lighter bound so that its weight is not negative. */
export interface Item {
  variable: number;
  sign: 1 | -1;
  weight: number;
  profit: number;
  most: number;
  sides: Side[];
}

interface Items {
  /** Those in boxes first, then by profit per weight. */
  items: Item[];
  /** The point with no item taken, and what it costs and leaves. */
  base: Float64Array;
  baseCost: number;
  room: number;
  /** For the search: how many sides of each charge are broken. */
  isMissed: Uint8Array;
}

export function itemsOf(problem: PricingProblem, weights: Float64Array, capacity: number): Items {
  const { costs, lower, upper, charges } = problem;
  const base = lower.slice();
  // Decimal weights that fill the knapsack exactly may add up to a hair more.
  let room = capacity + tolerance.tiny * Math.abs(capacity) + tolerance.rounding;
  let baseCost = 0;
  for (let variable = 0; variable < base.length; variable++) {
    if (weights[variable] < 0) base[variable] = upper[variable];
    room -= weights[variable] * base[variable];
    baseCost += costs[variable] * base[variable];
  }

  const isOpen = ({ variable, threshold }: ComponentBound): boolean =>
    lower[variable] < threshold && threshold <= upper[variable];
  const undecided = charges.flatMap(({ box, cost }) => {
    if (!box.every((side) => isOpen(side) || keeps(side, lower[side.variable]))) return [];
    if (box.some(isOpen)) return { box: box.filter(isOpen), cost };
    baseCost += cost;
    return [];
  });
  const boxed = new Set(undecided.flatMap(({ box }) => box.map(({ variable }) => variable)));

  const items: Item[] = [];
  for (let variable = 0; variable < base.length; variable++) {
    const sign = weights[variable] < 0 ? -1 : 1;
    const [weight, profit] = [sign * weights[variable], -sign * costs[variable]];
    const most = Math.min(upper[variable] - lower[variable], weight > 0 ? Math.floor(room / weight) : Infinity);
    if ((profit > 0 && most > 0) || boxed.has(variable))
      items.push({ variable, sign, weight, profit, most, sides: [] });
  }
  const rank = ({ variable }: Item): number => Number(boxed.has(variable));
  items.sort((a, b) => rank(b) - rank(a) || b.profit * a.weight - a.profit * b.weight);

  const position = new Map(items.slice(0, boxed.size).map(({ variable }, index) => [variable, index]));
  undecided.forEach(({ box, cost }, charge) => {
    const share = Math.max(0, -cost) / box.length;
    const ranges = new Map<number, [from: number, to: number]>();
    for (const { variable, threshold, above } of box) {
      const index = position.get(variable) ?? 0;
      const [from, to] = ranges.get(index) ?? [0, Infinity];
      const edge = items[index].sign * ((above ? threshold : threshold - 1) - base[variable]);
      ranges.set(index, above === items[index].sign > 0 ? [Math.max(from, edge), to] : [from, Math.min(to, edge)]);
    }
    [...ranges]
      .sort(([first], [second]) => first - second)
      .forEach(([index, [from, to]], order) => {
        const gain = order === ranges.size - 1 ? -cost - order * share : share;
        items[index].sides.push({ charge, from, to, gain, refund: order * share });
      });
  });
  return { items, base, baseCost, room, isMissed: new Uint8Array(undecided.length) };
}

/** The most that a count of an item can earn: its bonuses are taken for granted, and its penalties are not. */
export function hopedProfit({ profit, sides }: Item, count: number): number {
  let total = count * profit;
  for (const { from, to, gain } of sides) if (gain > 0 && from <= count && count <= to) total += gain;
  return total;
}
