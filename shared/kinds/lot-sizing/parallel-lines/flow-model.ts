import type { Formulation } from '../../../methods/problem.ts';
import { ModelBuilder } from '../../../model/builder.ts';
import { coverOnLines } from '../../../planning/cuts/return-cuts.ts';
import { lotSizingSeparators } from '../../../planning/cuts/separators.ts';
import type { RunStart } from '../../../planning/runs/run-starts.ts';
import { eulerTrail } from '../../../planning/sequences/walks.ts';
import { addLine, type Walk } from './flow-line.ts';
import { itemsOf, resourcesOf } from './items.ts';
import type { Plant } from './plant.ts';
import { planOf, scheduleOf } from './schedule.ts';
import type { LinesPlan } from './schema.ts';
import { addStock } from './stock.ts';

/**
 * The same plans as the paper's model, without subperiods: it counts each period's changeovers as a flow between
 * setups. That takes a seventh of the changeover variables and has no symmetric copies of a plan.
 */
export function flowModel(plant: Plant, { coverage }: { coverage: boolean }): Formulation<LinesPlan> {
  const builder = new ModelBuilder();
  const lines = plant.machines.map((_, machine) => addLine(builder, plant, machine));
  const stock = addStock(builder, plant, (machine, setup, period) => [lines[machine][period].quantity[setup]]);
  const items = itemsOf(plant, lines, stock);
  const covered = coverage ? coverOnLines(builder, items, lines) : [];
  const model = builder.build();

  return {
    model,
    separators: lotSizingSeparators(items, lines.flat(), resourcesOf(plant, items), covered),
    decode: (values) =>
      planOf(
        plant,
        lines.map((walks) => runsOf(walks, values)),
        (machine, setup, period) => values[lines[machine][period].quantity[setup]],
      ),
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      scheduleOf(plant, plan).forEach((runs, machine) => {
        let state = runs[0].setup;
        lines[machine].forEach(({ entry, arcs, visited, isFull }, period) => {
          values[entry[state]] = 1;
          values[visited[state]] = 1;
          const started = runs.slice(1).filter((run) => run.period === period);
          for (const { setup } of started) {
            for (const { from, to, column } of arcs) if (from === state && to === setup) values[column]++;
            values[visited[setup]] = 1;
            state = setup;
          }
          if (isFull !== undefined) values[isFull] = Number(started.length === plant.lotsPerPeriod);
        });
      });
      return values;
    },
  };
}

function runsOf(walks: Walk[], values: Float64Array): RunStart[] {
  const runs = [{ period: 0, setup: walks[0].entry.findIndex((column) => values[column] > 0.5) }];
  walks.forEach((walk, period) => {
    for (const setup of eulerTrail(walk, runs[runs.length - 1].setup, values).slice(1)) runs.push({ period, setup });
  });
  return runs;
}
