import { scaled, type Tags, type Term, terms } from '../../model/builder.ts';
import * as tolerance from '../../model/tolerances.ts';
import { netStock } from './net-stock.ts';
import type { StockBalance } from './stock-balance.ts';

/** So many units for each time that the whole columns of `times` count. */
export interface Multiple {
  units: number;
  times: number[];
}

/** What one machine or supplier adds to an item's stock in one period. */
export interface Lot {
  made: Term[];
  /** A binary without which nothing is made. A purchase has none. */
  setUp?: number;
  /** Whether that setup is left from the lot before. It is 1 only if `setUp` is 1 in both. */
  carriedIn?: number;
  /** Stronger, where a model has it: whether the source's last setup before this one lies 1, 2, … periods back. */
  follows?: number[];
  /** A limit on `made`, such as the machine's hours or its tankfuls. */
  atMost?: Multiple;
  /** Likewise from below, such as a minimum lot for each run that starts. */
  atLeast?: Multiple;
}

/**
 * Something kept in stock, as the lot-sizing inequalities see it. After each period, `held` less `owed` must be exactly
 * the opening stock plus the lots less the demand so far. So what has been thrown away counts as held.
 */
export interface Item {
  tags: Tags;
  opening: number;
  /** By period. Receipts make it negative. */
  demand: readonly number[];
  held: Term[][];
  /** Empty if nothing may be late. */
  owed: Term[][];
  /** By period, a safety stock that `held` is never below, even while units are owed. */
  reserve?: readonly number[];
  /** Each machine's lots, by the period in which they enter stock. */
  sources: Lot[][];
}

/** An item without opening stock, receipts or reserve. */
export interface NetItem extends Pick<Item, 'tags' | 'held' | 'owed' | 'sources'> {
  due: number[];
  /** By period: what `held` includes beyond the units that wait for `due`. */
  heldAnyway: number[];
}

export function stockTerms({ held, owed }: Pick<StockBalance, 'held' | 'owed'>): Pick<Item, 'held' | 'owed'> {
  return { held: held.map((column) => terms([column])), owed: owed.map((column) => terms([column])) };
}

/**
 * Where the need so far falls again, it counts at its highest if nothing may be late, and else only as far as it lasts.
 * Either way `held` less `heldAnyway` is at least what is made ahead of `due`, and `owed` at least what is made behind it.
 */
export function netted({ opening, demand, reserve, ...item }: Item): NetItem {
  const taken = netStock(-opening, demand);
  const needed = taken.map((units, period) => units + (reserve?.[period] ?? 0));
  const lasting = needed.map((_, period) =>
    Math.max(0, item.owed.length > 0 ? Math.min(...needed.slice(period)) : Math.max(...needed.slice(0, period + 1))),
  );
  const cleared = (units: number): number => (Math.abs(units) < tolerance.zero ? 0 : units);
  return {
    ...item,
    due: lasting.map((units, period) => cleared(units - (lasting[period - 1] ?? 0))),
    heldAnyway: lasting.map((units, period) => cleared(units - taken[period])),
  };
}

/**
 * A component with all of it that is built into stock further up (Clark and Scarf 1960), so that it has a demand of its
 * own. `uses` are the echelons of its assemblies, whose every lot must take it in the period in which the lot enters stock.
 * Of `own`, the stock and demand are the loose ones.
 */
export function echelonOf(own: Item, uses: readonly { assembly: Item; quantity: number }[]): Item {
  const total = (amount: (item: Item) => number): number =>
    uses.reduce((units, { assembly, quantity }) => units + quantity * amount(assembly), amount(own));
  const stock = (part: 'held' | 'owed'): Term[][] =>
    own.demand.map((_, period) => [
      ...(own[part][period] ?? []),
      ...uses.flatMap(({ assembly, quantity }) => scaled(assembly[part][period] ?? [], quantity)),
    ]);
  const owed = stock('owed');
  return {
    ...own,
    opening: total(({ opening }) => opening),
    demand: own.demand.map((_, period) => total(({ demand }) => demand[period])),
    held: stock('held'),
    owed: owed.some((row) => row.length > 0) ? owed : [],
  };
}
