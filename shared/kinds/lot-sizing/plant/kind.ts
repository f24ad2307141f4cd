import { z } from 'zod';
import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { cutAndBranch } from '../../../methods/cut-and-branch.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { search } from '../../../methods/search/index.ts';
import { setting } from '../../../methods/settings.ts';
import { fixAndOptimize, relaxAndFix } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { auto } from './auto.ts';
import { plantFaults, plantRemarks } from './faults.ts';
import { generate } from './generate.ts';
import { answers } from './planner/answers.ts';
import { pictures } from './planner/pictures.ts';
import { periodsSince, roll } from './planner/roll.ts';
import { plantProblem } from './problem.ts';
import { anchor, repair } from './replan.ts';
import { instanceSchema, measures, type PlantData, type PlantPlan, planSchema } from './schema.ts';

const settings = z.object({
  moveCost: setting.positive('with --start, the cost of moving, dropping or resizing one of its lots').optional(),
});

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
    anchor: (data, plan, freeze, chosen) => anchor(data, plan as PlantPlan, freeze, settings.parse(chosen).moveCost),
    repair: (data, plan, _settings, seconds) => repair(data, plan as PlantPlan, seconds),
    firstDay: ({ start }) => start,
    periodsSince,
    roll: (data, plan, periods) => roll(data, plan as PlantPlan, periods),
  },
  settings,
  problem: plantProblem,
  methods: [auto, monolithic, cutAndBranch, branchAndCut, search, relaxAndFix, fixAndOptimize],
};
