import { tidy } from '../../../planning/checks.ts';
import { zeros } from '../../../support/arrays.ts';
import { noChangeover } from './changeovers.ts';
import type { Lot, Machine, Plant, Rate } from './plant.ts';
import type { PlantPlan } from './schema.ts';
import { loadOf } from './simulate.ts';

/** A plan by numbers. */
export interface Schedule {
  /** By machine, in production order, with the frozen ones. */
  lots: Lot[][];
  /** By product and period. */
  purchases: number[][];
  waste: number[][];
}

/** Lots that their machine cannot make are left out. */
export function scheduleOf(plant: Plant, plan: PlantPlan): Schedule {
  const lots = plant.machines.map((): Lot[] => []);
  for (const { machine, period, product, quantity } of plan.lots) {
    const rate = plant.rateNamed(machine, product);
    if (rate) lots[rate.machine].push({ rate, period: period - 1, quantity });
  }
  for (const own of lots) own.sort((one, other) => one.period - other.period);
  const [purchases, waste] = [plan.purchases, plan.waste].map((rows = []) => {
    const units = zeros(plant.products.length, plant.periods);
    for (const { product, period, quantity } of rows) units[plant.productNamed(product)][period - 1] += quantity;
    return units;
  });
  return { lots, purchases, waste };
}

export function lotRow({ machines, products }: Plant, { rate, period, quantity }: Lot): PlantPlan['lots'][number] {
  return {
    machine: machines[rate.machine].name,
    period: period + 1,
    product: products[rate.product].name,
    quantity: tidy(quantity),
  };
}

export function planOf(plant: Plant, schedule: Schedule): PlantPlan {
  const { machines, products } = plant;
  const needed = machines.flatMap((machine, index) => withoutNeedlessSetups(machine, schedule.lots[index]));
  const lots = needed.map((lot) => lotRow(plant, lot));
  const [purchases, waste] = [schedule.purchases, schedule.waste].map((table) =>
    table.flatMap((byPeriod, product) =>
      byPeriod.flatMap((units, period) =>
        tidy(units) > 0 ? { product: products[product].name, period: period + 1, quantity: tidy(units) } : [],
      ),
    ),
  );
  return { lots, ...(purchases.length > 0 && { purchases }), ...(waste.length > 0 && { waste }) };
}

/** Leaves out each lot of 0 that saves nothing, and whose changeover fits into the period of the next lot. */
function withoutNeedlessSetups(machine: Machine, lots: Lot[]): Lot[] {
  const { production, changeovers } = loadOf(machine, lots);
  const spare = machine.hours.map((hours, period) => Math.max(0, hours - production[period] - changeovers[period]));
  const between = (from?: Rate, to?: Rate) => (from && to ? machine.changeovers[from.setup][to.setup] : noChangeover);
  const kept: Lot[] = [];
  for (const [index, lot] of lots.entries()) {
    if (index >= machine.frozen.length && tidy(lot.quantity) === 0) {
      const [before, { rate: next, period } = { rate: undefined, period: lot.period }] = [
        kept.at(-1)?.rate ?? machine.setUpFor,
        lots.at(index + 1),
      ];
      const [into, out, direct] = [between(before, lot.rate), between(lot.rate, next), between(before, next)];
      const extraHours = direct.hours - out.hours - (period === lot.period ? into.hours : 0);
      if (direct.cost <= into.cost + out.cost && extraHours <= spare[period]) {
        spare[period] -= Math.max(0, extraHours);
        continue;
      }
    }
    kept.push(lot);
  }
  return kept;
}
