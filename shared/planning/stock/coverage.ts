import { type ModelBuilder, scaled, type Tags, type Term, terms } from '../../model/builder.ts';
import { range } from '../../support/arrays.ts';
import { type Item, type Lot, netted } from './item.ts';

/** How many periods before and after a demand its spans reach. */
export interface Reach {
  back: number;
  ahead: number;
}

/** Longer spans add rows but hardly any bound: backlog is dear, and stock is seldom held so long. */
const usualReach: Reach = { back: 5, ahead: 1 };

/** One of a demand's rows: it is made `outside` the span, by these columns' shares, or a setup lies within it. */
export interface Cover {
  first: number;
  last: number;
  outside: number[];
}

/**
 * Without these rows, the LP keeps each machine fractionally set up for everything and never changes over.
 *
 * Serve an item's demand first in, first out. The demand of period `due` is then made before a span of periods
 * around it, or after the span, or some machine is set up for the item within the span. What is made earlier lies
 * in stock until due, and what is made later is owed. This is the Wagner-Whitin relaxation with backlog and
 * start-ups (Pochet and Wolsey 1994), summed over the machines.
 */
export function coverDemand(builder: ModelBuilder, item: Item, { back, ahead }: Reach = usualReach): Cover[] {
  const { tags, due: demand, heldAnyway, sources } = netted(item);
  const periods = range(demand.length);
  const lotsIn = (period: number): Lot[] => sources.map((lots) => lots[period]);
  const columnsOf = (period: number, part: 'setUp' | 'carriedIn'): number[] =>
    lotsIn(period).flatMap((lot) => lot[part] ?? []);
  const totalOf = (period: number, row: Term[]): number => {
    const column = builder.continuous({ name: 'machinesSetUp', tags: { ...tags, period } });
    builder.equal([[-1, column], ...row], 0, { ...tags, period });
    return column;
  };
  // How many machines are set up for the item in a period, and how many of those were not on entering it.
  const carriesOver = periods.some((period) => columnsOf(period, 'carriedIn').length > 0);
  const setUp = periods.map((period) =>
    carriesOver ? [totalOf(period, terms(columnsOf(period, 'setUp')))] : columnsOf(period, 'setUp'),
  );
  const takenUp = setUp.map((columns, period) =>
    carriesOver ? [totalOf(period, [...terms(columns), ...terms(columnsOf(period, 'carriedIn'), -1)])] : columns,
  );
  const bought = periods.map((period) => lotsIn(period).flatMap((lot) => (lot.setUp === undefined ? lot.made : [])));

  const mayBeLate = item.owed.length > 0;
  const held = periods.map((): Term[] => []);
  const owed = periods.map((): Term[] => []);
  const covers: Cover[] = [];
  for (const due of periods.filter((period) => demand[period] > 0)) {
    /** The share of this demand that is in stock, or owed, at the end of `period`. */
    const share = (period: number, rows: Term[][]): number => {
      const column = builder.continuous({ name: 'share', upper: 1, tags: { ...tags, period: Math.max(period, due) } });
      rows[period].push([-demand[due], column]);
      return column;
    };
    const firsts = periods.slice(Math.max(0, due - back), due + 1);
    const early = firsts.map((first) => (first > 0 ? [share(first - 1, held)] : []));
    for (const last of mayBeLate ? periods.slice(due, due + ahead + 1) : [due]) {
      const late = mayBeLate ? [share(last, owed)] : [];
      firsts.forEach((first, index) => {
        const outside = [...early[index], ...late];
        const within = [...setUp[first], ...takenUp.slice(first + 1, last + 1).flat()];
        const unhindered = scaled(bought.slice(first, last + 1).flat(), 1 / demand[due]);
        builder.atLeast([...terms([...outside, ...within]), ...unhindered], 1, { ...tags, period: last });
        if (unhindered.length === 0) covers.push({ first, last, outside });
      });
    }
  }
  for (const period of periods) {
    builder.atLeast([...item.held[period], ...held[period]], heldAnyway[period], { ...tags, period });
    if (mayBeLate) builder.atLeast([...item.owed[period], ...owed[period]], 0, { ...tags, period });
  }
  return covers;
}

/** A demand with the terms of its Wagner-Whitin rows, each by period. */
export interface Awaited {
  tags: Tags;
  /** It may have an entry past the last period, for a closing stock. */
  due: readonly number[];
  /** Any opening stock that `due` is not net of. */
  opening?: number;
  periods: number;
  /** Of a span. */
  longest: number;
  held(period: number): Term[];
  /** What `held` includes beyond the units that wait for `due`. */
  heldAnyway?(period: number): number;
  owed?(period: number): Term[];
  setUp(period: number): Term[];
  /** As `setUp`, but for a setup that is left from the period before. */
  takenUp?(period: number): Term[];
}

/**
 * What is due in a span of periods lies in stock before it, or is owed, unless a setup in the span comes in time (Pochet
 * and Wolsey 1994). Where nothing may be late, these rows say what `coverDemand` does without its columns.
 */
export function addWagnerWhitinRows(builder: ModelBuilder, awaited: Awaited): void {
  const { tags, due, opening = 0, periods, longest, held, heldAnyway, owed, setUp, takenUp = setUp } = awaited;
  for (const first of range(periods)) {
    const inTime = [...setUp(first)];
    const row = first > 0 ? [...held(first - 1)] : [];
    let least = first > 0 ? (heldAnyway?.(first - 1) ?? 0) : -opening;
    for (let last = first; last < Math.min(due.length, first + longest); last++) {
      if (last > first && last < periods) inTime.push(...takenUp(last));
      if (due[last] <= 0) continue;
      least += due[last];
      row.push(...(owed?.(last) ?? []), ...scaled(inTime, due[last]));
      if (least > 0) builder.atLeast(row, least, { ...tags, period: Math.min(last, periods - 1) });
    }
  }
}
