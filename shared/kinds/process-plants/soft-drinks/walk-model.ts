import type { Formulation } from '../../../methods/problem.ts';
import { coarse, integralOnly } from '../../../methods/subproblem.ts';
import { ModelBuilder, type Tags, type Term, terms } from '../../../model/builder.ts';
import { addOpeningState, setupIn } from '../../../planning/sequences/micro-periods.ts';
import { subtourCuts } from '../../../planning/sequences/subtours.ts';
import {
  addArcs,
  addExits,
  arriving,
  eulerTrail,
  forbidSubtours,
  leaving,
  type Walk,
} from '../../../planning/sequences/walks.ts';
import type { Machine, Plant } from './plant.ts';
import type { DrinksPlan } from './schema.ts';
import { planOf, sequencesOf, withRefills } from './sequences.ts';
import { addCoverage, addStock } from './stock.ts';

/** One machine in one period. */
export interface Filling extends Walk {
  /** By setup: its tankfuls, the paper's ξ − η. */
  lots: number[];
  quantity: number[];
}

export interface WalkModel extends Formulation<DrinksPlan> {
  /** By machine, then period. */
  lines: Filling[][];
  encode(plan: DrinksPlan): Float64Array;
}

/** The rows to add to the base model. Without `connected` it is only a relaxation. */
interface Rows {
  connected?: boolean;
  degrees?: boolean;
  coverage?: boolean;
}

/** The base model (18)-(28) and (41) of Ferreira et al. (2012): a period's changeovers are a walk between setups. */
export function walkModel(plant: Plant, rows: Rows): WalkModel {
  const builder = new ModelBuilder();
  const lines = plant.machines.map((line, machine) => {
    let entry = addOpeningState(builder, line.setups.length, line.openingSetup, { period: 0, machine });
    return line.hours.map((_, period) => {
      const tags = { period, machine };
      const walk = addFilling(builder, plant, line, entry, tags);
      entry = addExits(builder, walk, tags, (setup) => ({ product: line.setups[setup].product })); // (21)-(22)
      if (rows.degrees && line.visitsOnce) limitDegrees(builder, walk, tags);
      if (rows.connected && line.visitsOnce) orderSetups(builder, walk, tags);
      if (rows.connected && !line.visitsOnce) forbidSubtours(builder, walk, line.setups.length - 1, tags);
      return walk;
    });
  });
  const stock = addStock(builder, plant, (machine, period, setup) => [lines[machine][period].quantity[setup]]);
  if (rows.coverage) addCoverage(builder, plant, lines, stock);
  const model = builder.build();
  const walks = lines.flat();
  return {
    model,
    lines,
    separators: { subtours: { parts: walks.length, separate: (values, part) => subtourCuts(walks[part], values) } },
    decode(values) {
      const sequenceOf = (walk: Filling): number[] =>
        withRefills(eulerTrail(walk, setupIn(walk.entry, values), values), (setup) =>
          Math.round(values[walk.lots[setup]]),
        );
      const sequences = lines.map((periods) => periods.map(sequenceOf));
      return planOf(plant, sequences, (machine, period, setup) => values[lines[machine][period].quantity[setup]]);
    },
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      sequencesOf(plant, plan).forEach((sequences, machine) => {
        let state = plant.machines[machine].openingSetup;
        lines[machine].forEach(({ arcs, visited, lots }, period) => {
          values[visited[state]] = 1;
          for (const setup of sequences[period]) {
            for (const { from, to, column } of arcs) if (from === state && to === setup) values[column]++;
            values[visited[setup]] = 1;
            values[lots[setup]]++;
            state = setup;
          }
        });
      });
      return values;
    },
  };
}

/** Every lot is charged a refill, and a changeover what it takes beyond that. */
function addFilling(
  builder: ModelBuilder,
  { lotsPerPeriod }: Plant,
  line: Machine,
  entry: number[],
  tags: Tags,
): Filling {
  const { setups, changeoverHours: hours, changeoverCost: cost } = line;
  const available = line.hours[tags.period];
  const tagsOf = (setup: number): Tags => ({ ...tags, product: setups[setup].product });
  const upper = line.visitsOnce ? 1 : lotsPerPeriod;
  const arcs = addArcs(setups.length, (from, to) =>
    from === to
      ? undefined
      : builder.integer({ name: 'changeover', cost: cost[from][to] - cost[to][to], upper, tags: tagsOf(to) }),
  );
  const visited = setups.map((_, setup) => builder.binary({ name: 'setUp', tags: tagsOf(setup) }));
  const lots = setups.map((_, to) =>
    builder.integer({ name: 'lots', cost: cost[to][to], upper: lotsPerPeriod, tags: tagsOf(to) }),
  );
  const quantity = setups.map((_, setup) => builder.continuous({ name: 'make', tags: tagsOf(setup) }));
  const used = arcs.map(({ from, to, column }): Term => [hours[from][to] - hours[to][to], column]);
  const sketch = { ...tags, ...coarse };
  setups.forEach(({ hoursPerUnit, minimumLot, maximumLot }, setup) => {
    const [arrivals, made, filled] = [arriving(arcs, setup), terms([quantity[setup]]), terms([lots[setup]])];
    used.push([hoursPerUnit, quantity[setup]], [hours[setup][setup], lots[setup]]);
    // The paper's (23) and (26) count the entry as a lot, which takes one from the first product or lends it one.
    builder.atMost([...terms([visited[setup]]), ...terms([entry[setup], ...arrivals], -1)], 0, tags);
    builder.atMost([...filled, [-lotsPerPeriod, visited[setup]]], 0, tags); // (23)
    builder.atLeast([...filled, ...terms(arrivals, -1)], 0, sketch); // (26)
    builder.atMost([...made, [-Math.min(maximumLot, available / hoursPerUnit), lots[setup]]], 0, sketch); // (24)
    builder.atLeast([...made, [-minimumLot, lots[setup]]], 0, tags); // (25)
  });
  builder.atMost(used, available, sketch); // (20)
  builder.atMost(terms(lots), lotsPerPeriod, sketch); // (41)
  return { entry, arcs, visited, lots, quantity };
}

/** Rows (33)-(34). */
function limitDegrees(builder: ModelBuilder, { arcs, visited }: Walk, tags: Tags): void {
  visited.forEach((column, setup) => {
    for (const side of [arriving, leaving]) builder.atMost([...terms(side(arcs, setup)), [-1, column]], 0, tags);
  });
}

/** The Miller-Tucker-Zemlin rows (29): every changeover leads to a later place, but those that leave the entry. */
function orderSetups(builder: ModelBuilder, { entry, arcs }: Walk, tags: Tags): void {
  const count = entry.length;
  const place = entry.map(() => builder.continuous({ name: 'place', upper: count - 1, tags }));
  for (const { from, to, column } of arcs) {
    const row: Term[] = [...terms([place[from]]), [-1, place[to]], [count, column], [-count, entry[from]]];
    builder.atMost(row, count - 1, { ...tags, ...integralOnly });
  }
}
