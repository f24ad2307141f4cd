import type { Problem } from '../../../methods/problem.ts';
import { once } from '../../../support/once.ts';
import { evaluate } from './evaluate.ts';
import { bottlingLandscape } from './landscape.ts';
import { type BottlingModel, bottlingModel, type Shape } from './model.ts';
import { type Plant, plantOf } from './plant.ts';
import type { BottlingData, BottlingPlan } from './schema.ts';

export interface BottlingProblem extends Problem<BottlingPlan> {
  plant: Plant;
  formulations: Record<Shape, () => BottlingModel>;
}

export function bottlingProblem(data: BottlingData): BottlingProblem {
  const plant = plantOf(data);
  const shaped = (shape: Shape): (() => BottlingModel) => once(() => bottlingModel(plant, shape));
  return {
    plant,
    evaluate: (plan) => evaluate(data, plan),
    formulations: { tight: shaped('tight'), paper: shaped('paper'), linked: shaped('linked') },
    landscape: bottlingLandscape(plant),
  };
}
