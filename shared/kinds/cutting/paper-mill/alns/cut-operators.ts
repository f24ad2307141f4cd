import { groupBy, minBy, range, sum } from '../../../../support/arrays.ts';
import type { Random } from '../../../../support/random.ts';
import type { Draft } from '../draft.ts';
import { type Cut, type Mill, trimCostOf } from '../mill.ts';

/** A known way to cut a jumbo, in any period. */
interface Pattern {
  jumbo: number;
  counts: number[];
  rolls: { product: number; count: number }[];
  /** Of the jumbo and its trim. */
  cost: number;
}

/** What the operators work with. */
export interface Workshop {
  random: Random;
  /** By product, the patterns that give it. */
  patternsWith: Pattern[][];
  /** How many jumbos, and how many periods of a machine, a removal takes out. */
  cutsRemoved: number;
  shiftsRemoved: number;
  /** What a missing jumbo costs. */
  penalty: number;
  secondsLeft(): number;
}

export type Operator = (draft: Draft, workshop: Workshop) => void;

export function patternsByProduct(mill: Mill, cuts: Cut[]): Pattern[][] {
  const byProduct = mill.products.map((): Pattern[] => []);
  for (const [{ jumbo, counts }] of groupBy(cuts, (cut) => `${cut.jumbo} ${cut.counts}`).values()) {
    const { products, cost } = mill.jumbos[jumbo];
    const rolls = products
      .map((product, place) => ({ product, count: counts[place] }))
      .filter(({ count }) => count > 0);
    const pattern = { jumbo, counts, rolls, cost: cost + trimCostOf(mill, { jumbo, counts }) };
    for (const { product } of rolls) byProduct[product].push(pattern);
  }
  return byProduct;
}

/** Takes out one jumbo after another, each drawn from the cuts that `among` names, until it names none. */
function removal(among: (draft: Draft, random: Random) => Cut[]): Operator {
  return (draft, { cutsRemoved, random }) => {
    for (let left = cutsRemoved; left > 0; left--) {
      const cuts = among(draft, random);
      if (cuts.length === 0) return;
      draft.cut(random.pick(cuts), -1);
    }
  };
}

export const cutRemovals = {
  random: removal(({ cuts }, random) => cuts[random.weighted(cuts.map(({ length }) => length))] ?? []),

  worst(draft, { cutsRemoved }) {
    const cuts = draft.cuts.flat().map((cut) => ({ cut, trim: trimCostOf(draft.mill, cut) }));
    let left = cutsRemoved;
    for (const { cut } of cuts.sort((one, other) => other.trim - one.trim)) {
      draft.cut(cut, -Math.min(left, cut.times));
      left -= Math.min(left, cut.times);
    }
  },

  demand: removal(({ mill, cuts, rollStock }) => {
    const most = minBy(rollStock.keys(), (product) => -rollStock[product][mill.periods - 1]) ?? 0;
    const own = cuts[mill.grades.findIndex(({ products }) => products.includes(most))] ?? [];
    return own.filter(({ jumbo, counts }) => counts[mill.jumbos[jumbo].products.indexOf(most)] > 0);
  }),

  /** Of jumbos that are cut before they are made. */
  ahead: removal(({ mill, cuts, jumboStock }, random) => {
    const short = range(jumboStock.length).filter((jumbo) => jumboStock[jumbo].some((stock) => stock < 0));
    if (short.length === 0) return [];
    const jumbo = random.pick(short);
    return cuts[mill.jumbos[jumbo].grade].filter((cut) => cut.jumbo === jumbo && jumboStock[jumbo][cut.period] < 0);
  }),
} satisfies Record<string, Operator>;

/** Calls `cover` for each product that is short, the earliest period first, until it is not or `cover` gives up. */
function forShortages(
  draft: Draft,
  { random, secondsLeft }: Workshop,
  cover: (product: number, period: number) => boolean,
): void {
  const products = random.shuffled(range(draft.rollStock.length));
  for (const period of range(draft.mill.periods)) {
    for (const product of products)
      while (draft.rollStock[product][period] < 0 && secondsLeft() > 0 && cover(product, period));
  }
}

/** The hours that a machine has to spare up to a period, once all jumbos that are cut have been made. */
function spareHours(draft: Draft, machine: number, period: number): number {
  const { jumbos, jumbosOn, periods } = draft.mill;
  let idle = 0;
  const spare = range(periods).map((until) => {
    idle += draft.idleHours(machine, until);
    return idle + sum(jumbosOn[machine].map((jumbo) => jumbos[jumbo].hours * draft.jumboStock[jumbo][until]));
  });
  return Math.min(...spare.slice(period));
}

const greedyTolerance = 0.05;

/** Scores a pattern by its cost per width of rolls that are missing, now or later. */
const greedy: Operator = (draft, workshop) => {
  const { patternsWith, penalty, random } = workshop;
  const { jumbos, products, periods, hours } = draft.mill;
  forShortages(draft, workshop, (short, period) => {
    const spare = hours.map((_, machine) => spareHours(draft, machine, period));
    const patterns = patternsWith[short];
    const rates = patterns.map(({ jumbo, rolls, cost }) => {
      let total = cost + (spare[jumbos[jumbo].machine] < jumbos[jumbo].hours ? penalty : 0);
      let width = 0;
      for (const { product, count } of rolls) {
        const stock = draft.rollStock[product];
        const useful = Math.min(count, Math.max(0, -stock[period], -stock[periods - 1]));
        width += useful * products[product].width;
        total +=
          (count - useful) * (products[product].surplusCost + products[product].holdingCost * (periods - period));
      }
      return total / width;
    });
    const limit = (1 + greedyTolerance) * rates.reduce((least, rate) => Math.min(least, rate), Infinity);
    const good = patterns.filter((_, index) => rates[index] <= Math.max(0, limit));
    if (good.length > 0) draft.cut({ ...random.pick(good), period }, 1);
    return good.length > 0;
  });
};

export const cutInsertions = {
  greedy,

  /** Prefers the latest period with idle hours up to the shortage, and then the most missing rolls. */
  idle(draft, workshop) {
    const { patternsWith, random } = workshop;
    forShortages(draft, workshop, (short, due) => {
      const latest = new Map<number, number>();
      const scored = patternsWith[short].map((pattern) => {
        const { jumbo, rolls } = pattern;
        const period =
          latest.get(jumbo) ??
          range(due + 1).findLastIndex((period) => draft.spare(jumbo, period) > 0 || draft.room(jumbo, period) > 0);
        latest.set(jumbo, period);
        let covered = 0;
        for (const { product, count } of rolls) covered += Math.min(count, Math.max(0, -draft.rollStock[product][due]));
        return { pattern, period, score: period < 0 ? -1 : period + covered / 100 };
      });
      const best = scored.reduce((most, { score }) => Math.max(most, score), -1);
      if (best < 0) return false;
      const { pattern, period } = random.pick(scored.filter(({ score }) => score === best));
      if (draft.spare(pattern.jumbo, period) <= 0) draft.make(pattern.jumbo, period, 1);
      draft.cut({ ...pattern, period }, 1);
      return true;
    });
    greedy(draft, workshop);
  },
} satisfies Record<string, Operator>;
