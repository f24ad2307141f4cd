import { clamp, range } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { overallPatterns } from './master.ts';
import { type PatternModel, patternModel } from './model.ts';
import { distinct, inPeriods } from './patterns.ts';
import { choicesIn } from './plan.ts';
import { plantOf } from './plant.ts';
import type { PlantProblem } from './problem.ts';
import type { PlantPlan } from './schema.ts';

/** A model that holds the plan, and the integer columns to solve for again. */
interface Freed {
  formulation: PatternModel;
  free: number[];
}

/** `share` is how much of the plan to free. */
type Draw = (problem: PlantProblem, plan: PlantPlan, share: number, random: Random) => Freed;

const columnsOf = (decisions: { column: number }[]): number[] => decisions.map(({ column }) => column);
const howMany = (share: number, count: number): number => clamp(Math.round(share * count), 1, count);

export const neighbourhoods: Record<string, Draw> = {
  /** How often the plan's patterns are used. Rounding up leaves surplus, and a change to one can save it in others. */
  frequencies({ plant }, plan) {
    const formulation = patternModel(plant, choicesIn(plant, plan).patterns);
    const { frequencies, setups } = formulation;
    return { formulation, free: columnsOf([...frequencies, ...setups.filter(({ level }) => level === 2)]) };
  },

  /** When some products are assembled, from the parts that the plan cuts. */
  products({ plant }, plan, share, random) {
    const count = plant.products.length;
    const products = random.shuffled(range(count)).slice(0, howMany(share, count));
    const formulation = patternModel(plant, choicesIn(plant, plan).patterns, { products });
    const own = formulation.setups.filter((setup) => setup.level === 3 && products.includes(setup.products[0]));
    return { formulation, free: columnsOf(own) };
  },

  /** Everything in some periods, with the plan's other patterns and new ones for what is assembled there. */
  periods({ plant }, plan, share, random) {
    const length = howMany(share, plant.periods);
    const first = clamp(random.integer(1 - length, plant.periods - 1), 0, plant.periods - length);
    const window = range(length).map((offset) => first + offset);
    const { patterns } = choicesIn(plant, plan);
    const demand = plan.lots.filter(({ period }) => window.includes(period - 1));
    const fresh = random.chance(0.3) ? overallPatterns(plantOf({ ...plant, demand })).used : patterns;
    const own = patterns.filter(({ period }) => window.includes(period));
    const formulation = patternModel(plant, distinct([...patterns, ...inPeriods([...own, ...fresh], window)]));
    const setups = formulation.setups.filter(({ period }) => window.includes(period));
    const frequencies = formulation.frequencies.filter(({ pattern }) => window.includes(pattern.period));
    return { formulation, free: columnsOf([...setups, ...frequencies]) };
  },
};
