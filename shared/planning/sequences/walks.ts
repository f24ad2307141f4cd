import { integralOnly } from '../../methods/subproblem.ts';
import { difference, type ModelBuilder, type Tags, type Term, terms } from '../../model/builder.ts';
import { range } from '../../support/arrays.ts';

export interface Arc {
  from: number;
  to: number;
  /** How often this changeover is made. */
  column: number;
}

/** A machine's changeovers in one period, as a walk between its setups. */
export interface Walk {
  /** By setup: whether the period starts in it. */
  entry: number[];
  arcs: Arc[];
  /** By setup: whether the machine is in it at some time in the period. */
  visited: number[];
}

/** An arc for each ordered pair of setups to which `columnFor` gives a column. */
export function addArcs(setups: number, columnFor: (from: number, to: number) => number | undefined): Arc[] {
  return range(setups).flatMap((from) =>
    range(setups).flatMap((to) => {
      const column = columnFor(from, to);
      return column === undefined ? [] : [{ from, to, column }];
    }),
  );
}

export function arriving(arcs: Arc[], setup: number): number[] {
  return arcs.filter(({ to }) => to === setup).map(({ column }) => column);
}

export function leaving(arcs: Arc[], setup: number): number[] {
  return arcs.filter(({ from }) => from === setup).map(({ column }) => column);
}

/**
 * By setup: whether the period ends in it, which makes it the next period's entry. A setup is left as often as it is
 * reached, unless the walk ends there. Whole entries and arcs keep the exits whole.
 */
export function addExits(
  builder: ModelBuilder,
  { entry, arcs, visited }: Walk,
  tags: Tags,
  tagsOf: (setup: number) => Tags,
): number[] {
  return entry.map((entered, setup) => {
    const exit = builder.continuous({ name: 'exit', upper: 1, tags: { ...tags, ...tagsOf(setup) } });
    const [reached, left] = [arriving(arcs, setup), leaving(arcs, setup)];
    builder.equal([...terms([entered, ...reached]), ...terms([exit, ...left], -1)], 0, tags);
    builder.atMost(difference(exit, visited[setup]), 0, tags);
    return exit;
  });
}

/** The entry sends one unit along the walk's arcs to every other visited setup, so no cycle can stand apart. */
export function forbidSubtours(
  builder: ModelBuilder,
  { entry, arcs, visited }: Walk,
  mostReached: number,
  tags: Tags,
): void {
  const rowTags = { ...tags, ...integralOnly };
  const balance = visited.map((column, setup): Term[] => [
    [-1, column],
    [mostReached + 1, entry[setup]],
  ]);
  for (const { from, to, column } of arcs) {
    const flow = builder.continuous({ name: 'flow', upper: mostReached, tags });
    builder.atMost(
      [
        [1, flow],
        [-mostReached, column],
      ],
      0,
      rowTags,
    );
    balance[to].push([1, flow]);
    balance[from].push([-1, flow]);
  }
  for (const row of balance) builder.atLeast(row, 0, rowTags);
}

/** Orders a period's changeovers by Hierholzer's algorithm. */
export function eulerTrail({ entry, arcs }: Walk, first: number, values: Float64Array): number[] {
  const unused = entry.map((): number[] => []);
  for (const { from, to, column } of arcs) {
    for (let left = Math.round(values[column]); left > 0; left--) unused[from].push(to);
  }
  const trail: number[] = [];
  for (const path = [first]; path.length > 0; ) {
    const next = unused[path[path.length - 1]].pop();
    if (next === undefined) trail.unshift(...path.splice(-1));
    else path.push(next);
  }
  return trail;
}
