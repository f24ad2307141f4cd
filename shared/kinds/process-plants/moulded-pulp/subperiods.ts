import type { Formulation } from '../../../methods/problem.ts';
import { coarse } from '../../../methods/subproblem.ts';
import { ModelBuilder, scaled, type Tags, type Term, terms } from '../../../model/builder.ts';
import type { Inequality } from '../../../model/extend.ts';
import { addChangeovers } from '../../../planning/sequences/micro-periods.ts';
import { range } from '../../../support/arrays.ts';
import type { Line } from './line.ts';
import { isMountable, isSame, type Pattern, patternsByPeriod, planOf, startsOf } from './patterns.ts';
import type { PulpPlan } from './schema.ts';
import { addStock } from './stock.ts';

/** A stretch of a period with one pattern. Its setup comes first, and its length is a decision. */
export interface Subperiod {
  tags: Tags & { period: number };
  /** The hours of the whole period. */
  available: number;
  /** Columns: the hours of production, and whether the line stops before them. */
  hours: number;
  stop: number;
}

/** How a model says which pattern a subperiod has. */
export interface Mounting {
  /** Binary columns by conveyor and arrangement. */
  arranged: number[][];
  /** By conveyor and product. */
  moulds: Term[][][];
  /** By product: moulds times hours. */
  output: Term[][];
  /** The binaries that together tell the pattern. */
  identity: number[];
  /** The integers that choose the products, the conveyors' lanes and the moulds. */
  stages: number[][];
  read(values: Float64Array): Pattern;
  write(pattern: Pattern, values: Float64Array): void;
}

export interface SubperiodModel<M extends Mounting = Mounting> extends Formulation<PulpPlan> {
  subperiods: (Subperiod & M)[];
  encode(plan: PulpPlan): Float64Array;
}

/** `idle-last` is (31). `canonical` leaves each plan a single place in the subperiods. */
export type SubperiodOrder = 'any' | 'idle-last' | 'canonical';

/**
 * What all the models share: setups, hours and stock over the subperiods, after Martínez et al. (2018) and with
 * their equation numbers. `mount` adds the choice of a pattern.
 */
export function subperiodModel<M extends Mounting>(
  line: Line,
  order: SubperiodOrder,
  mount: (builder: ModelBuilder, subperiod: Subperiod) => M,
): SubperiodModel<M> {
  const { runsPerPeriod, stopCost } = line.data;
  const builder = new ModelBuilder();
  const subperiods: (Subperiod & M)[] = [];
  const byPeriod = line.hours.map((available, period) => {
    const tags = { period };
    const used = range(runsPerPeriod).flatMap((): Term[] => {
      const before = subperiods.at(-1);
      const hours = builder.continuous({ name: 'hours', upper: available, tags });
      const stop = builder.binary({ name: 'stop', cost: stopCost, upper: before ? 1 : 0, tags });
      const timing = { tags, available, hours, stop };
      const subperiod = { ...timing, ...mount(builder, timing) };
      subperiods.push(subperiod);
      if (line.orderedConveyors) orderConveyors(builder, subperiod);
      return [[1, hours], ...(before ? addSetup(builder, line, before, subperiod) : [])];
    });
    builder.atMost(used, available, { ...tags, ...coarse }); // (26)
    const own = subperiods.slice(-runsPerPeriod);
    orderSubperiods(builder, own, order);
    return own;
  });
  addStock(builder, line, (product, period) => byPeriod[period].flatMap(({ output }) => output[product]));

  const model = builder.build();
  return {
    model,
    subperiods,
    decode(values) {
      const runs = subperiods.map(({ tags, hours, read }) => ({
        ...tags,
        pattern: read(values),
        hours: values[hours],
      }));
      return planOf(line, runs.every(({ pattern }) => isMountable(line, pattern)) ? runs : []);
    },
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      const patterns = patternsByPeriod(line, startsOf(line, plan)).flatMap((own) =>
        range(runsPerPeriod).map((place) => own[Math.min(place, own.length - 1)]),
      );
      subperiods.forEach(({ stop, write }, place) => {
        write(patterns[place], values);
        values[stop] = Number(place > 0 && !isSame(patterns[place - 1], patterns[place]));
      });
      return values;
    },
  };
}

/** The three kinds of setup between two subperiods. Returns their hours. */
function addSetup(builder: ModelBuilder, line: Line, before: Mounting, after: Subperiod & Mounting): Term[] {
  const { tags, stop } = after;
  const hours: Term[] = [[line.data.stopHours, stop]];
  line.loadings.forEach((loadings, conveyor) => {
    line.data.products.forEach(({ mouldCost, mouldHours }, product) => {
      const moved = builder.continuous({ name: 'moved', cost: mouldCost, tags });
      const change = [...after.moulds[conveyor][product], ...scaled(before.moulds[conveyor][product], -1)];
      for (const sign of [1, -1]) builder.atLeast([[1, moved], ...scaled(change, sign)], 0, tags); // (15), (16)
      const most = Math.max(0, ...loadings.map(({ moulds }) => moulds[product]));
      builder.atMost([...terms([moved]), [-most, stop]], 0, tags); // (17)
      hours.push([mouldHours, moved]);
    });
    const linking = { link: 'flow', cost: line.changeoverCost, tags } as const;
    const arcs = addChangeovers(builder, before.arranged[conveyor], after.arranged[conveyor], linking); // (27), (28)
    const changing = arcs.filter(({ from, to }) => from !== to);
    builder.atMost([...terms(changing.map(({ column }) => column)), [-1, stop]], 0, tags); // (29)
    for (const { from, to, column } of changing) hours.push([line.changeoverHours[from][to], column]);
  });
  return hours;
}

function orderSubperiods(builder: ModelBuilder, own: Subperiod[], order: SubperiodOrder): void {
  const [first, ...later] = own;
  const onlyIf = (column: number, most: number, stop: number): void =>
    void builder.atMost([...terms([column]), [-most, stop]], 0, first.tags);
  if (order === 'any') return;
  // The first subperiod may carry a pattern over, so (31) starts at the third.
  for (let place = 2; place < own.length; place++) onlyIf(own[place].stop, 1, own[place - 1].stop);
  if (order === 'idle-last' || later.length === 0) return;
  // Hours without a stop belong to the subperiod before, and the first keeps the old pattern while another is spare.
  for (const { hours, available, stop } of later) onlyIf(hours, available, stop);
  onlyIf(first.stop, 1, own[own.length - 1].stop);
}

/** (33) */
function orderConveyors(builder: ModelBuilder, { arranged, tags }: Subperiod & Mounting): void {
  for (let conveyor = 1; conveyor < arranged.length; conveyor++) {
    for (const [arrangement, column] of arranged[conveyor].entries())
      builder.atLeast([...terms(arranged[conveyor - 1].slice(0, arrangement + 1)), [-1, column]], 0, tags);
  }
}

/** The binaries that the three models have in common: each conveyor's arrangement (20), and the products (5). */
export function addStates(builder: ModelBuilder, line: Line, tags: Tags): { arranged: number[][]; made: number[] } {
  const arranged = line.loadings.map((_, conveyor) =>
    line.arrangements.map(() => builder.binary({ name: 'arranged', tags: { ...tags, conveyor } })),
  );
  for (const columns of arranged) builder.equal(terms(columns), 1, tags);
  const made = line.data.products.map(() => builder.binary({ name: 'isMade', tags }));
  for (const [one, other] of line.incompatible) builder.atMost(terms([made[one], made[other]]), 1, tags);
  return { arranged, made };
}

/** At least one of these binaries differs from `values`. Its left side less `least`, plus 1, is the Hamming distance. */
export function differsFrom(values: Float64Array, binaries: readonly number[]): Inequality {
  const row = binaries.map((column): Term => [values[column] > 0.5 ? -1 : 1, column]);
  return { terms: row, least: 1 - row.filter(([sign]) => sign < 0).length };
}
