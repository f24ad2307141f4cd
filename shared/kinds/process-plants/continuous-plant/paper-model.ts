import type { Formulation } from '../../../methods/problem.ts';
import { ModelBuilder, type Tags, type Term, terms } from '../../../model/builder.ts';
import { breakSymmetry } from '../../../planning/sequences/slots.ts';
import { range } from '../../../support/arrays.ts';
import type { Assigning } from './path-model.ts';
import { type Plant, planOf, sequencesOf } from './plant.ts';
import type { PlantPlan } from './schema.ts';
import { addStock, runningHours } from './stock.ts';

/**
 * Model (P) of Erdirik-Dogan and Grossmann (2006), with as many slots in a period as there are products. Their timing
 * rows (6) and (8)-(10) are added up to one row for each period, which is the reading that gives their results.
 */
export function paperModel(plant: Plant): Formulation<PlantPlan> & Assigning {
  const builder = new ModelBuilder();
  const stock = addStock(builder, plant);
  const products = range(plant.products.length);
  const perProduct = (period: number): number[] =>
    products.map((product) => builder.binary({ name: 'setUp', tags: { period, product } }));
  /** By period, slot and product. */
  const slots = plant.hours.map((_, period) => products.map(() => perProduct(period)));
  const assigned = plant.hours.map((_, period) => perProduct(period));

  plant.hours.forEach((available, period) => {
    const tags = { period };
    const running = runningHours(plant, stock.made[period]);
    const chain = [...slots[period], ...(slots.at(period + 1)?.slice(0, 1) ?? [])];
    const changing = chain
      .slice(1)
      .flatMap((slot, before) => addTransitions(builder, plant, chain[before], slot, tags));
    builder.atMost([...running, ...changing], available, tags);
    for (const slot of slots[period]) builder.equal(terms(slot), 1, tags); // (2)
    for (const product of products) {
      const own = slots[period].map((slot) => slot[product]);
      builder.atMost([running[product], ...terms(own, -available)], 0, tags); // (3), (4)
      breakSymmetry(builder, own, assigned[period][product], assigned[period], tags); // (19)-(23)
    }
  });
  const model = builder.build();

  return {
    model,
    assigned,
    made: stock.made,
    decode(values) {
      const productIn = (slot: number[]): number => slot.findIndex((column) => values[column] > 0.5);
      const sequences = slots.map((ofPeriod) => [...new Set(ofPeriod.map(productIn))]);
      return planOf(plant, sequences, stock, (column) => values[column]);
    },
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      sequencesOf(plant, plan).forEach((sequence, period) => {
        const spare = products.length - sequence.length;
        for (const slot of products) values[slots[period][slot][sequence[Math.max(0, slot - spare)]]] = 1;
        for (const product of sequence) values[assigned[period][product]] = 1;
      });
      return values;
    },
  };
}

/** Rows (5) and (7). Returns the hours that the changeover between two slots takes. */
function addTransitions(builder: ModelBuilder, plant: Plant, before: number[], after: number[], tags: Tags): Term[] {
  return before.flatMap((isFrom, from) =>
    after.flatMap((isTo, to): Term[] => {
      if (from === to) return [];
      const transition = builder.continuous({
        name: 'transition',
        cost: plant.changeoverCost[from][to],
        upper: 1,
        tags,
      });
      builder.atMost([...terms([isFrom, isTo]), [-1, transition]], 1, tags);
      return [[plant.changeoverHours[from][to], transition]];
    }),
  );
}
