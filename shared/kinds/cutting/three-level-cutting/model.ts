import type { Formulation } from '../../../methods/problem.ts';
import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { range } from '../../../support/arrays.ts';
import { addPartCovers, addProductCovers } from './covers.ts';
import { addForcing, addLevels, type Levels, type Setup, type Usage } from './levels.ts';
import { keyOf, mostUses, type Pattern } from './patterns.ts';
import { choicesIn, planOf } from './plan.ts';
import type { Plant } from './plant.ts';
import type { PlantPlan } from './schema.ts';

/** A pattern, and the column for how often it is used. */
export interface Frequency {
  pattern: Pattern;
  column: number;
}

export interface PatternModel extends Formulation<PlantPlan> {
  encode(plan: PlantPlan): Float64Array;
  setups: Setup[];
  frequencies: Frequency[];
}

/** Which items get the Wagner-Whitin inequalities. */
export interface Covering {
  products?: number[];
  parts?: boolean;
}

export const fullCovering = ({ products }: Plant): Covering => ({ products: range(products.length), parts: true });

/** The model of Melega et al. over the given patterns, which must be distinct. It is exact only over all of them. */
export function patternModel(plant: Plant, patterns: Pattern[], covering: Covering = {}): PatternModel {
  const builder = new ModelBuilder();
  const { usages, frequencies, setups: patternSetups } = addPatterns(builder, plant, patterns);
  const levels = addLevels(builder, plant, usages);
  addCovering(builder, plant, levels, usages, covering);
  const setups = [...patternSetups, ...levels.setups];
  const model = builder.build();
  return {
    model,
    setups,
    frequencies,
    decode: (values) => planOf(plant, levels, frequencies, values),
    encode(plan) {
      const { uses, open } = choicesIn(plant, plan);
      const values = new Float64Array(model.cost.length);
      for (const { key, column } of setups) values[column] = Number(open.has(key));
      for (const { pattern, column } of frequencies) values[column] = uses.get(keyOf(pattern)) ?? 0;
      return values;
    },
  };
}

export function addPatterns(
  builder: ModelBuilder,
  plant: Plant,
  patterns: Pattern[],
): { usages: Usage[]; frequencies: Frequency[]; setups: Setup[] } {
  const setups: Setup[] = [];
  const frequencies: Frequency[] = [];
  const usages = patterns.map((pattern): Usage => {
    const { holder, period, counts } = pattern;
    const { isVehicle, row } = plant.holders[holder];
    const [upper, tags] = [mostUses(plant, pattern), { period }];
    const cost = isVehicle ? plant.vehicles[row].tripCost : plant.rates.objects[row][period].cutCost;
    const column = builder.integer({ name: 'pattern', cost, upper, tags });
    frequencies.push({ pattern, column });
    const yields = counts.map((count): Term[] => (count > 0 ? [[count, column]] : []));
    const usage = { holder, period, uses: terms([column]), yields };
    if (isVehicle) return { ...usage, setups: [] };

    const setup = builder.binary({ name: 'patternSetup', cost: plant.rates.objects[row][period].patternCost, tags });
    addForcing(builder, { setup, quantity: column }, upper, tags);
    const products = range(plant.products.length).filter((product) =>
      counts.some((count, part) => count > 0 && plant.bill[part][product] > 0),
    );
    setups.push({ key: keyOf(pattern), column: setup, level: 2, period, products });
    return { ...usage, setups: terms([setup]) };
  });
  return { usages, frequencies, setups };
}

function addCovering(builder: ModelBuilder, plant: Plant, levels: Levels, usages: Usage[], covering: Covering): void {
  addProductCovers(builder, plant, levels, covering.products ?? []);
  if (!covering.parts) return;
  const cutIn = plant.parts.map((_, part) =>
    range(plant.periods).map((period) => {
      const isCut = builder.continuous({ name: 'isCut', upper: 1, tags: { period } });
      const setups = usages.flatMap((usage) =>
        usage.period === period && usage.yields[part]?.length > 0 ? usage.setups : [],
      );
      builder.atLeast([...setups, [-1, isCut]], 0, { part, period });
      return isCut;
    }),
  );
  addPartCovers(builder, plant, levels, cutIn);
}
