import type { Evaluation } from '../../../methods/problem.ts';
import { exceeds, tidy } from '../../../planning/checks.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import type { Plant } from './plant.ts';
import type { PlantPlan } from './schema.ts';

export function evaluate(plant: Plant, plan: PlantPlan): Evaluation {
  const breakdown = { sales: 0, operating: 0, holding: 0, changeovers: 0 };
  const violations: string[] = [];
  const [lotsIn, salesIn] = [plan.lots, plan.sales].map((rows) => groupBy(rows, ({ period }) => period - 1));
  // Totals since the start, whose difference is the stock. Comparing them keeps the tolerance to scale.
  const supplied = plant.products.map(({ opening }) => opening);
  const sold = plant.products.map(() => 0);

  plant.hours.forEach((available, period) => {
    const broken = (rule: string): void => void violations.push(`period ${period + 1}: ${rule}`);
    const [lots, sales] = [lotsIn.get(period) ?? [], salesIn.get(period) ?? []];
    if (lots.length === 0) broken('there is no lot; an idle period lists its setup with quantity 0');
    for (const { product, quantity } of [...lots, ...sales]) {
      if (exceeds(0, quantity)) broken(`the quantity of ${product} is negative`);
    }

    let used = 0;
    lots.forEach((lot, place) => {
      const product = plant.productNamed(lot.product);
      if (lots.findIndex((other) => other.product === lot.product) < place) broken(`${lot.product} runs twice`);
      supplied[product] += lot.quantity;
      used += lot.quantity / plant.products[product].rate;
      breakdown.operating -= lot.quantity * plant.products[product].operatingCost[period];
      const next = lots.at(place + 1) ?? lotsIn.get(period + 1)?.[0];
      if (!next) return;
      used += plant.changeoverHours[product][plant.productNamed(next.product)];
      breakdown.changeovers -= plant.changeoverCost[product][plant.productNamed(next.product)];
    });
    if (exceeds(used, available)) broken(`production and changeovers take ${tidy(used)} of ${available} hours`);

    plant.products.forEach(({ name, demand, price }, product) => {
      const quantity = sum(sales.filter((sale) => sale.product === name).map((sale) => sale.quantity));
      const inStock = supplied[product] - sold[product];
      breakdown.holding -= plant.holdingCost * available * inStock;
      breakdown.sales += price[period] * quantity;
      sold[product] += quantity;
      if (exceeds(demand[period], quantity)) broken(`${quantity} of ${name} is sold, and ${demand[period]} is due`);
      if (quantity > 0 && exceeds(sold[product], supplied[product])) {
        broken(`${quantity} of ${name} is sold, and ${tidy(inStock)} is in stock`);
      }
    });
  });
  return { objective: sum(Object.values(breakdown)), breakdown, violations };
}
