import type { Problem } from '../../../methods/problem.ts';
import { sum } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import { evaluate } from './evaluate.ts';
import { plantModel } from './model/plant-model.ts';
import { dependsOnOrder } from './model/stages.ts';
import { obstacles } from './obstacles.ts';
import { type Plant, plantOf } from './plant.ts';
import type { PlantData, PlantPlan } from './schema.ts';
import { plantLandscape } from './search/landscape.ts';

export interface PlantProblem extends Problem<PlantPlan> {
  plant: Plant;
  /** About how many integer columns its model has. Counting them builds nothing. */
  decisions(): number;
}

/** Beyond this, the model's LP takes HiGHS many minutes. */
export const mostModelledDecisions = 30_000;

export function plantProblem(data: PlantData): PlantProblem {
  const plant = plantOf(data);
  const decisions = once(() =>
    sum(
      plant.machines.map((machine) => {
        const setups = machine.rates.length;
        return (plant.periods - machine.firstOpenPeriod) * setups * (dependsOnOrder(machine) ? setups : 3);
      }),
    ),
  );
  return {
    plant,
    decisions,
    canBeSolvedWhole: () => decisions() <= mostModelledDecisions,
    evaluate: (plan) => evaluate(plant, plan),
    obstacles: () => obstacles(plant),
    formulations: {
      tight: once(() => plantModel(plant, { covers: true })),
      plain: once(() => plantModel(plant, { covers: false })),
    },
    landscape: plantLandscape(plant),
  };
}
