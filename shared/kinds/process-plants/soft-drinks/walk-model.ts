import type { Formulation } from '../../../methods/problem.ts';
import { integralOnly } from '../../../methods/subproblem.ts';
import { ModelBuilder, type Tags, type Term, terms } from '../../../model/builder.ts';
import { coverOnLines } from '../../../planning/cuts/return-cuts.ts';
import { lotSizingSeparators } from '../../../planning/cuts/separators.ts';
import { addOpeningState, setupIn } from '../../../planning/sequences/micro-periods.ts';
import {
  addExits,
  arriving,
  eulerTrail,
  forbidSubtours,
  leaving,
  type Walk,
} from '../../../planning/sequences/walks.ts';
import { addFilling, type Filling } from './filling.ts';
import type { Plant } from './plant.ts';
import type { DrinksPlan } from './schema.ts';
import { planOf, sequencesOf, withRefills } from './sequences.ts';
import { addStock, itemsOf } from './stock.ts';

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
  const items = itemsOf(plant, lines, stock);
  const covered = rows.coverage ? coverOnLines(builder, items, lines) : [];
  const model = builder.build();
  return {
    model,
    lines,
    separators: lotSizingSeparators(items, lines.flat(), [], covered),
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
