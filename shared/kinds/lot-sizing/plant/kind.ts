import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import type { Problem } from '../../../methods/problem.ts';
import { fixAndOptimize, relaxAndFix } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { once } from '../../../support/once.ts';
import { evaluate } from './evaluate.ts';
import { plantFaults, plantRemarks } from './faults.ts';
import { generate } from './generate.ts';
import { plantModel } from './model/plant-model.ts';
import { obstacles } from './obstacles.ts';
import { answers } from './planner/answers.ts';
import { pictures } from './planner/pictures.ts';
import { periodsSince, roll } from './planner/roll.ts';
import { plantOf } from './plant.ts';
import { instanceSchema, measures, type PlantData, type PlantPlan, planSchema } from './schema.ts';

const auto = portfolio([{ method: monolithic }, { method: fixAndOptimize, from: 0.1 }]);

export const plant: Kind<PlantData> = {
  name: 'plant',
  summary: 'an ordinary factory, with bills of materials, changeovers, shifts, batches and dated orders',
  instance: instanceSchema,
  plan: planSchema,
  measures,
  faults: plantFaults,
  remarks: plantRemarks,
  formats: [],
  generate,
  pictures,
  answers,
  replanning: {
    firstDay: ({ start }) => start,
    periodsSince,
    roll: (data, plan, periods) => roll(data, plan as PlantPlan, periods),
  },
  problem(data): Problem<PlantPlan> {
    const factory = plantOf(data);
    return {
      evaluate: (plan) => evaluate(factory, plan),
      obstacles: () => obstacles(factory),
      formulations: {
        tight: once(() => plantModel(factory, { covers: true })),
        plain: once(() => plantModel(factory, { covers: false })),
      },
    };
  },
  methods: [auto, monolithic, branchAndCut, relaxAndFix, fixAndOptimize],
};
