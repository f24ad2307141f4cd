import { difference, ModelBuilder, scaled, type Tags, type Term, terms } from '../../../model/builder.ts';
import type { Model } from '../../../model/model.ts';
import { type Arc, addArcs, addExits, arriving, forbidSubtours, type Walk } from '../../../planning/sequences/walks.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Line } from './line.ts';
import { addLoadingHours, type Option, weighted } from './loading-model.ts';
import type { Loading } from './loadings.ts';
import { addStock } from './stock.ts';

const figures = ['mouldCost', 'mouldHours'] as const;
type Figure = (typeof figures)[number];

/** One conveyor in one period. */
interface Stint {
  tags: Tags;
  available: number;
  running: Option[];
  /** Columns: how often the line stops, and what this conveyor's moulds take. */
  stops: number;
  spent: Record<Figure, number>;
}

export interface PeriodModel {
  model: Model;
  /** By conveyor and period, between the arrangements. */
  walks: Walk[][];
}

/**
 * A relaxation without subperiods. It knows how long each loading runs in a period and which setups that takes at
 * least, but not in what order, nor which loadings run side by side. Every plan has a solution that costs no more.
 */
export function periodModel(line: Line, countsMoulds: boolean): PeriodModel {
  const { stopCost, stopHours, runsPerPeriod } = line.data;
  const builder = new ModelBuilder();
  const periods = line.hours.map((available, period) => {
    const tags = { period };
    const hours = builder.continuous();
    const stops = builder.continuous({ cost: stopCost, upper: runsPerPeriod - Number(period === 0) });
    const stints = addLoadingHours(builder, line, hours, tags).map((running): Stint => {
      const spent = { mouldCost: builder.continuous({ cost: 1 }), mouldHours: builder.continuous() };
      return { tags, available, running, stops, spent };
    });
    const used: Term[] = [...terms([hours, ...stints.map(({ spent }) => spent.mouldHours)]), [stopHours, stops]];
    return { stints, used };
  });
  const walks = line.loadings.map((loadings, conveyor) => {
    const stints = periods.map((period) => period.stints[conveyor]);
    const { states, walks: own, hours } = addArrangementWalks(builder, line, loadings, stints);
    for (const [period, row] of hours.entries()) periods[period].used.push(...row);
    if (countsMoulds) addMouldLevels(builder, line, loadings, stints, states);
    return own;
  });
  orderAlikeConveyors(builder, line, walks);
  for (const [period, { used }] of periods.entries()) builder.atMost(used, line.hours[period]);
  addStock(builder, line, (product, period) =>
    periods[period].stints.flatMap(({ running }) => weighted(running, ({ moulds }) => moulds[product])),
  );
  return { model: builder.build(), walks };
}

/** Conveyors with as many faces can trade places, so their first arrangements may as well ascend. */
function orderAlikeConveyors(builder: ModelBuilder, { loadings }: Line, walks: Walk[][]): void {
  walks.forEach(([{ entry }], conveyor) => {
    const next = walks[loadings.indexOf(loadings[conveyor], conveyor + 1)]?.[0].entry;
    for (let count = 1; next && count < entry.length; count++)
      builder.atLeast([...terms(entry.slice(0, count)), ...terms(next.slice(0, count), -1)], 0);
  });
}

/** What the moulds take at least between two arrangements: those of each width must change in number by so many. */
function leastRemounting(
  { data: { products } }: Line,
  loadings: Loading[],
  from: number,
  to: number,
  figure: Figure,
): number {
  const widths = [...new Set(products.map(({ width }) => width))];
  return sum(
    widths.map((width) => {
      const alike = range(products.length).filter((product) => products[product].width === width);
      const [before, after] = [from, to].map((arrangement) =>
        loadings.flatMap((loading) =>
          loading.arrangement === arrangement ? [sum(alike.map((product) => loading.moulds[product]))] : [],
        ),
      );
      if (before.length === 0 || after.length === 0) return 0;
      const moved = Math.max(0, Math.min(...after) - Math.max(...before), Math.min(...before) - Math.max(...after));
      return moved * Math.min(...alike.map((product) => products[product][figure]));
    }),
  );
}

/** Returns the conveyor's arrangement at each border of a period, and by period the hours of its changeovers. */
function addArrangementWalks(
  builder: ModelBuilder,
  line: Line,
  loadings: Loading[],
  stints: Stint[],
): { states: number[][]; walks: Walk[]; hours: Term[][] } {
  const { arrangements, changeoverCost, changeoverHours, data } = line;
  const states = [arrangements.map(() => builder.binary())];
  builder.equal(terms(states[0]), 1);
  const walks: Walk[] = [];
  const hours = stints.map(({ tags, available, running, stops, spent }, period) => {
    const entry = states[period];
    const arcs = addArcs(arrangements.length, (from, to) =>
      from === to ? undefined : builder.integer({ cost: changeoverCost[from][to], upper: data.runsPerPeriod }),
    );
    const changing = (chosen: Arc[]): Term[] =>
      chosen.map(({ from, to, column }) => [changeoverHours[from][to], column]);
    const visited = entry.map((entered, index) => {
      const column = builder.binary();
      builder.atMost([[1, column], ...terms([entered, ...arriving(arcs, index)], -1)], 0);
      builder.atMost(difference(entered, column), 0);
      const own = weighted(running, ({ arrangement }) => arrangement === index);
      builder.atMost(
        [...own, ...changing(arcs.filter(({ from, to }) => from === index || to === index)), [-available, column]],
        0,
      );
      return column;
    });
    const walk = { entry, arcs, visited };
    walks.push(walk);
    states.push(addExits(builder, walk, tags, () => ({})));
    if (arrangements.length > 2) forbidSubtours(builder, walk, arrangements.length - 1, tags);
    builder.atMost([...terms(arcs.map(({ column }) => column)), [-1, stops]], 0);
    for (const figure of figures) {
      const least = arcs.map(
        ({ from, to, column }): Term => [leastRemounting(line, loadings, from, to, figure), column],
      );
      builder.atMost([...least, [-1, spent[figure]]], 0);
    }
    return changing(arcs);
  });
  return { states, walks, hours };
}

/**
 * A product's moulds on the conveyor take one of a few levels. To run both at or above a level and below it, the
 * conveyor must cross it, which takes a stop and the moulds between it and the level before.
 */
function addMouldLevels(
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
