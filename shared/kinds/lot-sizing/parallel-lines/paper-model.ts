import type { Formulation } from '../../../methods/problem.ts';
import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { type RunStart, withoutRepeats } from '../../../planning/runs/run-starts.ts';
import { addChangeovers, addSetupState, setupIn } from '../../../planning/sequences/micro-periods.ts';
import { range, sum } from '../../../support/arrays.ts';
import { modelledMinimum, type Plant } from './plant.ts';
import { planOf, scheduleOf } from './schedule.ts';
import type { LinesPlan } from './schema.ts';
import { addStock } from './stock.ts';

/** Model (1)-(12) of Araujo et al. (2021): each period has `lotsPerPeriod` subperiods with one setup each. */
export function paperModel(plant: Plant): Formulation<LinesPlan> {
  const builder = new ModelBuilder();
  const { lotsPerPeriod } = plant;
  const subperiods = range(plant.periods * lotsPerPeriod);
  const periodOf = (subperiod: number): number => Math.floor(subperiod / lotsPerPeriod);
  const within = (period: number): number[] => subperiods.slice(period * lotsPerPeriod, (period + 1) * lotsPerPeriod);

  const lines = plant.machines.map(({ setups, hours, changeoverHours, changeoverCost }, machine) => {
    const tagsOf = (subperiod: number) => ({ period: periodOf(subperiod), subperiod, machine });
    const state = subperiods.map((subperiod) => addSetupState(builder, setups, tagsOf(subperiod))); // (7)
    const quantity = subperiods.map((subperiod) =>
      setups.map(({ product, unitCost }) =>
        builder.continuous({ name: 'make', cost: unitCost, tags: { ...tagsOf(subperiod), product } }),
      ),
    );
    hours.forEach((available, period) => {
      const used: Term[] = [];
      for (const subperiod of within(period)) {
        const tags = tagsOf(subperiod);
        const before = state[subperiod - 1] ?? [];
        setups.forEach(({ hoursPerUnit }, to) => {
          const minimumLot = modelledMinimum(setups[to]);
          const [isSetUp, made] = [state[subperiod][to], quantity[subperiod][to]];
          used.push([hoursPerUnit, made]);
          builder.atMost(
            [
              [hoursPerUnit, made],
              [-available, isSetUp],
            ],
            0,
            tags,
          ); // (5)
          builder.atLeast([[1, made], [-minimumLot, isSetUp], ...terms(before.slice(to, to + 1), minimumLot)], 0, tags); // (6)
        });
        const arcs = addChangeovers(builder, before, state[subperiod], { link: 'pairs', cost: changeoverCost, tags }); // (8)
        for (const { from, to, column } of arcs) used.push([changeoverHours[from][to], column]);
      }
      builder.atMost(used, available, { period, machine }); // (4)
    });
    return { state, quantity };
  });
  const made = (machine: number, setup: number, period: number): number[] =>
    within(period).map((subperiod) => lines[machine].quantity[subperiod][setup]);
  addStock(builder, plant, made);
  const model = builder.build();

  return {
    model,
    decode(values) {
      const schedule = lines.map(({ state }) =>
        withoutRepeats(
          state.map((setups, subperiod) => ({
            period: periodOf(subperiod),
            setup: setupIn(setups, values),
          })),
        ),
      );
      return planOf(plant, schedule, (...place) => sum(made(...place).map((column) => values[column])));
    },
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      scheduleOf(plant, plan).forEach((runs, machine) => {
        for (const period of range(plant.periods)) {
          // New runs take the period's last subperiods, which leaves the first ones to the run that carries over.
          const started = runs.filter((run) => run.period === period);
          const carried: RunStart = runs.findLast((run) => run.period < period) ?? runs[0];
          within(period).forEach((subperiod, position) => {
            const { setup } = started[position - lotsPerPeriod + started.length] ?? carried;
            values[lines[machine].state[subperiod][setup]] = 1;
          });
        }
      });
      return values;
    },
  };
}
