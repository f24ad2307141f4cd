import type { Decomposition, Use } from '../../../methods/dantzig-wolfe/index.ts';
import type { Formulation } from '../../../methods/problem.ts';
import { difference, ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { range, sum } from '../../../support/arrays.ts';
import { InputError } from '../../../support/errors.ts';
import type { CuttingPlan } from './schema.ts';
import { piecesIn, planOf, type Shop } from './shop.ts';

const mostVariables = 3_000_000;

/** One roll in a model: whether it is cut, and into how many of each piece. */
interface Roll {
  stock: number;
  isCut: number;
  counts: number[];
  row: number;
}

function addRoll(builder: ModelBuilder, { pieces, stock }: Shop, index: number): Roll {
  const { cost, width: rollWidth } = stock[index];
  const isCut = builder.binary({ name: 'isCut', cost });
  const counts = pieces.map(({ width, demand }) =>
    builder.integer({ name: 'pieces', upper: Math.min(demand, piecesIn(rollWidth, width)) }),
  );
  const widths = counts.map((count, piece): Term => [pieces[piece].width, count]);
  return { stock: index, isCut, counts, row: builder.atMost([...widths, [-rollWidth, isCut]], 0, { stock: index }) };
}

function addDemand(builder: ModelBuilder, { pieces }: Shop, rolls: Roll[]): void {
  pieces.forEach(({ demand, order }, piece) => {
    builder.atLeast(terms(rolls.map(({ counts }) => counts[piece])), demand, { order });
  });
}

/** The model named after Kantorovich: variables for every roll that might be cut. */
export function assignmentModel(shop: Shop): Formulation<CuttingPlan> {
  const size = sum(shop.stock.map(({ mostRolls }) => mostRolls)) * (shop.pieces.length + 1);
  if (size > mostVariables) {
    throw new InputError(`the assignment model would have ${size} variables; use the method auto or dantzig-wolfe`);
  }
  const builder = new ModelBuilder();
  const rolls = shop.stock.flatMap(({ mostRolls }, stock) => range(mostRolls).map(() => addRoll(builder, shop, stock)));
  addDemand(builder, shop, rolls);
  rolls.forEach(({ stock, isCut }, index) => {
    // Equal rolls are cut in order.
    if (rolls[index - 1]?.stock === stock) builder.atMost(difference(isCut, rolls[index - 1].isCut), 0);
  });
  return {
    model: builder.build(),
    decode: (values) =>
      planOf(
        shop,
        rolls.map(({ stock, counts }) => ({
          stock,
          counts: counts.map((count) => Math.round(values[count])),
          rolls: 1,
        })),
      ),
  };
}

/** Gilmore and Gomory (1961): each stock is one knapsack block, with a copy for every roll that might be cut. */
export function patternDecomposition(shop: Shop): Decomposition<CuttingPlan> {
  const builder = new ModelBuilder();
  const rolls = shop.stock.map((_, stock) => addRoll(builder, shop, stock));
  addDemand(builder, shop, rolls);

  function start(): Use[] {
    const uncut = shop.stock.map(({ mostRolls }) => mostRolls);
    const useOf = (block: number, values: number[], times: number): Use => ({
      block,
      values: { indices: Int32Array.of(rolls[block].isCut, ...rolls[block].counts), values: Float64Array.from(values) },
      times,
    });
    const cut = (shop.greedy ?? []).map(({ stock, counts, rolls: times }) => {
      uncut[stock] -= times;
      return useOf(stock, [1, ...counts], times);
    });
    return [...cut, ...uncut.map((times, stock) => useOf(stock, [0, ...shop.pieces.map(() => 0)], times))];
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
          return { stock: block, counts: rolls[block].counts.map((count) => taken.get(count) ?? 0), rolls: times };
        }),
      ),
  };
}
