import type { Decomposition, Use } from '../../../methods/dantzig-wolfe/index.ts';
import type { Formulation } from '../../../methods/problem.ts';
import { difference, ModelBuilder, type Term } from '../../../model/builder.ts';
import { groupBy, range, sum } from '../../../support/arrays.ts';
import { InputError } from '../../../support/errors.ts';
import { type Aim, addDemandAndSupply, leastCost } from './aims.ts';
import { planOf } from './plan.ts';
import type { CuttingPlan } from './schema.ts';
import { type Pattern, piecesIn, type Shop } from './shop.ts';
import { plus } from './yard.ts';

const mostVariables = 3_000_000;

/** One roll in a model: whether it is cut, and into how many of each piece of its material. */
interface ModelRoll {
  stock: number;
  isCut: number;
  counts: { piece: number; column: number }[];
  row: number;
}

function addRoll(builder: ModelBuilder, { pieces, stock }: Shop, index: number, aim: Aim): ModelRoll {
  const { room, kerf, material, row } = stock[index];
  const isCut = builder.binary({ name: 'isCut', cost: aim.ofRoll(index) });
  const counts = pieces.flatMap(({ width, demand, material: own }, piece) => {
    if (own !== material) return [];
    const upper = Math.min(demand, piecesIn(room, width + kerf));
    return { piece, column: builder.integer({ name: 'pieces', upper, cost: aim.ofPiece(index, piece) }) };
  });
  const widths = counts.map(({ piece, column }): Term => [plus(pieces[piece].width, kerf), column]);
  return { stock: index, isCut, counts, row: builder.atMost([...widths, [-room, isCut]], 0, { stock: row }) };
}

function link(builder: ModelBuilder, shop: Shop, rolls: ModelRoll[], aim: Aim): void {
  const byPiece = groupBy(
    rolls.flatMap(({ counts }) => counts),
    ({ piece }) => piece,
  );
  const made = shop.pieces.map((_, piece) => (byPiece.get(piece) ?? []).map(({ column }): Term => [1, column]));
  addDemandAndSupply(builder, shop, { made, cut: rolls.map(({ stock, isCut }) => ({ stock, column: isCut })) }, aim);
}

function patternOf({ pieces }: Shop, roll: ModelRoll, rolls: number, valueAt: (column: number) => number): Pattern {
  const counts = pieces.map(() => 0);
  for (const { piece, column } of roll.counts) counts[piece] = Math.round(valueAt(column));
  return { stock: roll.stock, counts, rolls };
}

/** The model named after Kantorovich: variables for every roll that might be cut. */
export function assignmentModel(shop: Shop, aim = leastCost(shop)): Formulation<CuttingPlan> {
  const size = sum(shop.stock.map(({ mostRolls }) => mostRolls)) * (shop.pieces.length + 1);
  if (size > mostVariables) {
    throw new InputError(`the assignment model would have ${size} variables; use the method auto or dantzig-wolfe`);
  }
  const builder = new ModelBuilder();
  const rolls = shop.stock.flatMap(({ mostRolls }, stock) =>
    range(mostRolls).map(() => addRoll(builder, shop, stock, aim)),
  );
  link(builder, shop, rolls, aim);
  rolls.forEach(({ stock, isCut }, index) => {
    // Equal rolls are cut in order.
    if (rolls[index - 1]?.stock === stock) builder.atMost(difference(isCut, rolls[index - 1].isCut), 0);
  });
  return {
    model: builder.build(),
    decode: (values) =>
      planOf(
        shop,
        rolls.map((roll) => patternOf(shop, roll, 1, (column) => values[column])),
      ),
  };
}

/** Gilmore and Gomory (1961): each stock is one knapsack block, with a copy for every roll that might be cut. */
export function patternDecomposition(shop: Shop, aim = leastCost(shop)): Decomposition<CuttingPlan> {
  const builder = new ModelBuilder();
  const rolls = shop.stock.map((_, stock) => addRoll(builder, shop, stock, aim));
  link(builder, shop, rolls, aim);

  function start(): Use[] {
    const uncut = shop.stock.map(({ mostRolls }) => mostRolls);
    const useOf = (block: number, times: number, taken?: number[]): Use => {
      const { isCut, counts } = rolls[block];
      const indices = Int32Array.from([isCut, ...counts.map(({ column }) => column)]);
      const values = Float64Array.from([taken ? 1 : 0, ...counts.map(({ piece }) => taken?.[piece] ?? 0)]);
      return { block, values: { indices, values }, times };
    };
    const cut = (shop.greedy ?? []).map(({ stock, counts, rolls: times }) => {
      uncut[stock] -= times;
      return useOf(stock, times, counts);
    });
    return [...cut, ...uncut.map((times, stock) => useOf(stock, times))];
  }

  return {
    model: builder.build(),
    blocks: rolls.map(({ row, stock }) => ({ rows: [row], copies: shop.stock[stock].mostRolls })),
    start,
    decode: (uses) =>
      planOf(
        shop,
        uses.map(({ block, values: { indices, values }, times }) => {
          const taken = new Map(Array.from(indices, (column, entry) => [column, values[entry]]));
          return patternOf(shop, rolls[block], times, (column) => taken.get(column) ?? 0);
        }),
      ),
  };
}
