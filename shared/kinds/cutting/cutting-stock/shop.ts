import * as tolerance from '../../../model/tolerances.ts';
import { tidy } from '../../../planning/checks.ts';
import { groupBy, minBy, range, sum } from '../../../support/arrays.ts';
import type { CuttingData, CuttingPlan } from './schema.ts';

/** `counts` has an entry per piece. */
export interface Pattern {
  stock: number;
  counts: number[];
  rolls: number;
}

export interface Shop {
  /** Orders of the same width are one piece, which `order` names by one of their rows. The widest is first. */
  pieces: { width: number; demand: number; order: number }[];
  /** `mostRolls` is a number that some best plan does not exceed. */
  stock: { name: string; width: number; cost: number; mostRolls: number }[];
  /** A first plan, unless the greedy rule runs out of stock. */
  greedy: Pattern[] | undefined;
}

export function shopOf(data: CuttingData): Shop {
  const pieces = [...groupBy(data.orders, ({ width }) => width)]
    .map(([width, orders]) => ({
      width,
      demand: sum(orders.map(({ demand }) => demand)),
      order: data.orders.indexOf(orders.find(({ demand }) => demand > 0) ?? orders[0]),
    }))
    .filter(({ demand }) => demand > 0)
    .sort((first, second) => second.width - first.width);
  const greedy = firstFitDecreasing(data.stock, pieces);
  const budget = greedy ? sum(greedy.map(({ stock, rolls }) => rolls * data.stock[stock].cost)) : Infinity;
  const pieceCount = sum(pieces.map(({ demand }) => demand));
  const stock = data.stock.map(({ stock: name, width, cost, available = Infinity }) => ({
    name,
    width,
    cost,
    mostRolls: Math.min(available, pieceCount, Math.floor(budget / cost + tolerance.whole)),
  }));
  return { pieces, stock, greedy };
}

/** How many pieces fit in a width, allowing for decimals that add up to a hair more. */
export function piecesIn(room: number, width: number): number {
  return Math.max(0, Math.floor((room + tolerance.rounding) / width));
}

/** Fills a roll with the widest pieces that fit, on the stock where that is cheapest per width, and repeats it. */
function firstFitDecreasing(stock: CuttingData['stock'], pieces: Shop['pieces']): Pattern[] | undefined {
  const missing = pieces.map(({ demand }) => demand);
  const left = stock.map(({ available = Infinity }) => available);
  const patterns: Pattern[] = [];
  for (let widest = 0; widest >= 0 && pieces.length > 0; widest = missing.findIndex((count) => count > 0)) {
    const fillings = stock.map(({ width: rollWidth, cost }, index) => {
      let room = rollWidth;
      const counts = pieces.map(({ width }, piece) => {
        const count = Math.min(missing[piece], piecesIn(room, width));
        room -= count * width;
        return count;
      });
      return { stock: index, counts, price: cost / (rollWidth - room) };
    });
    const usable = fillings.filter((filling) => left[filling.stock] > 0 && filling.counts[widest] > 0);
    const best = minBy(usable, ({ price }) => price);
    if (!best) return undefined;
    const repeats = best.counts.map((count, piece) => (count > 0 ? Math.floor(missing[piece] / count) : Infinity));
    const rolls = repeats.reduce((least, count) => Math.min(least, count), left[best.stock]);
    for (const piece of range(pieces.length)) missing[piece] -= rolls * best.counts[piece];
    left[best.stock] -= rolls;
    patterns.push({ stock: best.stock, counts: best.counts, rolls });
  }
  return patterns;
}

/** Leaves out pieces that nobody ordered, and joins equal patterns. The most used comes first. */
export function planOf(shop: Shop, patterns: Pattern[]): CuttingPlan {
  const cut = withoutSurplus(shop, patterns).filter(({ counts, rolls }) => rolls > 0 && counts.some(Boolean));
  const joined = [...groupBy(cut, ({ stock, counts }) => `${stock} ${counts}`).values()]
    .map((same) => ({ ...same[0], rolls: sum(same.map(({ rolls }) => rolls)) }))
    .sort((first, second) => second.rolls - first.rolls);
  const cuts = joined.map(({ counts }, index) =>
    shop.pieces.flatMap(({ width }, piece) =>
      counts[piece] > 0 ? { pattern: String(index + 1), width, count: counts[piece] } : [],
    ),
  );
  return {
    patterns: joined.map(({ stock, rolls }, index) => ({
      pattern: String(index + 1),
      stock: shop.stock[stock].name,
      rolls,
      waste: Math.max(0, tidy(shop.stock[stock].width - sum(cuts[index].map(({ width, count }) => width * count)))),
    })),
    cuts: cuts.flat(),
  };
}

function withoutSurplus({ pieces }: Shop, given: Pattern[]): Pattern[] {
  const patterns = given.map((pattern) => ({ ...pattern })).sort((first, second) => first.rolls - second.rolls);
  pieces.forEach(({ demand }, piece) => {
    let surplus = sum(patterns.map(({ counts, rolls }) => rolls * counts[piece])) - demand;
    // A pattern that loses the piece on only some of its rolls splits, and the new part is visited in turn.
    for (const pattern of patterns) {
      if (surplus <= 0) break;
      const rolls = pattern.counts[piece] > 0 ? Math.min(surplus, pattern.rolls) : 0;
      if (rolls === 0) continue;
      patterns.push({ ...pattern, rolls, counts: pattern.counts.with(piece, pattern.counts[piece] - 1) });
      pattern.rolls -= rolls;
      surplus -= rolls;
    }
  });
  return patterns;
}
