import { ModelBuilder, terms } from '../../../model/builder.ts';
import type { Model } from '../../../model/model.ts';
import type { Plant, Quantities } from './plant.ts';
import { addStock, runningHours } from './stock.ts';

/** What is left to decide once the sequences are fixed. A walker opens `made` and takes hours off `capacityRow`. */
export interface QuantityLp extends Quantities {
  model: Model;
  capacityRow: number[];
  /** The most that an hour of production can earn. The LP leaves out this much for each hour of changeovers. */
  hourValue: number;
}

/** Broken rules cost this many times what they could gain, which lets a search start anywhere and leave soon. */
const penaltyFactor = 1000;

/**
 * A trial LP takes no negative costs, so profit is counted down from an ideal in which every hour makes the most
 * profitable product and every unit fetches its best price. That only adds multiples of equations to the objective.
 */
export function quantityLp(plant: Plant): QuantityLp {
  const builder = new ModelBuilder();
  const bestPrice = plant.products.map(({ price }) => Math.max(...price));
  const hourValue = Math.max(
    0,
    ...plant.products.map(({ rate, operatingCost }, product) => {
      const unitCosts = operatingCost.map((cost, period) => cost + plant.holdingCost * plant.hours[period]);
      return rate * (bestPrice[product] - Math.min(...unitCosts));
    }),
  );
  const penalty = penaltyFactor * (1 + hourValue + Math.max(...plant.changeoverCost.map((row) => Math.max(...row))));
  const { made, extra, balanceRow } = addStock(builder, plant, (product) => {
    return bestPrice[product] + penalty / plant.products[product].rate;
  });
  const capacityRow = plant.hours.map((available, period) => {
    const [idle, overtime] = [builder.continuous(), builder.continuous({ cost: 2 * penalty })];
    return builder.equal([...runningHours(plant, made[period]), ...terms([idle]), [-1, overtime]], available);
  });

  const model = builder.build();
  const addToObjective = (row: number, multiple: number): void => {
    const { starts, indices, values } = model.rows;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++)
      model.cost[indices[entry]] += multiple * values[entry];
    model.offset -= multiple * model.rowLower[row];
  };
  for (const period of plant.hours.keys()) {
    addToObjective(capacityRow[period], hourValue);
    for (const [product, row] of balanceRow[period].entries()) addToObjective(row, -bestPrice[product]);
    for (const column of made[period]) model.upper[column] = 0;
  }
  // Rounding may leave the best product's cost a hair below zero.
  return {
    model: { ...model, cost: model.cost.map((cost) => Math.max(0, cost)) },
    made,
    extra,
    capacityRow,
    hourValue,
  };
}
