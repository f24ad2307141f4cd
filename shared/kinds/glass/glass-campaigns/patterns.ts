import type { Term } from '../../../model/builder.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { groupBy, minBy, range } from '../../../support/arrays.ts';
import { InputError } from '../../../support/errors.ts';
import { along, type Furnace } from './furnace.ts';

/** The families of one period, in order, with the changeovers between them. */
export interface Pattern {
  families: readonly number[];
  head: number;
  tail: number;
  days: number;
  cost: number;
}

/** `printed` charges a pattern's first family its whole minimum, and so misses those whose campaign began earlier. */
export const generations = ['printed', 'complete'] as const;
export type Generation = (typeof generations)[number];

const mostPatterns = 50_000;

export function patternOf({ changeoverDays, changeoverCost }: Furnace, families: readonly number[]): Pattern {
  const [days, cost] = [along(changeoverDays, families), along(changeoverCost, families)];
  return { families, head: families[0], tail: families[families.length - 1], days, cost };
}

/** Algorithm 1 of Kalay and Taşkın (2020). The last family needs no days, since it may go on in the next period. */
export function generatePatterns(furnace: Furnace, generation: Generation): Pattern[] {
  const { families, changeoverDays } = furnace;
  const isPrinted = generation === 'printed';
  const limit = Math.max(...furnace.days) + (isPrinted ? -tolerance.feasibility : tolerance.feasibility);
  const growing = families.map(({ minimumDays }, family) => ({ list: [family], used: isPrinted ? minimumDays : 0 }));
  for (const { list, used } of growing) {
    const tail = list[list.length - 1];
    families.forEach(({ minimumDays }, next) => {
      const reached = used + changeoverDays[tail][next];
      if (next !== tail && reached < limit) growing.push({ list: [...list, next], used: reached + minimumDays });
    });
    if (growing.length > mostPatterns || list.length > 100)
      throw new InputError('too many patterns fit into a period; use the formulation "flow", which needs none');
  }
  return growing.map(({ list }) => patternOf(furnace, list));
}

/** Patterns with the same key leave every family the same days and minimums, so only the cheapest is ever needed. */
export function exactKey({ families, head, tail, days }: Pattern): string {
  return [head, tail, days.toPrecision(12), families.toSorted()].join(' ');
}

/**
 * The key of Algorithm 2: the first, the last and the set of families. It may lose the optimum, since a dearer pattern
 * can leave more days to make glass, or fewer in which glass must be made.
 */
export function canonicalKey({ families, head, tail }: Pattern): string {
  return [head, tail, [...new Set(families)].sort()].join(' ');
}

export function cheapestBy(patterns: Pattern[], keyOf: (pattern: Pattern) => string): Pattern[] {
  return [...groupBy(patterns, keyOf).values()].flatMap((group) => minBy(group, ({ cost }) => cost) ?? []);
}

/** By family, a period's pattern columns, each as often as `count` says. */
export function byFamily(
  { families }: Furnace,
  patterns: Pattern[],
  columns: number[],
  count: (pattern: Pattern, family: number) => number | boolean,
): Term[][] {
  return range(families.length).map((family) =>
    patterns
      .map((pattern, index): Term => [Number(count(pattern, family)), columns[index]])
      .filter(([times]) => times > 0),
  );
}
