import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { dantzigWolfe } from '../../../methods/dantzig-wolfe/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio, treeProof } from '../../../methods/portfolio/index.ts';
import { search } from '../../../methods/search/index.ts';
import { fixAndOptimize, relaxAndFix } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { once } from '../../../support/once.ts';
import { byAutoclave } from './by-autoclave.ts';
import { type CuringProblem, columnFixing } from './column-fixing.ts';
import { evaluate } from './evaluate.ts';
import { generate } from './generate.ts';
import { curingLandscape } from './landscape.ts';
import { curingModel } from './model.ts';
import { pictures } from './pictures.ts';
import { type CuringData, curingFaults, instanceSchema, planSchema } from './schema.ts';

function curingProblem(data: CuringData): CuringProblem {
  const [tight, sim, oim] = (['tight', 'sim', 'oim'] as const).map((shape) => once(() => curingModel(data, shape)));
  return {
    tight,
    evaluate: (plan) => evaluate(data, plan),
    formulations: { tight, sim, oim },
    decompositions: { autoclave: () => byAutoclave(data, tight()) },
    landscape: curingLandscape(data),
  };
}

const isSmall = ({ tight }: CuringProblem): boolean => tight().loads.length <= 100;

const auto = portfolio<CuringProblem>([
  ...treeProof({ when: isSmall }),
  { method: dantzigWolfe, settings: { stop: 'bound' }, weight: 2, when: (problem) => !isSmall(problem) },
  { method: search, until: 0.85, when: (problem) => !isSmall(problem) },
  { method: fixAndOptimize, from: 0.85 },
]);

export const autoclaves: Kind<CuringData> = {
  name: 'autoclaves',
  summary: 'loads of parts that need the same cure, and the assembly of products from them',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['length', 'money'] },
  faults: curingFaults,
  formats: [],
  generate,
  problem: curingProblem,
  pictures,
  methods: [auto, monolithic, branchAndCut, dantzigWolfe, columnFixing, relaxAndFix, fixAndOptimize, search],
};
