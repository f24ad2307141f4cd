import * as tolerance from '../../../model/tolerances.ts';
import { clamp } from '../../../support/arrays.ts';
import { greatestCommonDivisor } from '../../../support/divisor.ts';
import { now } from '../../../support/time.ts';
import { type Item, itemsOf } from './knapsack-items.ts';
import { ProfitTable } from './knapsack-table.ts';
import type { Priced, Pricer, PricingProblem } from './pricer.ts';

/** A quick search stops after this many steps, and falls back on the table's bound. */
const quickSteps = 100_000;
const [fewestCells, mostCells] = [50_000, 6_000_000];
/** A step of the search takes about as long as filling this many cells. */
const cellsPerStep = 50;

/**
 * Minimises over bounded integers with `weights · x ≤ capacity`. A dynamic program gives the best profit of every
 * tail of the items, and a depth-first search follows it. With whole weights and no charges that is one straight
 * descent; otherwise the table is only a bound, and the search does the rest.
 */
export class Knapsack implements Pricer {
  readonly takesBoxes = true;
  /** What all weights are multiples of, or 0. */
  private readonly unit: number;
  /** A finer table shortens the search. Its size follows the work, so that neither takes much longer than the other. */
  private cells = 8 * fewestCells;

  constructor(
    private readonly weights: Float64Array,
    private readonly capacity: number,
  ) {
    this.unit = weights.every(Number.isSafeInteger) ? greatestCommonDivisor(weights) : 0;
  }

  price(problem: PricingProblem, seconds: number): Priced | undefined {
    const { items, base, baseCost, room, isMissed } = itemsOf(problem, this.weights, this.capacity);
    if (room < 0 || baseCost === Infinity) return { points: [], bound: Infinity };
    const table = ProfitTable.of(items, room, this.unit, this.cells);
    if (!table) return undefined;
    const limits = { steps: problem.exact ? Infinity : quickSteps, deadline: now() + seconds };
    const { counts, bound, steps } = search(items, room, table, isMissed, limits);
    this.cells = clamp(this.cells * (steps * cellsPerStep > table.size ? 1.5 : 0.9), fewestCells, mostCells);
    const pointOf = (taken: Int32Array): Float64Array => {
      const point = base.slice();
      for (let index = 0; index < items.length; index++)
        point[items[index].variable] += items[index].sign * taken[index];
      return point;
    };
    const fillings = counts ? [counts, ...otherFillings(items, room, table, counts, problem.wanted - 1)] : [];
    return { points: fillings.map(pointOf), bound: baseCost - bound };
  }
}

/** The most profitable counts, and a proven upper bound on the profit. */
function search(
  items: Item[],
  room: number,
  table: ProfitTable,
  isMissed: Uint8Array,
  limits: { steps: number; deadline: number },
): { counts?: Int32Array; bound: number; steps: number } {
  const counts = new Int32Array(items.length);
  let best: Int32Array | undefined;
  let bestProfit = -Infinity;
  let steps = 0;
  let isCutShort = false;

  function visit(index: number, left: number, profit: number): void {
    if (index === items.length) {
      [best, bestProfit] = [counts.slice(), profit];
      return;
    }
    isCutShort ||= ++steps > limits.steps || (steps % 65_536 === 0 && now() > limits.deadline);
    if (isCutShort) return;
    const first = table.bestCount(index, left);
    take(index, first, left, profit);
    for (let count = table.mostThatFit(index, left); count >= 0; count--) {
      if (count !== first) take(index, count, left, profit);
    }
  }

  function take(index: number, count: number, left: number, before: number): void {
    const { weight, profit: each, sides } = items[index];
    const rest = left - count * weight;
    let profit = before + count * each;
    for (const { charge, from, to, gain, refund } of sides) {
      if (!isMissed[charge]) profit += from <= count && count <= to ? gain : -refund;
    }
    if (!(profit + table.best(index + 1, rest) > bestProfit + tolerance.cancellation)) return;
    counts[index] = count;
    for (const { charge, from, to } of sides) if (count < from || count > to) isMissed[charge]++;
    visit(index + 1, rest, profit);
    for (const { charge, from, to } of sides) if (count < from || count > to) isMissed[charge]--;
  }

  visit(0, room, 0);
  return { counts: best, bound: isCutShort ? table.best(0, room) : bestProfit, steps };
}

/** Good fillings that overlap little, which the master can use side by side: each is built round an unused item. */
function otherFillings(
  items: Item[],
  room: number,
  table: ProfitTable,
  best: Int32Array,
  wanted: number,
): Int32Array[] {
  const fillings: Int32Array[] = [];
  const isUsed = best.slice();
  for (let seed = 0; seed < items.length && fillings.length < wanted; seed++) {
    if (isUsed[seed] || items[seed].profit <= 0) continue;
    const counts = new Int32Array(items.length);
    counts[seed] = 1;
    for (let index = 0, left = room - items[seed].weight; index < items.length; index++) {
      const count = Math.min(table.bestCount(index, left), items[index].most - counts[index]);
      counts[index] += count;
      isUsed[index] |= counts[index];
      left -= count * items[index].weight;
    }
    fillings.push(counts);
  }
  return fillings;
}
