import { z } from 'zod';
import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { cutAndBranch } from '../../../methods/cut-and-branch.ts';
import { dantzigWolfe } from '../../../methods/dantzig-wolfe/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { search } from '../../../methods/search/index.ts';
import { setting } from '../../../methods/settings.ts';
import { fixAndOptimize, relaxAndFix, rollingHorizon } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { beam, fitsBeam } from './beam/beam.ts';
import { beamWindows } from './beam/windows.ts';
import { ddoFormat, dznFormat, pspFormat } from './formats.ts';
import { generate, generateAttributes, generateFamilies } from './generate.ts';
import { pictures } from './pictures.ts';
import { type LineProblem, lineProblem } from './problem.ts';
import { instanceSchema, type LineData, lineFaults, planSchema } from './schema.ts';
import { warmStart } from './warm-start.ts';

const varies = ({ hasVaryingBatches = false }: LineProblem): boolean => hasVaryingBatches;

const auto = portfolio<LineProblem>([
  { method: beam, weight: 100, when: (problem) => !varies(problem) && fitsBeam(problem) },
  { method: beamWindows, from: 0.02, when: (problem) => !varies(problem) },
  { method: monolithic, when: varies },
  { method: fixAndOptimize, from: 0.05, when: varies },
]);

export const discreteLots: Kind<LineData> = {
  name: 'discrete-lots',
  summary: 'one line that makes a batch a period, with changeovers that depend on the sequence',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['quantity', 'money'] },
  faults: lineFaults,
  formats: [pspFormat, dznFormat, ddoFormat],
  generate,
  variants: { attributes: generateAttributes, families: generateFamilies },
  settings: z.object({
    moves: setting
      .choice("of annealing: short blocks of batches, or the paper's swaps and inserts", ['blocks', 'paper'])
      .default('blocks'),
  }),
  problem: lineProblem,
  pictures,
  methods: [
    auto,
    monolithic,
    branchAndCut,
    beam,
    beamWindows,
    dantzigWolfe,
    cutAndBranch,
    warmStart,
    relaxAndFix,
    rollingHorizon,
    fixAndOptimize,
    search,
  ],
};
