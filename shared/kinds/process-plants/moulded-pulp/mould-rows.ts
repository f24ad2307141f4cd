import { type ModelBuilder, scaled, type Tags, type Term, terms } from '../../../model/builder.ts';
import type { Line } from './line.ts';
import { type Option, weighted } from './loading-model.ts';
import type { Loading } from './loadings.ts';

export const figures = ['mouldCost', 'mouldHours'] as const;
export type Figure = (typeof figures)[number];

/** One conveyor in one period. */
export interface Stint {
  tags: Tags;
  available: number;
  running: Option[];
  /** Columns: how often the line stops, and what this conveyor's moulds take. */
  stops: number;
  spent: Record<Figure, number>;
}

/**
 * A product's moulds on the conveyor take one of a few levels. To run both at or above a level and below it, the
 * conveyor must cross it, which takes a stop and the moulds between it and the level before.
 */
export function addMouldLevels(
  builder: ModelBuilder,
  line: Line,
  loadings: Loading[],
  stints: Stint[],
  states: number[][],
): void {
  const borders = states.map((state) => {
    const mounted = loadings.map((loading) => ({ loading, column: builder.continuous() }));
    for (const [index, column] of state.entries())
      builder.equal([...weighted(mounted, ({ arrangement }) => arrangement === index), [-1, column]], 0);
    return mounted;
  });
  const levels = line.data.products.flatMap((figuresOf, product) =>
    [...new Set(loadings.map(({ moulds }) => moulds[product]))]
      .filter((count) => count > 0)
      .sort((one, other) => one - other)
      .map((count, place, counts) => ({
        figuresOf,
        step: count - (counts[place - 1] ?? 0),
        isReached: ({ moulds }: Loading) => moulds[product] >= count,
      })),
  );
  stints.forEach(({ available, running, stops, spent }, period) => {
    const crossings = levels.map(({ isReached }) => {
      const [before, after] = [borders[period], borders[period + 1]].map((mounted) => weighted(mounted, isReached));
      const [up, down] = [builder.binary(), builder.binary()];
      builder.equal([...before, [1, up], [-1, down], ...scaled(after, -1)], 0);
      builder.atMost([...weighted(running, isReached), ...scaled([...before, [1, up]], -available)], 0);
      const below = weighted(running, (loading) => !isReached(loading));
      builder.atMost([...below, ...scaled([...before, [-1, down]], available)], available);
      builder.atMost([...terms([up, down]), [-1, stops]], 0);
      builder.equal([...before, [-1, builder.binary()]], 0);
      return [up, down];
    });
    for (const figure of figures) {
      const least = levels.flatMap(({ figuresOf, step }, level) => terms(crossings[level], step * figuresOf[figure]));
      builder.atMost([...least, [-1, spent[figure]]], 0);
    }
  });
}

/** A product that shares a period with a rival has all its moulds put on or taken off in it, which takes a stop. */
export function addClashes(builder: ModelBuilder, { data, incompatible }: Line, stints: Stint[]): void {
  const [{ available, stops }] = stints;
  const running = stints.flatMap((stint) => stint.running);
  const clashing = new Map(
    [...new Set(incompatible.flat())].map((product) => {
      const counts = running.map(({ loading }) => loading.moulds[product]).filter((count) => count > 0);
      const runs = builder.binary();
      for (const stint of stints)
        builder.atMost([...weighted(stint.running, ({ moulds }) => moulds[product] > 0), [-available, runs]], 0);
      return [product, { runs, moved: builder.continuous(), fewest: counts.length > 0 ? Math.min(...counts) : 0 }];
    }),
  );
  for (const [product, { runs, moved, fewest }] of clashing) {
    const stocked = data.products[product].moulds;
    const mouldHours = weighted(running, ({ moulds }) => moulds[product]);
    builder.atMost([...mouldHours, [-stocked * available, runs]], 0);
    for (const [rival, other] of clashing) {
      if (rival === product || !incompatible.some((pair) => pair.includes(product) && pair.includes(rival))) continue;
      builder.atMost([...terms([runs, other.runs]), [-1, stops]], 1);
      builder.atMost([...terms([runs, other.runs], fewest), [-1, moved]], fewest);
      builder.atMost([...mouldHours, [stocked * available, other.runs], [-available, moved]], stocked * available);
    }
  }
  for (const figure of figures) {
    const least = [...clashing].map(([product, { moved }]): Term => [data.products[product][figure], moved]);
    builder.atMost([...least, ...stints.map(({ spent }): Term => [-1, spent[figure]])], 0);
  }
}
