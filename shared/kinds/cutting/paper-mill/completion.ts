import { Knapsack } from '../../../methods/dantzig-wolfe/index.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { minBy, range } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { Draft } from './draft.ts';
import { type Cut, howManyFit, type Mill, type Solution, trimCostOf } from './mill.ts';

/** How many jumbos can be had for cutting in a period, and at what cost each. Without `madeIn` they are in stock. */
interface Source {
  most: number;
  cost: number;
  madeIn?: number;
}

interface Candidate extends Cut {
  source: Source;
  /** Per width of rolls that are due now or later. */
  rate: number;
}

interface Manner {
  /** How much more a roll is worth if it is due now. */
  urgency: number;
  /** Measures widths in longer steps, which is quicker and may leave more trim. */
  isRough?: boolean;
}

/** The most steps across a jumbo. A knapsack takes time in proportion. */
const [roughSteps, fineSteps] = [2000, 20_000];

/**
 * Cuts and makes what is missing, period by period, with a knapsack for each new pattern. Returns false if the
 * machines run out of hours.
 */
export function complete(draft: Draft, grades: number[], manner: Manner, random: Random): boolean {
  const { mill, rollStock } = draft;
  for (const period of range(mill.periods)) {
    for (const grade of grades) {
      const { products, jumbos } = mill.grades[grade];
      for (;;) {
        const widest = products.find((product) => rollStock[product][period] < 0);
        if (widest === undefined) break;
        const candidates = jumbos.flatMap((jumbo) => bestCut(draft, { jumbo, period, widest }, manner, random) ?? []);
        const best = minBy(candidates, ({ rate }) => rate);
        if (!best) return false;
        if (best.source.madeIn !== undefined) draft.make(best.jumbo, best.source.madeIn, best.times);
        draft.cut(best, best.times);
      }
    }
  }
  draft.dropSpare();
  return true;
}

/** `wanted` spreads the cost of a new setup. */
function sourceOf(draft: Draft, jumbo: number, period: number, wanted: number): Source | undefined {
  const { cost, setupCost, holdingCost } = draft.mill.jumbos[jumbo];
  const spare = draft.spare(jumbo, period);
  if (spare > 0) return { most: spare, cost };
  const sources = range(period + 1).flatMap((madeIn) => {
    const most = draft.room(jumbo, madeIn);
    const setup = draft.made[jumbo][madeIn] > 0 ? 0 : setupCost / Math.min(most, wanted);
    return most > 0 ? { most, madeIn, cost: cost + setup + holdingCost * (period - madeIn) } : [];
  });
  return minBy(sources, (source) => source.cost);
}

/** The best pattern that holds the `widest` missing roll. A product's rolls are due now, due later, or surplus. */
function bestCut(
  draft: Draft,
  { jumbo, period, widest }: { jumbo: number; period: number; widest: number },
  { urgency, isRough }: Manner,
  random: Random,
): Candidate | undefined {
  const { mill } = draft;
  const { products, width, cost, trimCost } = mill.jumbos[jumbo];
  if (!products.includes(widest)) return undefined;
  // Even paper that costs nothing takes hours.
  const worth = cost / width + trimCost || 1;
  const tiers = products.flatMap((product, place) => {
    const { width: each, holdingCost, surplusCost } = mill.products[product];
    const stock = draft.rollStock[product];
    const now = Math.max(0, -stock[period]);
    const later = -Math.min(0, ...stock.slice(period)) - now;
    const wait = stock.findIndex((level, other) => other > period && level < -now) - period;
    const surplus = surplusCost + holdingCost * (mill.periods - period);
    const tier = { place, each, least: 0, burden: 0, isDue: true };
    return [
      {
        ...tier,
        rolls: now,
        least: Number(product === widest),
        profit: worth * each * (1 + urgency * random.uniform(0.5, 1)),
      },
      { ...tier, rolls: later, burden: holdingCost * wait, profit: worth * each - holdingCost * wait },
      { ...tier, rolls: Infinity, burden: surplus, isDue: false, profit: trimCost * each - surplus },
    ].filter(({ rolls, profit }) => rolls > 0 && profit > 0);
  });
  const missingWidth = tiers.reduce(
    (total, { isDue, burden, rolls, each }) => total + (isDue && !burden ? rolls * each : 0),
    0,
  );
  const source = sourceOf(draft, jumbo, period, Math.ceil(missingWidth / width));
  if (!source) return undefined;

  const column = (value: (tier: (typeof tiers)[number]) => number): Float64Array => new Float64Array(tiers.map(value));
  const [costs, lower] = [column(({ profit }) => -profit), column(({ least }) => least)];
  const upper = column(({ rolls, each }) => Math.min(rolls, howManyFit(each, width)));
  // Rolls are rounded up to whole steps, so what fits in steps fits. A power of ten leaves round widths exact.
  const step = 10 ** Math.ceil(Math.log10(width / (isRough ? roughSteps : fineSteps)));
  const steps = column(({ each }) => Math.ceil(each / step - tolerance.rounding));
  const knapsack = new Knapsack(steps, howManyFit(step, width));
  // Where the knapsack gives nothing, the widest roll goes alone.
  const alone = column(({ least, rolls, each }) => least * Math.min(rolls, howManyFit(each, width)));
  const taken =
    knapsack.price({ costs, lower, upper, charges: [], exact: false, wanted: 1 }, Infinity)?.points[0] ?? alone;

  const counts = products.map(() => 0);
  let [times, usefulWidth, burdens] = [source.most, 0, 0];
  tiers.forEach(({ place, each, rolls, burden, isDue }, tier) => {
    if (taken[tier] === 0) return;
    counts[place] += taken[tier];
    times = Math.min(times, Math.floor(rolls / taken[tier]));
    usefulWidth += isDue ? taken[tier] * each : 0;
    burdens += taken[tier] * burden;
  });
  const rate = (source.cost + trimCostOf(mill, { jumbo, counts }) + burdens) / usefulWidth;
  return { jumbo, period, counts, times, source, rate: rate * (1 + urgency * random.next()) };
}

/** From little trim towards few hours in the early periods. */
const urgencies = [0.002, 0.02, 0.5, 10];

/** Rounds an LP's lots and cuts down, and completes them. From nothing, this is a constructive heuristic. */
export function roundDown(mill: Mill, { lots, cuts }: Solution, random: Random): Draft | undefined {
  const floor = (value: number): number => Math.floor(value + tolerance.whole);
  const base = Draft.of(mill);
  for (const { jumbo, period, count } of lots)
    base.make(jumbo, period, Math.min(floor(count), base.room(jumbo, period)));
  for (const cut of cuts.toSorted((one, other) => one.period - other.period)) {
    for (let left = floor(cut.times); left > 0; ) {
      const source = sourceOf(base, cut.jumbo, cut.period, left);
      if (!source) break;
      const times = Math.min(left, source.most);
      if (source.madeIn !== undefined) base.make(cut.jumbo, source.madeIn, times);
      base.cut(cut, times);
      left -= times;
    }
  }
  const isRough = cuts.length === 0;
  for (const urgency of urgencies) {
    const draft = base.copy();
    if (complete(draft, random.shuffled(range(mill.grades.length)), { urgency, isRough }, random)) return draft;
  }
  return undefined;
}

export function construct(mill: Mill, random: Random): Draft | undefined {
  return roundDown(mill, { lots: [], cuts: [] }, random);
}
