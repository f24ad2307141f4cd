import * as tolerance from '../../../model/tolerances.ts';
import { tidy } from '../../../planning/checks.ts';
import { type Schedule, withoutRepeats } from '../../../planning/runs/run-starts.ts';
import { groupBy } from '../../../support/arrays.ts';
import type { Plant } from './plant.ts';
import type { LinesPlan } from './schema.ts';

export function scheduleOf(plant: Plant, plan: LinesPlan): Schedule {
  const lotsOf = groupBy(plan.lots, ({ machine }) => machine);
  return plant.machines.map(({ name, setups }) => {
    const names = setups.map(({ product }) => plant.products[product].name);
    const lots = (lotsOf.get(name) ?? []).toSorted((one, other) => one.period - other.period);
    return withoutRepeats(lots.map(({ period, product }) => ({ period: period - 1, setup: names.indexOf(product) })));
  });
}

/** Splits each period's total of a product over its lots: the minimum for every new one, the rest to the last. */
export function planOf(
  plant: Plant,
  schedule: Schedule,
  quantityOf: (machine: number, setup: number, period: number) => number,
): LinesPlan {
  const lots: LinesPlan['lots'] = [];
  plant.machines.forEach(({ name, setups }, machine) => {
    const runs = schedule[machine];
    for (let period = 0, next = 0; period < plant.periods; period++) {
      const carried = runs[next - 1]?.setup;
      const started: number[] = [];
      while (runs[next]?.period === period) started.push(runs[next++].setup);
      const add = (setup: number, quantity: number): number =>
        lots.push({
          machine: name,
          period: period + 1,
          product: plant.products[setups[setup].product].name,
          quantity: tidy(quantity),
        });

      const goesOn = carried !== undefined && !started.includes(carried) && started.length < plant.lotsPerPeriod;
      if (goesOn && quantityOf(machine, carried, period) > tolerance.primal)
        add(carried, quantityOf(machine, carried, period));
      started.forEach((setup, position) => {
        const { minimumLot } = setups[setup];
        const earlier = started.filter((other, before) => other === setup && before < position).length;
        const rest =
          position === started.lastIndexOf(setup) ? quantityOf(machine, setup, period) - earlier * minimumLot : 0;
        add(setup, Math.max(minimumLot, rest));
      });
    }
  });
  return { lots };
}
