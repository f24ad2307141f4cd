import { type ModelBuilder, terms } from '../../../model/builder.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { addWagnerWhitinRows } from '../../../planning/stock/coverage.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Furnace } from './furnace.ts';
import { ifStarting, type Presence } from './minimum-runs.ts';
import type { Stock } from './production.ts';

/** Stock seldom lasts for more periods, so longer spans add rows and hardly any bound. */
const longestCover = 8;

/**
 * Until a substrate is set up in a span of periods, its demand comes from the stock before the span, or is short: the
 * Wagner-Whitin inequalities with start-ups and backlog (Pochet and Wolsey 1994), added up over its products. The
 * terminal stock counts as one more period's demand. Without them the LP runs every substrate at once.
 */
export function addCovers(builder: ModelBuilder, { days }: Furnace, presence: Presence, stocks: Stock[]): void {
  const { substrate, visited } = presence;
  const periods = days.length;
  /** What the opening stock leaves above the safety stocks before a period, or (with `sign` −1) has fallen short. */
  const unmade = (period: number, sign: number): number =>
    sum(stocks.map(({ surplus, due }) => Math.max(0, sign * (surplus - sum(due.slice(0, period))))));
  const dueBefore = (period: number): number => (period === 0 ? 0 : unmade(period > periods ? Infinity : period, -1));

  const due = range(periods + 1).map((period) => dueBefore(period + 1) - dueBefore(period));
  addWagnerWhitinRows(builder, {
    tags: { substrate },
    due: due.map((units) => (units > tolerance.zero ? units : 0)),
    periods,
    longest: longestCover,
    held: (period) => terms(stocks.map(({ held }) => held[period])),
    heldAnyway: (period) => unmade(period + 1, 1),
    owed: (period) => terms(stocks.flatMap(({ short }) => short[period])),
    setUp: (period) => terms([visited[period]]),
    takenUp: (period) => ifStarting(presence, period, 1),
  });
}

/** A substrate runs once in a period, so if it stays on over both due dates it fills the period. */
export function addWholePeriods(builder: ModelBuilder, { days }: Furnace, presence: Presence): void {
  const { substrate, making, stays } = presence;
  for (let period = 1; period < days.length; period++) {
    const row = [...terms(making[period]), ...ifStarting(presence, period, days[period])];
    builder.atLeast([...row, [-days[period], stays[period]]], 0, { period, substrate });
  }
}
