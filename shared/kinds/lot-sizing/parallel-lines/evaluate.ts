import type { Evaluation } from '../../../methods/problem.ts';
import { exceeds } from '../../../planning/checks.ts';
import { groupBy, sum, zeros } from '../../../support/arrays.ts';
import type { Plant } from './plant.ts';
import type { LinesPlan } from './schema.ts';

export function evaluate(plant: Plant, plan: LinesPlan): Evaluation {
  const breakdown = { holding: 0, backlog: 0, changeovers: 0, production: 0 };
  const violations: string[] = [];
  const made = zeros(plant.products.length, plant.periods);
  const lotsOf = groupBy(plan.lots, ({ machine }) => machine);

  for (const machine of plant.machines) {
    const lotsIn = groupBy(lotsOf.get(machine.name) ?? [], ({ period }) => period - 1);
    let state: number | undefined;
    for (let period = 0; period < plant.periods; period++) {
      const complain = (rule: string): number =>
        violations.push(`machine ${machine.name}, period ${period + 1}: ${rule}`);
      const lots = lotsIn.get(period) ?? [];
      if (period === 0 && lots.length === 0) complain('every machine must start with a lot');
      if (lots.length > plant.lotsPerPeriod) complain(`${lots.length} lots, where ${plant.lotsPerPeriod} are allowed`);
      let hours = 0;
      for (const { product: name, quantity } of lots) {
        const setup = machine.setups.findIndex(({ product }) => plant.products[product].name === name);
        if (setup < 0 || quantity < 0) {
          complain(`cannot make ${quantity} of ${name}`);
          continue;
        }
        const { product, hoursPerUnit, unitCost, minimumLot } = machine.setups[setup];
        if (setup !== state && exceeds(minimumLot, quantity))
          complain(`${quantity} of ${name} is below the minimum lot of ${minimumLot}`);
        if (setup !== state && state !== undefined) {
          hours += machine.changeoverHours[state][setup];
          breakdown.changeovers += machine.changeoverCost[state][setup];
        }
        state = setup;
        hours += hoursPerUnit * quantity;
        breakdown.production += unitCost * quantity;
        made[product][period] += quantity;
      }
      if (exceeds(hours, machine.hours[period])) complain(`${hours.toFixed(3)} hours used of ${machine.hours[period]}`);
    }
  }

  const net = plant.products.map(({ opening }) => opening);
  for (let period = 0; period < plant.periods; period++) {
    plant.products.forEach(({ demand, holdingCost, backlogCost }, product) => {
      net[product] += made[product][period] - demand[period];
      if (net[product] > 0) breakdown.holding += holdingCost * net[product];
      else breakdown.backlog -= backlogCost * net[product];
    });
    const stock = sum(net.filter((units) => units > 0));
    if (exceeds(stock, plant.warehouseCapacity)) {
      violations.push(`period ${period + 1}: ${stock.toFixed(1)} units in a warehouse for ${plant.warehouseCapacity}`);
    }
  }
  return { objective: sum(Object.values(breakdown)), breakdown, violations };
}
