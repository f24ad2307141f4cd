import { coarse } from '../../methods/subproblem.ts';
import { type ModelBuilder, type Tags, type Term, terms } from '../../model/builder.ts';
import { range } from '../../support/arrays.ts';

/** One thing that is kept in stock, as a model sees it. Periods count from 0. */
export interface Stocked {
  periods: number;
  /** Of its columns and rows, beside the period. */
  tags: Tags;
  /** Of its rows alone, `coarse` by default. */
  rowTags?: Tags;
  /** Negative for a backlog. */
  opening?: number;
  /** Units by period. */
  due?: readonly number[];
  /** What arrives in a period, less what other decisions take out. */
  flow(period: number): Term[];
  holdingCost: number | readonly number[];
  /** Without it, nothing may be owed. */
  backlogCost?: number | readonly number[];
  /** Bounds on the stock at the end of a period. */
  limits?(period: number): { lower?: number; upper?: number };
}

/** Columns and rows by period. `owed` is empty without a backlog cost. */
export interface StockBalance {
  held: number[];
  owed: number[];
  rows: number[];
}

/** Stock before + flow − due = stock after, where stock is what is held less what is owed. */
export function addStockBalance(builder: ModelBuilder, stocked: Stocked): StockBalance {
  const { tags, holdingCost, backlogCost, limits } = stocked;
  const periods = range(stocked.periods);
  const columns = (name: string, cost: Stocked['holdingCost'], bounds?: Stocked['limits']): number[] =>
    periods.map((period) =>
      builder.continuous({
        name,
        cost: typeof cost === 'number' ? cost : cost[period],
        ...bounds?.(period),
        tags: { ...tags, period },
      }),
    );
  const held = columns('stock', holdingCost, limits);
  const owed = backlogCost === undefined ? [] : columns('backlog', backlogCost);
  return { held, owed, rows: addStockRows(builder, stocked, { held, owed }) };
}

/** The rows alone, for a model that lays out the columns itself. */
export function addStockRows(
  builder: ModelBuilder,
  { tags, rowTags = coarse, opening = 0, due, flow }: Pick<Stocked, 'tags' | 'rowTags' | 'opening' | 'due' | 'flow'>,
  { held, owed = [] }: { held: number[]; owed?: number[] },
): number[] {
  const stockAfter = (period: number, sign: number): Term[] =>
    period < 0 ? [] : [[sign, held[period]], ...terms(owed.slice(period, period + 1), -sign)];
  return held.map((_, period) =>
    builder.equal(
      [...flow(period), ...stockAfter(period - 1, 1), ...stockAfter(period, -1)],
      (due?.[period] ?? 0) - (period === 0 ? opening : 0),
      { ...tags, period, ...rowTags },
    ),
  );
}
