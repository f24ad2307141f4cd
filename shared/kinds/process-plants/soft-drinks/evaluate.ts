import type { Evaluation } from '../../../methods/problem.ts';
import { exceeds } from '../../../planning/checks.ts';
import { netStock } from '../../../planning/stock/net-stock.ts';
import { groupBy, sum, zeros } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import type { Plant } from './plant.ts';
import type { DrinksPlan } from './schema.ts';

export function evaluate(plant: Plant, plan: DrinksPlan): Evaluation {
  const breakdown = { holding: 0, backlog: 0, changeovers: 0 };
  const violations: string[] = [];
  const made = zeros(plant.products.length, plant.periods);
  const lotsOf = groupBy(plan.lots, ({ machine }) => machine);

  for (const machine of plant.machines) {
    const names = machine.setups.map(({ product }) => plant.products[product].name);
    const lotsIn = groupBy(lotsOf.get(machine.name) ?? [], ({ period }) => period - 1);
    let state = machine.openingSetup;
    machine.hours.forEach((available, period) => {
      const complain = (rule: string): number =>
        violations.push(`machine ${machine.name}, period ${period + 1}: ${rule}`);
      const lots = lotsIn.get(period) ?? [];
      if (lots.length > plant.lotsPerPeriod) complain(`${lots.length} lots, where ${plant.lotsPerPeriod} are allowed`);
      let hours = 0;
      for (const { product: name, quantity } of lots) {
        const setup = names.indexOf(name);
        if (setup < 0 || quantity < 0) {
          complain(`cannot fill ${quantity} of ${name}`);
          continue;
        }
        const { product, hoursPerUnit, minimumLot, maximumLot } = machine.setups[setup];
        if (exceeds(minimumLot, quantity) || exceeds(quantity, maximumLot))
          complain(
            `a tankful of ${name} is ${formatAmount(minimumLot)} to ${formatAmount(maximumLot)}, not ${quantity}`,
          );
        hours += machine.changeoverHours[state][setup] + hoursPerUnit * quantity;
        breakdown.changeovers += machine.changeoverCost[state][setup];
        made[product][period] += quantity;
        state = setup;
      }
      if (exceeds(hours, available)) complain(`${hours.toFixed(3)} hours used of ${available}`);
    });
  }

  plant.products.forEach(({ opening, demand, cover, holdingCost, backlogCost }, product) => {
    netStock(opening, made[product], demand).forEach((net, period) => {
      // The cover stays in stock even while customers wait.
      const held = Math.max(net, cover[period]);
      breakdown.holding += holdingCost * held;
      breakdown.backlog += backlogCost * (held - net);
    });
  });
  return { objective: sum(Object.values(breakdown)), breakdown, violations };
}
