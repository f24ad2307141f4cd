import { groupBy, sum } from '../../../support/arrays.ts';
import type { CuttingPlan } from './schema.ts';
import type { Pattern, Shop } from './shop.ts';
import { leftOf } from './yard.ts';

type Cut = Omit<CuttingPlan['cuts'][number], 'pattern'>;

/** Leaves out pieces that nobody ordered, joins equal patterns, and names each piece. The most used comes first. */
export function planOf(shop: Shop, patterns: Pattern[]): CuttingPlan {
  const cut = withoutSurplus(shop, patterns).filter(({ counts, rolls }) => rolls > 0 && counts.some(Boolean));
  const joined = [...groupBy(cut, ({ stock, counts }) => `${stock} ${counts}`).values()]
    .map((same) => ({ ...same[0], rolls: sum(same.map(({ rolls }) => rolls)) }))
    .sort((first, second) => second.rolls - first.rolls);
  const named = [...withOrders(shop, joined)];
  return {
    patterns: named.map(({ stock, rolls, cuts }, index) => {
      const { name, material } = shop.stock[stock];
      const { waste, offcut } = leftOf(shop.stock[stock], cuts);
      const more = { ...(offcut > 0 && { offcut }), ...(material && { material }) };
      return { pattern: String(index + 1), stock: name, rolls, waste, ...more };
    }),
    cuts: named.flatMap(({ cuts }, index) => cuts.map((row) => ({ pattern: String(index + 1), ...row }))),
  };
}

/** The plans of separate materials as one. */
export function joinedPlan(plans: CuttingPlan[]): CuttingPlan {
  let before = 0;
  const renumbered = plans.map(({ patterns, cuts }) => {
    const first = before;
    const moved = <Row extends { pattern: string }>(row: Row): Row => ({
      ...row,
      pattern: String(first + Number(row.pattern)),
    });
    before += patterns.length;
    return { patterns: patterns.map(moved), cuts: cuts.map(moved) };
  });
  return { patterns: renumbered.flatMap(({ patterns }) => patterns), cuts: renumbered.flatMap(({ cuts }) => cuts) };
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

/** Serves the orders of each piece in turn. A pattern splits where one order is complete and the next begins. */
function* withOrders({ pieces }: Shop, patterns: Pattern[]): Generator<{ stock: number; rolls: number; cuts: Cut[] }> {
  const waiting = pieces.map(({ orders }) => orders.map(({ order, demand }) => ({ order, demand })).reverse());
  for (const { stock, counts, rolls: all } of patterns) {
    for (let left = all; left > 0; ) {
      const shares = counts.flatMap((count, piece) => (count > 0 ? [...sharesOf(waiting[piece], count, piece)] : []));
      const rolls = shares.reduce((most, { line, count }) => Math.min(most, Math.floor(line.demand / count)), left);
      for (const { line, count, piece } of shares) {
        line.demand -= rolls * count;
        if (line.demand === 0) waiting[piece].pop();
      }
      left -= rolls;
      const cuts = shares.map(({ line: { order }, count, piece }) => ({ width: pieces[piece].width, count, order }));
      yield { stock, rolls, cuts };
    }
  }
}

/** Who gets one roll's `count` of a piece. The next in turn is last in `waiting`. */
function* sharesOf<Line extends { demand: number }>(
  waiting: Line[],
  count: number,
  piece: number,
): Generator<{ line: Line; count: number; piece: number }> {
  for (let [left, place] = [count, waiting.length - 1]; left > 0; place--) {
    const line = waiting[place];
    yield { line, count: Math.min(left, line.demand), piece };
    left -= line.demand;
  }
}
