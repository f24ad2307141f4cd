import type { Formulation } from '../../../methods/problem.ts';
import { coarse } from '../../../methods/subproblem.ts';
import { difference, ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import {
  addChangeovers,
  addOpeningState,
  addSetupState,
  type Linking,
  setupIn,
} from '../../../planning/sequences/micro-periods.ts';
import { arriving } from '../../../planning/sequences/walks.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Plant } from './plant.ts';
import type { DrinksPlan } from './schema.ts';
import { planOf, sequencesOf } from './sequences.ts';
import { addStock } from './stock.ts';

/** Columns by setup. */
interface MicroPeriod {
  isSetUp: number[];
  isIdle: number[];
  quantity: number[];
}

/** Models R1 (`pairs`) and R2 (`flow`) of Ferreira et al. (2012): a micro period holds one tankful, or is idle. */
export function microModel(plant: Plant, link: Linking['link']): Formulation<DrinksPlan> {
  const builder = new ModelBuilder();
  const lines = plant.machines.map((_, machine) => addLine(builder, plant, machine, link));
  const made = (machine: number, period: number, setup: number): number[] =>
    lines[machine][period].map(({ quantity }) => quantity[setup]);
  addStock(builder, plant, made);
  const model = builder.build();
  return {
    model,
    decode(values) {
      const sequenceOf = (micros: MicroPeriod[]): number[] =>
        micros.filter(({ isIdle }) => setupIn(isIdle, values) < 0).map(({ isSetUp }) => setupIn(isSetUp, values));
      const sequences = lines.map((periods) => periods.map(sequenceOf));
      return planOf(plant, sequences, (...place) => sum(made(...place).map((column) => values[column])));
    },
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      sequencesOf(plant, plan).forEach((sequences, machine) => {
        let state = plant.machines[machine].openingSetup;
        sequences.forEach((sequence, period) => {
          lines[machine][period].forEach(({ isSetUp, isIdle }, position) => {
            state = sequence[position] ?? state;
            values[isSetUp[state]] = 1;
            values[isIdle[state]] = Number(position >= sequence.length);
          });
        });
      });
      return values;
    },
  };
}

function addLine(builder: ModelBuilder, plant: Plant, machine: number, link: Linking['link']): MicroPeriod[][] {
  const { setups, hours, openingSetup, changeoverHours, changeoverCost: cost } = plant.machines[machine];
  let isSetUp = addOpeningState(builder, setups.length, openingSetup, { period: 0, machine });
  return hours.map((available, period) => {
    const tags = { period, machine };
    const used: Term[] = [];
    let wasIdle: number[] = [];
    const micros = range(plant.lotsPerPeriod).map((): MicroPeriod => {
      const before = isSetUp;
      isSetUp = addSetupState(builder, setups, tags); // (5)
      const arcs = addChangeovers(builder, before, isSetUp, { link, withStays: true, cost, tags }); // (10), or (13)-(14)
      for (const { from, to, column } of arcs) used.push([changeoverHours[from][to], column]);
      // An idle micro period takes back the refill that staying in a setup is charged.
      const isIdle = setups.map(({ product }, to) =>
        builder.binary({ name: 'tankful', cost: -cost[to][to], tags: { ...tags, product } }),
      );
      const quantity = setups.map(({ product, hoursPerUnit, minimumLot, maximumLot }, setup) => {
        const made = builder.continuous({ name: 'make', tags: { ...tags, product } });
        const beyond = (units: number): Term[] => [...terms([made]), [-units, isSetUp[setup]], [units, isIdle[setup]]];
        used.push([hoursPerUnit, made], [-changeoverHours[setup][setup], isIdle[setup]]);
        builder.atMost(beyond(Math.min(maximumLot, available / hoursPerUnit)), 0, tags); // (6)
        builder.atLeast(beyond(minimumLot), 0, tags); // (7)
        if (wasIdle.length > 0) builder.atMost(difference(wasIdle[setup], isIdle[setup]), 0, tags); // (8)
        if (link === 'pairs') builder.atMost([...terms(arriving(arcs, setup)), [-1, isSetUp[setup]]], 0, tags); // (9)
        // Not in the paper, where a line can change over without a lot and be paid a refill for it.
        const stay = arcs.filter(({ from }) => from === setup);
        builder.atLeast([...terms(arriving(stay, setup)), [-1, isIdle[setup]]], 0, { ...tags, ...coarse });
        return made;
      });
      wasIdle = isIdle;
      return { isSetUp, isIdle, quantity };
    });
    builder.atMost(used, available, { ...tags, ...coarse }); // (4)
    return micros;
  });
}
