import type { Problem } from '../../../methods/problem.ts';
import { extremeRows } from '../../../planning/by-period.ts';
import { overload } from '../../../planning/overload.ts';
import { InputError } from '../../../support/errors.ts';
import { once } from '../../../support/once.ts';
import { evaluate } from './evaluate.ts';
import { plantLandscape } from './landscape.ts';
import { type Generated, overallPatterns } from './master.ts';
import { fullCovering, patternModel } from './model.ts';
import { allPatterns, type Pattern } from './patterns.ts';
import { type Plant, plantOf } from './plant.ts';
import type { PlantData, PlantPlan } from './schema.ts';

export interface PlantProblem extends Problem<PlantPlan> {
  plant: Plant;
  /** Every pattern, unless there are too many to list. */
  listed(): Pattern[] | undefined;
  /** With so few, HiGHS may well prove the optimum. */
  hasFewPatterns(): boolean;
  overall(): Generated;
}

/** Over all periods. With more, HiGHS spends a minute on its first node. */
const mostListed = 5000;
const fewPatterns = 500;

export function plantProblem(data: PlantData): PlantProblem {
  const plant = plantOf(data);
  const listed = once(() => allPatterns(plant, mostListed));
  const overall = once(() => overallPatterns(plant));
  const patterns = (): Pattern[] => {
    const all = listed();
    if (all) return all;
    throw new InputError(`this plant has more than ${mostListed} patterns, so its whole model cannot be written out`);
  };
  return {
    plant,
    listed,
    hasFewPatterns: () => (listed()?.length ?? Infinity) <= fewPatterns,
    overall,
    evaluate: (plan) => evaluate(data, plan),
    obstacles: () =>
      overload({
        hours: plant.capacities.map(({ assemblyHours }) => assemblyHours),
        products: extremeRows(plant.rates.products, Math.min).map((product) => ({ ...product, openingStock: 0 })),
        demand: data.demand,
      }),
    formulations: {
      tight: once(() => patternModel(plant, patterns(), fullCovering(plant))),
      plain: once(() => patternModel(plant, patterns())),
    },
    landscape: plantLandscape(plant, () => overall().used),
  };
}
