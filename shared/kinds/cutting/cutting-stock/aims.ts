import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { solveModel } from '../../../model/solve.ts';
import { leanOptions } from '../../../model/solver.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import { type Piece, piecesIn, type Shop } from './shop.ts';
import { plus } from './yard.ts';

const countingSeconds = 0.2;

/** What a plan may cost, by the causes in its breakdown. */
export interface Budget {
  rolls: number;
  uncut: number;
  /** No plan costs less in all. It tells the LP that rolls cannot be given up. */
  bound: number;
}

/** What a model minimises. Stock and pieces go by their places in the shop. */
export interface Aim {
  ofRoll(stock: number): number;
  ofPiece(stock: number, piece: number): number;
  /** For each unit of width. */
  ofUncut: number;
  offset: number;
  budget?: Budget;
}

export function leastCost({ stock, uncutPrice = 0 }: Shop): Aim {
  return { ofRoll: (index) => stock[index].cost, ofPiece: () => 0, ofUncut: uncutPrice, offset: 0 };
}

/**
 * Waste is the width that is used up, less the width that is delivered. A roll is used up whole, unless it leaves an
 * offcut; then only its trim, pieces and kerfs are. So a stock comes twice, the second time with less room, and both
 * are knapsacks with linear costs.
 */
export function leastWaste(given: Shop, budget: Budget): { shop: Shop; aim: Aim } {
  const { pieces } = given;
  const leavingOffcuts = given.stock
    .map((roll) => ({ ...roll, room: plus(roll.width, -roll.trim - roll.minimumOffcut) }))
    .filter(({ room }) => room > 0);
  const stock = [...given.stock, ...leavingOffcuts];
  const leavesOffcut = (index: number): boolean => index >= given.stock.length;
  const aim: Aim = {
    ofRoll: (index) => (leavesOffcut(index) ? stock[index].trim : stock[index].width),
    ofPiece: (index, piece) => (leavesOffcut(index) ? plus(pieces[piece].width, stock[index].kerf) : 0),
    ofUncut: 1,
    offset: -sum(pieces.map(({ width, demand }) => width * demand)),
    budget,
  };
  return { shop: { ...given, stock }, aim };
}

/** False where no offcuts are kept and every roll costs the same for its width, so that the cost settles the waste. */
export function canWasteDiffer({ stock }: Shop): boolean {
  return stock.some(
    ({ cost, width, minimumOffcut }) =>
      cost === 0 || minimumOffcut < width || cost * stock[0].width !== width * stock[0].cost,
  );
}

/**
 * Where no offcuts are kept, the waste follows from how many of each roll are cut. Few such numbers add up to the proven
 * cost, so this bound, which ignores the patterns, is often exact.
 */
export function wasteBound({ stock, pieces }: Shop, { rolls, uncut, bound }: Budget): number {
  if (uncut > 0 || stock.some(({ minimumOffcut, width }) => minimumOffcut < width)) return 0;
  const builder = new ModelBuilder();
  const counts = stock.map(({ width, mostRolls }) => builder.integer({ cost: width, upper: mostRolls }));
  const ordered = sum(pieces.map(({ width, demand }) => width * demand));
  builder.between(
    Math.min(rolls, bound),
    counts.map((count, index): Term => [stock[index].cost, count]),
    rolls,
  );
  const outcome = solveModel(builder.build(), { seconds: countingSeconds, gap: 0 }, leanOptions);
  return Number.isFinite(outcome.bound) ? Math.max(0, outcome.bound - ordered) : 0;
}

/** What the rest of a model comes to: by piece how many are made, and the columns that count the rolls. */
export interface Totals {
  made: Term[][];
  cut: { stock: number; column: number }[];
}

/** The rows that every model shares. */
export function addDemandAndSupply(builder: ModelBuilder, shop: Shop, { made, cut }: Totals, aim: Aim): void {
  const { pieces, stock, uncutPrice } = shop;
  const uncutWidth: Term[] = [];
  pieces.forEach((piece, place) => {
    const { width, demand, order } = piece;
    const uncut = mayBeShort(shop, piece)
      ? [builder.integer({ name: 'uncut', upper: demand, cost: width * aim.ofUncut })]
      : [];
    uncutWidth.push(...terms(uncut, width));
    builder.atLeast([...made[place], ...terms(uncut)], demand, { order });
  });
  // A stock that comes only once is held to its supply by `mostRolls`.
  for (const [row, same] of groupBy(cut, (roll) => stock[roll.stock].row)) {
    const { available } = stock[same[0].stock];
    if (available < Infinity && same.some((roll) => roll.stock !== same[0].stock))
      builder.atMost(terms(same.map(({ column }) => column)), available, { stock: row });
  }
  builder.offset = aim.offset;
  if (!aim.budget) return;
  const { rolls, uncut, bound } = aim.budget;
  builder.between(
    Math.min(rolls, bound - uncut),
    cut.map((roll): Term => [stock[roll.stock].cost, roll.column]),
    rolls,
  );
  if (uncutPrice) builder.atMost(uncutWidth, uncut / uncutPrice);
}

/** Another roll always costs less than an uncut piece. */
function mayBeShort({ stock, uncutPrice }: Shop, { width, material }: Piece): boolean {
  return (
    uncutPrice !== undefined &&
    !stock.some(
      (roll) => roll.material === material && roll.available === Infinity && piecesIn(roll.room, width + roll.kerf) > 0,
    )
  );
}
