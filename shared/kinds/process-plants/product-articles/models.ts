import type { Formulation } from '../../../methods/problem.ts';
import { coarse } from '../../../methods/subproblem.ts';
import { ModelBuilder, scaled, type Term, terms } from '../../../model/builder.ts';
import {
  addChangeovers,
  addOpeningState,
  addSetupState,
  type Linking,
  type SetupState,
  setupIn,
} from '../../../planning/sequences/micro-periods.ts';
import { type Arc, arriving } from '../../../planning/sequences/walks.ts';
import { range } from '../../../support/arrays.ts';
import {
  type Accounting,
  type Allocation,
  addAllocation,
  addLeftOvers,
  towardsMinimum,
  unitsOf,
} from './allocation.ts';
import { lineupOf, lineupsOf, planOf } from './lineups.ts';
import type { Plant } from './plant.ts';
import type { ArticlesPlan } from './schema.ts';

interface MicroPeriod {
  period: number;
  before: SetupState;
  isSetUp: SetupState;
  /** From `before` to `isSetUp`. */
  changeovers: Arc[];
  /** Those that stay in a setup, by product. Only a flow has them. */
  stays: number[];
  /** The period whose hours its changeover takes: a changeover ends the micro period before. */
  changesIn: number;
}

/** The three models of Transchel et al. (2010), with quantities by micro period. */
export function paperModel(plant: Plant, accounting: Accounting): Formulation<ArticlesPlan> {
  const builder = new ModelBuilder();
  const byPeriod = addMicroPeriods(builder, plant, 'pairs');
  const micros = byPeriod.flat();
  const allocation = addAllocation(builder, plant, micros, accounting);
  micros.forEach(({ period, before, isSetUp }, micro) => {
    // (9), and (10) for the lot that closes a period.
    const lasting = allocation.madeIn.slice(micro, micro + (micros[micro + 1]?.period > period ? 2 : 1));
    for (const one of plant.products) {
      const { product, minimumLot } = one;
      const made = lasting.flatMap((byArticle) => unitsOf(one, byArticle));
      builder.atLeast([...made, [-minimumLot, isSetUp[product]], [minimumLot, before[product]]], 0, {
        period,
        product,
      });
    }
  });
  return complete(builder, plant, byPeriod, allocation, []);
}

/** The same plans, with changeovers as a flow, and quantities by period: a product's lots in a period are alike. */
export function flowModel(plant: Plant, accounting: Accounting): Formulation<ArticlesPlan> {
  const builder = new ModelBuilder();
  const byPeriod = addMicroPeriods(builder, plant, 'flow');
  const visited = byPeriod.map((_, period) =>
    plant.products.map(({ product }) => builder.binary({ name: 'setUp', tags: { period, product } })),
  );
  const buckets = visited.map((isSetUp, period) => ({ period, isSetUp }));
  const allocation = addAllocation(builder, plant, buckets, accounting);
  const leftOver = addLeftOvers(builder, plant);
  byPeriod.forEach((micros, period) => {
    const [first, ...later] = micros;
    for (const one of plant.products) {
      const { product, minimumLot } = one;
      const tags = { period, product };
      const starts = (within: MicroPeriod[]): number[] =>
        within.flatMap(({ changeovers }) => arriving(changeovers, product));
      builder.atLeast([...terms([first.isSetUp[product], ...starts(later)]), [-1, visited[period][product]]], 0, tags);
      const made = towardsMinimum(one, period, allocation, leftOver);
      builder.atLeast([...made, ...terms(starts(micros), -minimumLot)], 0, tags);
      const next = byPeriod[period + 1]?.[0];
      for (const needed of next ? [starts(micros.slice(-1)), [next.stays[product]]] : [])
        builder.atMost([[1, leftOver[period][product]], ...terms(needed, -minimumLot)], 0, tags);
    }
    // Against symmetry, a period's first lot takes all its spare micro periods.
    for (let position = 1; position < later.length; position++)
      builder.atLeast([...terms(later[position - 1].stays), ...terms(later[position].stays, -1)], 0, { period });
  });
  return complete(builder, plant, byPeriod, allocation, visited);
}

function addMicroPeriods(builder: ModelBuilder, plant: Plant, link: Linking['link']): MicroPeriod[][] {
  let isSetUp = addOpeningState(builder, plant.products.length, plant.openingProduct, { period: 0 });
  return range(plant.periods).map((period) =>
    range(plant.lotsPerPeriod).map((position) => {
      const before = isSetUp;
      const changesIn = position === 0 ? Math.max(0, period - 1) : period;
      isSetUp = addSetupState(builder, plant.products, { period });
      const tags = { period: changesIn };
      const arcs = addChangeovers(builder, before, isSetUp, { link, cost: plant.changeoverCost, tags });
      const stays = arcs.filter(({ from, to }) => from === to).map(({ column }) => column);
      return { period, before, isSetUp, changeovers: arcs.filter(({ from, to }) => from !== to), stays, changesIn };
    }),
  );
}

/** Adds capacity (6)-(7), blocked capacity (14) and frozen periods (15). */
function complete(
  builder: ModelBuilder,
  plant: Plant,
  byPeriod: MicroPeriod[][],
  allocation: Allocation,
  visited: number[][],
): Formulation<ArticlesPlan> {
  allocation.made.forEach((made, period) => {
    const changing = byPeriod
      .slice(period, period + 2)
      .flat()
      .flatMap(({ changeovers, changesIn }) => (changesIn === period ? changeovers : []))
      .map(({ from, to, column }): Term => [plant.changeoverHours[from][to], column]);
    const making = plant.products.flatMap((one) => scaled(unitsOf(one, made), one.hoursPerUnit));
    builder.atMost([...making, ...changing], plant.hours[period], { period, ...coarse });
    for (const one of plant.products) {
      const [most, frozen] = [one.mostUnits[period], one.frozen.at(period)];
      const tags = { period, product: one.product, ...coarse };
      if (most < plant.hours[period] / one.hoursPerUnit) builder.atMost(unitsOf(one, made), most, tags);
      if (frozen !== undefined) builder.equal(unitsOf(one, made), frozen, tags);
    }
  });
  const model = builder.build();
  return {
    model,
    decode(values) {
      const lineups = byPeriod.map((micros) => lineupOf(micros.map(({ isSetUp }) => setupIn(isSetUp, values))));
      return planOf(plant, lineups, allocation, (column) => values[column]);
    },
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      lineupsOf(plant, plan).forEach((lineup, period) => {
        byPeriod[period].forEach(({ isSetUp }, position) => {
          const product = lineup[Math.max(0, position + lineup.length - plant.lotsPerPeriod)];
          values[isSetUp[product]] = 1;
          if (visited.length > 0) values[visited[period][product]] = 1;
        });
      });
      return values;
    },
  };
}
