import { type ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { sum } from '../../../support/arrays.ts';
import { type Furnace, leastDays } from './furnace.ts';

/** One substrate's columns, by period. */
export interface Presence {
  substrate: number;
  making: number[][];
  visited: number[];
  /** Whether its run goes on into the next period, or past the horizon. */
  stays: number[];
}

/**
 * What a run still lacks of its minimum is a debt, which production pays off: debt before + the minimum of a run that
 * starts − production ≤ debt after. Returns the debts and those rows by period.
 */
export function addDebts(
  builder: ModelBuilder,
  { substrate, making }: Pick<Presence, 'substrate' | 'making'>,
  incurred: (period: number) => Term[],
): { debt: number[]; rows: number[] } {
  const debt = making.map((_, period) => builder.continuous({ name: 'debt', tags: { period, substrate } }));
  const rows = making.map((columns, period) => {
    const owed = [...incurred(period), ...terms(period > 0 ? [debt[period - 1]] : [])];
    return builder.atMost([...owed, ...terms([...columns, debt[period]], -1)], 0, { period, substrate });
  });
  return { debt, rows };
}

/** `days` if the substrate's run starts in the period. */
export function ifStarting({ visited, stays }: Presence, period: number, days: number): Term[] {
  return [[days, visited[period]], ...terms(period > 0 ? [stays[period - 1]] : [], -days)];
}

type Rule = (builder: ModelBuilder, furnace: Furnace, presence: Presence) => void;

/** Only a run that goes on may be in debt. */
const carried: Rule = (builder, furnace, presence) => {
  const { substrate, stays } = presence;
  const { debt } = addDebts(builder, presence, (period) =>
    ifStarting(presence, period, leastDays(furnace, substrate, period)),
  );
  debt.forEach((column, period) => {
    const most = leastDays(furnace, substrate, period);
    builder.atMost([...terms([column]), [-most, stays[period]]], 0, { period, substrate });
  });
};

/**
 * Rows (26)-(32) of Lima et al. (2009), or (33) for the first period of a run only. A period nearby counts if the run
 * in it goes on towards this one, even where that is another run, so a plan may have runs that are too short.
 */
function overNeighbours(onlyAtStart: boolean): Rule {
  return (builder, furnace, presence) => {
    const { days } = furnace;
    const { substrate, making, visited, stays } = presence;
    const countedIf = (period: number, goesOn: number | undefined): number => {
      const tags = { period, substrate };
      const counted = builder.continuous({ tags });
      builder.atMost([[1, counted], ...terms(making[period], -1)], 0, tags);
      builder.atMost([[1, counted], ...terms(goesOn === undefined ? [] : [goesOn], -days[period])], 0, tags);
      return counted;
    };
    const forLater = days.map((_, period) => countedIf(period, stays[period]));
    const forEarlier = days.map((_, period) => countedIf(period, stays[period - 1]));
    const { minimumRun } = furnace.substrates[substrate];
    for (const period of days.keys()) {
      const isNear = (from: number, to: number): boolean => from < to && sum(days.slice(from + 1, to)) < minimumRun;
      const near = [
        ...forLater.filter((_, other) => isNear(other, period)),
        ...forEarlier.filter((_, other) => isNear(period, other)),
      ];
      // The days before and after the horizon count like those of a period nearby.
      const least = isNear(-1, period) ? leastDays(furnace, substrate, 0) : minimumRun;
      const unfinished = terms(isNear(period, days.length) ? stays.slice(-1) : [], least);
      const needed = onlyAtStart ? ifStarting(presence, period, -least) : terms([visited[period]], -least);
      builder.atLeast([...terms([...making[period], ...near]), ...unfinished, ...needed], 0, { period, substrate });
    }
  };
}

/** Row (18): each period holds a whole minimum run of each of its substrates. */
const withinPeriod: Rule = (builder, furnace, { substrate, making, visited }) => {
  visited.forEach((isVisited, period) => {
    const least = leastDays(furnace, substrate, period);
    builder.atLeast([...terms(making[period]), [-least, isVisited]], 0, { period, substrate });
  });
};

/** Only `carried` admits exactly the plans that keep the rule. */
export const minimumRunRules = {
  carried,
  neighbours: overNeighbours(false),
  'first-period': overNeighbours(true),
  'within-period': withinPeriod,
};
