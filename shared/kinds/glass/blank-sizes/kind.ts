import { benders } from '../../../methods/benders/index.ts';
import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { search } from '../../../methods/search/index.ts';
import { fixAndOptimize, relaxAndFix } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { enumerate } from './enumerate.ts';
import { generate, generateAnyShape } from './generate.ts';
import { pictures } from './pictures.ts';
import { type GlassProblem, glassProblem } from './problem.ts';
import { type GlassData, glassFaults, instanceSchema, planSchema } from './schema.ts';

const auto = portfolio<GlassProblem>([{ method: enumerate }, { method: benders, from: 0.1 }]);

export const blankSizes: Kind<GlassData> = {
  name: 'blank-sizes',
  summary: 'the few sizes of glass blank from which all orders are cut with the least waste',
  instance: instanceSchema,
  plan: planSchema,
  faults: glassFaults,
  formats: [],
  generate,
  variants: { 'any-shape': generateAnyShape },
  problem: glassProblem,
  pictures,
  methods: [auto, monolithic, branchAndCut, enumerate, benders, relaxAndFix, fixAndOptimize, search],
};
