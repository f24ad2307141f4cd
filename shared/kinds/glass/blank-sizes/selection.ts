import { ascend } from '../../../methods/lagrange/index.ts';
import { minBy, range, sum } from '../../../support/arrays.ts';

/** A p-median problem: choose `size` blanks, and give each order the one that wastes least. */
export interface Selection {
  /** By blank and order; Infinity where the order does not fit. */
  waste: Float64Array[];
  orders: number;
  size: number;
}

/** By order, its least waste among the chosen. */
export function leastWaste({ waste, orders }: Selection, chosen: readonly number[]): Float64Array {
  const least = new Float64Array(orders).fill(Infinity);
  for (const blank of chosen)
    for (let order = 0; order < orders; order++) least[order] = Math.min(least[order], waste[blank][order]);
  return least;
}

export function totalWaste(selection: Selection, chosen: readonly number[]): number {
  return sum(leastWaste(selection, chosen));
}

/** The same with a finite cost, above that of any plan, for an order that fits nothing. */
export function withPenalty(selection: Selection): { selection: Selection; penalty: number } {
  const worst = selection.waste.reduce(
    (most, own) => own.reduce((more, area) => (area < Infinity ? Math.max(more, area) : more), most),
    0,
  );
  const penalty = 2 * selection.orders * worst + 1;
  return {
    selection: { ...selection, waste: selection.waste.map((own) => own.map((area) => Math.min(area, penalty))) },
    penalty,
  };
}

function bestAddition(selection: Selection, chosen: number[]): number {
  const least = leastWaste(selection, chosen);
  const totalWith = (blank: number): number =>
    selection.waste[blank].reduce((total, area, order) => total + Math.min(area, least[order]), 0);
  return minBy(selection.waste.keys(), totalWith) ?? 0;
}

export function greedyAdd(selection: Selection): number[] {
  const chosen: number[] = [];
  while (chosen.length < selection.size) chosen.push(bestAddition(selection, chosen));
  return chosen;
}

/** Drops the least missed blank again and again. Those that are no order's favourite go first, at no loss. */
export function greedyDrop(selection: Selection): number[] {
  const { waste, orders, size } = selection;
  let chosen = [...new Set(range(orders).map((order) => minBy(waste.keys(), (blank) => waste[blank][order]) ?? 0))];
  while (chosen.length > size) {
    const loss = chosen.map(() => 0);
    for (const order of range(orders)) {
      const [first, second] = [...chosen.keys()].sort(
        (one, other) => waste[chosen[one]][order] - waste[chosen[other]][order],
      );
      loss[first] += waste[chosen[second]][order] - waste[chosen[first]][order];
    }
    chosen = chosen.toSpliced(loss.indexOf(Math.min(...loss)), 1);
  }
  return chosen;
}

/** Replaces one blank at a time by the best for the rest, while that helps. */
export function improved(selection: Selection, first: number[]): number[] {
  let chosen = first;
  for (let untried = chosen.length; untried > 0; untried--) {
    const others = chosen.slice(1);
    const next = [...others, bestAddition(selection, others)];
    if (totalWaste(selection, next) < totalWaste(selection, chosen)) untried = chosen.length + 1;
    chosen = next;
  }
  return chosen;
}

/** By blank, what it saves the orders that waste less on it than their prices. */
export function savingsAt({ waste }: Selection, prices: Float64Array): Float64Array {
  return Float64Array.from(waste, (own) =>
    own.reduce((total, area, order) => total + Math.max(0, prices[order] - area), 0),
  );
}

export function largestFirst(values: Float64Array): number[] {
  return range(values.length).sort((one, other) => values[other] - values[one]);
}

/** Prices for the Lagrangian relaxation of "each order takes one blank": their sum less the largest savings is a bound. */
export function orderPrices(selection: Selection, incumbent: number[], goesOn: () => boolean): Float64Array {
  const { waste, size } = selection;
  const dual = (prices: Float64Array, shortfall: Float64Array): number => {
    const savings = savingsAt(selection, prices);
    const chosen = largestFirst(savings).slice(0, size);
    for (const order of prices.keys())
      shortfall[order] = 1 - chosen.filter((blank) => waste[blank][order] < prices[order]).length;
    return sum(prices) - sum(chosen.map((blank) => savings[blank]));
  };
  const first = leastWaste(selection, incumbent);
  return ascend(dual, first, { target: sum(first), patience: 15, goesOn }).prices;
}

/** The presorting of Phillips et al. (2014): next comes the blank with most first places among those that are left. */
export function byFirstPlaces({ waste, orders }: Selection): number[] {
  const rankings = range(orders).map((order) =>
    range(waste.length).sort((one, other) => waste[other][order] - waste[one][order]),
  );
  const sorted = new Set<number>();
  while (sorted.size < waste.length) {
    const votes = new Map<number, number>();
    for (const ranking of rankings) {
      while (sorted.has(ranking[ranking.length - 1])) ranking.pop();
      const [first, second] = [
        ranking.at(-1) ?? 0,
        ranking.findLast((blank, place) => place < ranking.length - 1 && !sorted.has(blank)),
      ];
      votes.set(first, (votes.get(first) ?? 0) + orders + 1);
      if (second !== undefined) votes.set(second, (votes.get(second) ?? 0) + 1);
    }
    sorted.add(minBy(votes, ([, count]) => -count)?.[0] ?? 0);
  }
  return [...sorted];
}
