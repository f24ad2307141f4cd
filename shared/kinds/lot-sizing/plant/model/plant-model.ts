import type { Formulation } from '../../../../methods/problem.ts';
import { ModelBuilder, scaled, type Term } from '../../../../model/builder.ts';
import * as tolerance from '../../../../model/tolerances.ts';
import { lotSizingSeparators } from '../../../../planning/cuts/separators.ts';
import { range, sum } from '../../../../support/arrays.ts';
import { movedLots } from '../evaluate.ts';
import { settledFlows } from '../opening.ts';
import type { Lot, Plant, Rate } from '../plant.ts';
import { planOf, scheduleOf } from '../schedule.ts';
import type { PlantPlan } from '../schema.ts';
import { simulate } from '../simulate.ts';
import { addEchelonCovers } from './echelon-covers.ts';
import { MachineModel } from './machine-model.ts';
import { resourcesOf } from './resources.ts';
import { addStock } from './stock-model.ts';

/** The whole plant. Each rule adds columns and rows only where the data use it. */
export function plantModel(plant: Plant, { covers }: { covers: boolean }): Formulation<PlantPlan> {
  const builder = new ModelBuilder();
  const mostUseful = plant.rates.map((rate) => largestUsefulOutput(plant, rate));
  const machines = plant.machines.map((_, index) => new MachineModel(builder, plant, index, mostUseful));
  const madeOf = (product: number, period: number): Term[] =>
    plant.products[product].rates.flatMap((rate) => machines[rate.machine].made(rate, period));
  const { arrivals, uses } = settledFlows(plant);
  const stocks = plant.products.map((product, index) =>
    addStock(builder, product, index, {
      made: (period) => madeOf(index, period),
      used: (period) => product.assemblies.flatMap((link) => scaled(madeOf(link.product, period), link.quantity)),
      settledArrivals: arrivals[index],
      settledUses: uses[index],
    }),
  );
  const moved = new Map(plant.previous.map((lot) => [lot, addMove(builder, plant, machines[lot.rate.machine], lot)]));
  const items = covers ? addEchelonCovers(builder, plant, machines, stocks) : [];
  const walks = machines.flatMap(({ stages }) => stages.flatMap((stage) => (stage?.arcs.length ? stage : [])));
  const model = builder.build();

  return {
    model,
    separators: lotSizingSeparators(items, walks, resourcesOf(plant, items)),
    decode(values) {
      const [purchases, waste] = (['purchases', 'waste'] as const).map((part) =>
        stocks.map((stock) => range(plant.periods).map((period) => values[stock[part][period]] ?? 0)),
      );
      return planOf(plant, { lots: machines.map((machine) => machine.decode(values)), purchases, waste });
    },
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      const schedule = scheduleOf(plant, plan);
      for (const [index, machine] of machines.entries()) machine.encode(schedule.lots[index], values);
      simulate(plant, schedule).products.forEach(({ held, owed }, product) => {
        for (const [period, column] of stocks[product].isLate.entries())
          values[column] = Number(owed[period] > Math.max(0, held[period]) + tolerance.used);
      });
      for (const lot of movedLots(plant.previous, schedule.lots.flat())) values[moved.get(lot) as number] = 1;
      return values;
    },
  };
}

/** Whether a lot of the last plan is moved. If not, its rate makes just that much in its period. */
function addMove(builder: ModelBuilder, plant: Plant, machine: MachineModel, { rate, period, quantity }: Lot): number {
  const tags = { machine: rate.machine, product: rate.product, period };
  const frozen = plant.machines[rate.machine].frozen.filter((lot) => lot.rate === rate && lot.period === period);
  const rest = quantity - sum(frozen.map((lot) => lot.quantity));
  const output = machine.outputs[period]?.[rate.setup];
  const isMoved = builder.binary({ name: 'moved', cost: plant.moveCost, tags });
  if (!output) {
    const isChanged = movedLots([{ rate, period, quantity }], frozen).length;
    builder.equal([[1, isMoved]], isChanged, tags);
    return isMoved;
  }
  const made = machine.made(rate, period);
  builder.atLeast([...made, [Math.max(0, rest), isMoved]], rest, tags);
  builder.atMost([...made, [-Math.max(0, output.most - rest), isMoved]], rest, tags);
  return isMoved;
}

/**
 * A limit for big-Ms where hours set none worth having. Making more than is needed can pay when it uses up components
 * that are dear to hold, or feeds a product that does, so only a product outside the bill of materials has one.
 */
function largestUsefulOutput(plant: Plant, rate: Rate): number {
  const { components, assemblies, demand, safetyStock } = plant.products[rate.product];
  if (components.length + assemblies.length + plant.previous.length > 0) return Infinity;
  const mostRuns = plant.machines[rate.machine].rates.length + 1;
  return sum(demand) + safetyStock + mostRuns * rate.minimumLot + rate.lotMultiple;
}
