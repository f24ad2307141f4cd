import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { search } from '../../../methods/search/index.ts';
import { fixAndOptimize, relaxAndFix } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { dayBlocks } from './day-blocks.ts';
import { generate, variants } from './generate.ts';
import { partialRelaxation } from './partial-relaxation.ts';
import { pictures } from './pictures.ts';
import { type BottlingProblem, bottlingProblem } from './problem.ts';
import { type BottlingData, bottlingFaults, instanceSchema, planSchema } from './schema.ts';
import { shiftPatterns } from './shift-patterns.ts';

const auto = portfolio<BottlingProblem>([
  { method: shiftPatterns, weight: 2 },
  // By then the best plan has promising shifts, which the search seldom changes.
  { method: search, from: 0.2 },
  { method: fixAndOptimize, from: 0.7 },
]);

export const bottlingShifts: Kind<BottlingData> = {
  name: 'bottling-shifts',
  summary: 'the shifts and products of bottling lines that share crews, moulds and syrups, with the least shortage',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['quantity', 'money'] },
  faults: bottlingFaults,
  formats: [],
  generate,
  variants,
  problem: bottlingProblem,
  pictures,
  methods: [
    auto,
    monolithic,
    branchAndCut,
    shiftPatterns,
    dayBlocks,
    partialRelaxation,
    search,
    relaxAndFix,
    fixAndOptimize,
  ],
};
