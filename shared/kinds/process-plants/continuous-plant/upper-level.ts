import { ModelBuilder, type Term } from '../../../model/builder.ts';
import type { Model } from '../../../model/model.ts';
import type { Assigning } from './path-model.ts';
import type { Plant } from './plant.ts';
import { addStock, runningHours } from './stock.ts';

/** A relaxation that chooses each period's products and leaves their order open. */
export interface UpperLevel extends Assigning {
  model: Model;
}

/**
 * Model (PA), rows (24)-(34) of Erdirik-Dogan and Grossmann (2006). Each product pays for its least changeover, and
 * each period gets one back, since its last product need not change over. Nothing holds that refund down to the
 * products chosen, so it is always the largest.
 */
export function paperUpperLevel(plant: Plant): UpperLevel {
  const builder = new ModelBuilder();
  const { made } = addStock(builder, plant);
  const [leastHours, leastCost] = [plant.changeoverHours, plant.changeoverCost].map((matrix) =>
    matrix.map((row, from) => (row.length > 1 ? Math.min(...row.filter((_, to) => to !== from)) : 0)),
  );
  const assigned = plant.hours.map((available, period) => {
    const columns = leastCost.map((cost, product) => builder.binary({ cost, tags: { period, product } }));
    const running = runningHours(plant, made[period]);
    for (const [product, column] of columns.entries()) builder.atMost([running[product], [-available, column]], 0);
    const changing = columns.map((column, product): Term => [leastHours[product], column]);
    builder.atMost([...running, ...changing], available + Math.max(...leastHours));
    builder.offset -= Math.max(...leastCost);
    return columns;
  });
  return { model: builder.build(), assigned, made };
}

/** A full model in which only the assignments stay whole. */
export function withOrderRelaxed({ model, assigned, made }: UpperLevel): UpperLevel {
  const integer = new Uint8Array(model.integer.length);
  for (const column of assigned.flat()) integer[column] = 1;
  return { model: { ...model, integer }, assigned, made };
}
