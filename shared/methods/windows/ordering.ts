import { integerColumns, type Model, tagOf } from '../../model/model.ts';
import { groupBy, splitEvenly } from '../../support/arrays.ts';
import type { Random } from '../../support/random.ts';
import type { Problem } from '../problem.ts';

/** An integer column, as an ordering sees it. */
export interface Decision {
  tag(name: string): number;
  cost: number;
  /** Distance from an integer in the latest relaxed solution. */
  fractionality: number;
}

export interface Ordering {
  /** Least first, compared entry by entry. Decisions with the same first entry form a group. */
  key(decision: Decision): number[];
  /** Sort again after each window, starting from the LP. */
  dynamic?: boolean;
  /** Its groups are the windows, whatever their size. */
  groupsAreWindows?: boolean;
}

export const mostFractional: Ordering = { key: ({ fractionality }) => [-fractionality], dynamic: true };

/** The tags that integer columns carry, period first. */
export function decisionTags(model: Model): string[] {
  const integers = integerColumns(model);
  return Object.keys(model.columnTags)
    .filter((tag) => integers.some((column) => model.columnTags[tag][column] >= 0))
    .sort((first, second) => Number(second === 'period') - Number(first === 'period'));
}

/** Every tag is an ordering, forwards and backwards. The kind's own are added to them. */
export function orderingsOf(problem: Problem, model: Model, random: Random): Record<string, Ordering> {
  const orderings: Record<string, Ordering> = {};
  for (const name of decisionTags(model)) {
    orderings[name] = { key: ({ tag }) => [tag(name)] };
    orderings[`${name}-backwards`] = { key: ({ tag }) => [-tag(name)] };
  }
  orderings.column = { key: () => [0] };
  orderings.cost = { key: ({ cost }) => [-Math.abs(cost)] };
  orderings.random = { key: () => [random.next()] };
  orderings.fractional = mostFractional;
  return { ...orderings, ...problem.orderings };
}

/** Sorts `columns` into groups. `values` is the latest relaxed solution. */
export function sortIntoGroups(model: Model, columns: number[], ordering: Ordering, values: Float64Array): number[][] {
  const keyed = columns.map((column) => ({
    column,
    key: ordering.key({
      tag: (name) => tagOf(model.columnTags, name, column),
      cost: model.cost[column],
      fractionality: Math.abs(values[column] - Math.round(values[column])),
    }),
  }));
  keyed.sort((first, second) => {
    const differing = first.key.findIndex((entry, index) => entry !== second.key[index]);
    return differing < 0 ? first.column - second.column : first.key[differing] - second.key[differing];
  });
  return [...groupBy(keyed, ({ key }) => key[0]).values()].map((group) => group.map(({ column }) => column));
}

/** Windows of about `size` columns that keep groups whole, except those far too large. */
export function packGroups(groups: number[][], size: number): number[][] {
  const windows: number[][] = [];
  for (const part of groups.flatMap((group) => splitEvenly(group, Math.ceil(group.length / (3 * size))))) {
    const last = windows.at(-1);
    if (last && last.length + part.length / 2 <= size) last.push(...part);
    else windows.push(part);
  }
  return windows;
}
