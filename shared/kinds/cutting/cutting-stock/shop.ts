import * as tolerance from '../../../model/tolerances.ts';
import { groupBy, minBy, range, sum } from '../../../support/arrays.ts';
import { plus, type Roll, type Yard } from './yard.ts';

/** `counts` has an entry per piece. */
export interface Pattern {
  stock: number;
  counts: number[];
  rolls: number;
}

/** The orders of one width and material, which `order` names by the row of the first. */
export interface Piece {
  width: number;
  material: string;
  demand: number;
  order: number;
  orders: Yard['orders'];
}

/** A roll in one material. With a kerf added to every piece and to the `room`, cutting is plain packing. */
export interface Stock extends Roll {
  material: string;
  room: number;
  /** A number that some best plan does not exceed. */
  mostRolls: number;
}

/** An instance as the models see it. */
export interface Shop {
  /** The widest is first. */
  pieces: Piece[];
  stock: Stock[];
  /** Of a unit of width, if pieces may be left uncut. */
  uncutPrice?: number;
  /** A first plan, unless the greedy rule runs out of stock. */
  greedy: Pattern[] | undefined;
}

export function shopOf({ rolls, orders }: Yard, uncutPrice?: number): Shop {
  const pieces = [...groupBy(orders, ({ width, material }) => `${width} ${material}`).values()]
    .map((same): Piece => {
      const [{ width, material, row }] = same;
      return { width, material, demand: sum(same.map(({ demand }) => demand)), order: row, orders: same };
    })
    .sort((first, second) => second.width - first.width);
  const piecesOf = groupBy(pieces, ({ material }) => material);
  const stock = rolls.flatMap((roll) =>
    roll.materials
      .filter((material) => piecesOf.has(material) || pieces.length === 0)
      .map((material) => ({
        ...roll,
        material,
        room: Math.max(0, plus(roll.width, roll.kerf - roll.trim)),
        mostRolls: Math.min(roll.available, sum((piecesOf.get(material) ?? []).map(({ demand }) => demand))),
      })),
  );
  const { patterns, isWhole } = firstFitDecreasing(stock, pieces);
  const budget = isWhole ? sum(patterns.map((pattern) => pattern.rolls * stock[pattern.stock].cost)) : Infinity;
  for (const roll of stock.filter(({ cost }) => cost > 0)) {
    roll.mostRolls = Math.min(roll.mostRolls, Math.floor(budget / roll.cost + tolerance.whole));
  }
  return { pieces, stock, uncutPrice, greedy: isWhole || uncutPrice !== undefined ? patterns : undefined };
}

/** How many pieces fit in a width, allowing for decimals that add up to a hair more. */
export function piecesIn(room: number, width: number): number {
  return Math.max(0, Math.floor((room + tolerance.rounding) / width));
}

/** Fills a roll with the widest pieces that fit, on the stock where that is cheapest per width, and repeats it. */
function firstFitDecreasing(stock: Stock[], pieces: Piece[]): { patterns: Pattern[]; isWhole: boolean } {
  const missing = pieces.map(({ demand }) => demand);
  const left = new Map(stock.map(({ row, available }) => [row, available]));
  const patterns: Pattern[] = [];
  let isWhole = true;
  for (let widest = 0; widest >= 0 && pieces.length > 0; widest = missing.findIndex((count) => count > 0)) {
    const fillings = stock.flatMap(({ row, room: whole, cost, kerf, material }, index) => {
      const rolls = left.get(row) ?? 0;
      if (rolls === 0 || material !== pieces[widest].material) return [];
      let room = whole;
      const counts = pieces.map((piece, place) => {
        const count = piece.material === material ? Math.min(missing[place], piecesIn(room, piece.width + kerf)) : 0;
        room -= count * (piece.width + kerf);
        return count;
      });
      return counts[widest] > 0 ? { stock: index, counts, rolls, price: cost / (whole - room) } : [];
    });
    const best = minBy(fillings, ({ price }) => price);
    if (!best) {
      [isWhole, missing[widest]] = [false, 0];
      continue;
    }
    const repeats = best.counts.map((count, piece) => (count > 0 ? Math.floor(missing[piece] / count) : Infinity));
    const rolls = repeats.reduce((least, count) => Math.min(least, count), best.rolls);
    for (const piece of range(pieces.length)) missing[piece] -= rolls * best.counts[piece];
    left.set(stock[best.stock].row, best.rolls - rolls);
    patterns.push({ stock: best.stock, counts: best.counts, rolls });
  }
  return { patterns, isWhole };
}
