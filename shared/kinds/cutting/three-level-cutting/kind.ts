import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { search } from '../../../methods/search/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { lotSizingBound } from './bound.ts';
import { generate, generateDistribution } from './generate.ts';
import { columnFixing, hybrid } from './hybrid.ts';
import { improve } from './improve.ts';
import { pictures } from './pictures.ts';
import { type PlantProblem, plantProblem } from './problem.ts';
import { instanceSchema, type PlantData, planSchema, plantFaults } from './schema.ts';
import { wholeModel } from './whole-model.ts';

const auto = portfolio<PlantProblem>([
  { method: monolithic, when: (problem) => problem.hasFewPatterns() },
  { method: search, until: 0.75, weight: 2, when: (problem, run) => run.workers > 1 || !problem.hasFewPatterns() },
  { method: lotSizingBound, when: (problem) => !problem.hasFewPatterns() },
  { method: improve, from: 0.75 },
]);

export const threeLevelCutting: Kind<PlantData> = {
  name: 'three-level-cutting',
  summary: 'making or buying objects, cutting them into parts, assembling products and trucking them to a warehouse',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['hours', 'length', 'money'] },
  faults: plantFaults,
  formats: [],
  generate,
  variants: { distribution: generateDistribution },
  problem: plantProblem,
  pictures,
  methods: [auto, wholeModel, hybrid, columnFixing, search, improve],
};
