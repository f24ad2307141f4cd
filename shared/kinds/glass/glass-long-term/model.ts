import type { Formulation } from '../../../methods/problem.ts';
import { coarse } from '../../../methods/subproblem.ts';
import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import type { Arc } from '../../../planning/sequences/walks.ts';
import { type Furnace, lastOf, type Sequences, sequencesOf } from './furnace.ts';
import { addCovers, addWholePeriods } from './inequalities.ts';
import { minimumRunRules } from './minimum-runs.ts';
import { addProduction, planOf, type Stock } from './production.ts';
import type { GlassPlan } from './schema.ts';
import { addTransfer, type Order, type Sequencing } from './sequencing.ts';

/** The defaults admit exactly the plans that keep the kind's rules. */
export interface Rows {
  /** Adds valid inequalities that are not in the paper. */
  tightened?: boolean;
  minimumRuns?: keyof typeof minimumRunRules;
  splitChangeovers?: boolean;
}

export interface Schedule extends Formulation<GlassPlan> {
  orders: Order[];
  stocks: Stock[];
  valuesOf(sequences: Sequences): Float64Array;
}

/**
 * A model in which each period is ordered in its own way. All periods share the rows for time, stock and minimum runs,
 * so scheduling and planning periods meet without the interface rows (97)-(100) of Lima et al. (2009).
 */
export function scheduleModel(
  furnace: Furnace,
  sequencingOf: (period: number) => Sequencing,
  { minimumRuns = 'carried', splitChangeovers = true, tightened = false }: Rows = {},
): Schedule {
  const { days, substrates, changeoverDays, changeoverCost, opening } = furnace;
  const builder = new ModelBuilder();
  const { making, stocks } = addProduction(builder, furnace);
  const orders = days.map((_, period) => sequencingOf(period)(builder, furnace, period));
  if (opening) builder.equal(terms([orders[0].entry[opening.substrate]]), 1, { period: 0 });
  /** By period: the changeover into it. */
  const handovers = orders.map(({ entry }, period) =>
    period === 0
      ? []
      : addTransfer(builder, [orders[period - 1].exit, entry], period, (from, to) => changeoverCost[from][to]),
  );
  const lateStart = days.map((_, period) =>
    builder.continuous({ name: 'lateStart', upper: splitChangeovers ? Infinity : 0, tags: { period } }),
  );
  const changing = (arcs: Arc[], sign = 1): Term[] =>
    arcs.map(({ from, to, column }) => [sign * changeoverDays[from][to], column]);

  orders.forEach(({ arcs, visited }, period) => {
    const tags = { period, ...coarse };
    builder.atMost([[1, lateStart[period]], ...changing(handovers[period], -1)], 0, tags); // (9)
    const earlyEnd = [...changing(handovers[period + 1] ?? []), ...terms(lateStart.slice(period + 1, period + 2), -1)];
    const inside = [...terms([lateStart[period], ...making[period].flat()]), ...changing(arcs)];
    builder.equal([...inside, ...earlyEnd], days[period], tags); // (10)-(17)
    visited.forEach((isVisited, substrate) => {
      const own = changing(arcs.filter(({ from, to }) => from === substrate || to === substrate));
      const row = [...terms(making[period][substrate]), ...own, ...terms([isVisited], -days[period])];
      builder.atMost(row, 0, { period, substrate }); // (3), with the changeovers that surely share the period
    });
  });
  for (const substrate of substrates.keys()) {
    const staying = handovers.flat().filter(({ from, to }) => from === substrate && to === substrate);
    const presence = {
      substrate,
      making: making.map((bySubstrate) => bySubstrate[substrate]),
      visited: orders.map(({ visited }) => visited[substrate]),
      stays: [...staying.map(({ column }) => column), lastOf(orders).exit[substrate]],
    };
    minimumRunRules[minimumRuns](builder, furnace, presence);
    const own = substrates[substrate].products.map((product) => stocks[product]);
    if (!tightened) continue;
    addCovers(builder, furnace, presence, own);
    addWholePeriods(builder, furnace, presence);
  }

  const model = builder.build();
  const valuesOf = (sequences: Sequences): Float64Array => {
    const values = new Float64Array(model.cost.length);
    for (const [period, order] of orders.entries()) order.write(sequences[period], values);
    return values;
  };
  return {
    model,
    orders,
    stocks,
    valuesOf,
    encode: (plan) => valuesOf(sequencesOf(furnace, plan)),
    decode(values) {
      const sequences = orders.map((order) => order.read(values));
      return planOf(furnace, sequences, { making, lateStart }, (column) => values[column]);
    },
  };
}
