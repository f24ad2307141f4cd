import { z } from 'zod';
import { type LogicProblem, logicBenders } from '../../../methods/benders/index.ts';
import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio, treeProof } from '../../../methods/portfolio/index.ts';
import { formulationOf, type Problem } from '../../../methods/problem.ts';
import { search } from '../../../methods/search/index.ts';
import { setting } from '../../../methods/settings.ts';
import { fixAndOptimize, relaxAndFix, rollingHorizon } from '../../../methods/windows/index.ts';
import { integerColumns } from '../../../model/model.ts';
import type { Kind } from '../../../planning/kind.ts';
import { once } from '../../../support/once.ts';
import { type Assignment, biLevel } from './bi-level.ts';
import { evaluate } from './evaluate.ts';
import { generate } from './generate.ts';
import { plantLandscape } from './landscape.ts';
import { obstacles } from './obstacles.ts';
import { paperModel } from './paper-model.ts';
import { pathModel } from './path-model.ts';
import { pictures } from './pictures.ts';
import { plantOf } from './plant.ts';
import { instanceSchema, type PlantData, type PlantPlan, planSchema, plantFaults } from './schema.ts';
import { paperUpperLevel, withOrderRelaxed } from './upper-level.ts';

const settings = z.object({
  upperLevel: setting
    .choice("for benders: the model that chooses each period's products", ['path', 'paper'])
    .default('path'),
  lowerLevel: setting.choice('for benders: the model that schedules them', ['path', 'paper']).default('path'),
});

/** Up to this many binaries, HiGHS proves a plan optimal within a minute or so. */
const isProvable = (problem: Problem): boolean => integerColumns(formulationOf(problem).model).length <= 400;

/** A quick search hands HiGHS its start. HiGHS then proves it, or on a large plant gives the bound. */
const auto = portfolio([
  { method: search, name: 'quick search', until: 0.015 },
  ...treeProof({ from: 0.015, when: isProvable }),
  { method: monolithic, from: 0.015, when: (problem) => !isProvable(problem) },
  { method: search, from: 0.015, weight: 4, when: (problem) => !isProvable(problem) },
  { method: search, name: 'late search', from: 0.3, when: isProvable },
]);

export const continuousPlant: Kind<PlantData> = {
  name: 'continuous-plant',
  summary: 'products, sequences, run lengths and sales of one continuous unit, for the most profit',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['quantity', 'hours', 'money'], columns: { holdingCost: { money: 1, quantity: -1, hours: -1 } } },
  faults: plantFaults,
  formats: [],
  generate,
  settings,
  problem(data, chosen): LogicProblem<PlantPlan, Assignment> {
    const { upperLevel, lowerLevel } = settings.parse(chosen);
    const plant = plantOf(data);
    const formulations = { path: once(() => pathModel(plant)), paper: once(() => paperModel(plant)) };
    return {
      maximise: true,
      evaluate: (plan) => evaluate(plant, plan),
      obstacles: () => obstacles(data),
      formulations,
      landscape: plantLandscape(plant),
      logic: once(() => {
        const upper = upperLevel === 'paper' ? paperUpperLevel(plant) : withOrderRelaxed(formulations.path());
        return biLevel(plant, upper, formulations[lowerLevel]());
      }),
    };
  },
  methods: [auto, monolithic, branchAndCut, logicBenders, relaxAndFix, rollingHorizon, fixAndOptimize, search],
  pictures,
};
