import { type BendersProblem, benders, partition, untaggedInMaster } from '../../../methods/benders/index.ts';
import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { cutAndBranch } from '../../../methods/cut-and-branch.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio, treeProof } from '../../../methods/portfolio/index.ts';
import { search } from '../../../methods/search/index.ts';
import { fixAndOptimize, relaxAndFix, rollingHorizon } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { once } from '../../../support/once.ts';
import { evaluate } from './evaluate.ts';
import { flowModel } from './flow-model.ts';
import { furnaceOf } from './furnace.ts';
import { generate } from './generate.ts';
import { furnaceLandscape } from './landscape.ts';
import { patternModel, patternModelNames } from './pattern-model.ts';
import { cheapestBy, exactKey, generatePatterns } from './patterns.ts';
import { pictures } from './pictures.ts';
import { type FurnaceProblem, reducedPatterns } from './reduced-patterns.ts';
import { type GlassData, type GlassPlan, glassFaults, instanceSchema, planSchema } from './schema.ts';

/** HiGHS has a plan for such a furnace at once, and a proof in seconds. */
function isSmall({ furnace: { days, families, products } }: FurnaceProblem): boolean {
  return days.length * families.length <= 12 && days.length * products.length <= 200;
}

/** HiGHS keeps its worker to the end, so a lone worker must finish the search first. */
function takesTurns(problem: FurnaceProblem, { workers }: { workers: number }): boolean {
  return !isSmall(problem) && workers === 1;
}

function sharesWorkers(problem: FurnaceProblem, { workers }: { workers: number }): boolean {
  return !isSmall(problem) && workers > 1;
}

const auto = portfolio<FurnaceProblem>([
  ...treeProof({ when: isSmall }),
  { method: search, from: 0.02, when: isSmall },
  { method: search, until: 0.6, when: takesTurns },
  { method: cutAndBranch, from: 0.6, when: takesTurns },
  { method: search, when: sharesWorkers },
  { method: cutAndBranch, weight: 4, from: 0.02, when: sharesWorkers },
]);

export const glassCampaigns: Kind<GlassData> = {
  name: 'glass-campaigns',
  summary: 'the order and length of colour and coating campaigns on a float-glass furnace, with co-production',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['quantity', 'money'] },
  faults: glassFaults,
  formats: [],
  generate,
  problem(data): FurnaceProblem & BendersProblem<GlassPlan> {
    const furnace = furnaceOf(data);
    const flow = once(() => flowModel(furnace));
    const patterns = once(() => cheapestBy(generatePatterns(furnace, 'complete'), exactKey));
    const papers = patternModelNames.map((name) => [name, once(() => patternModel(furnace, patterns(), name))]);
    return {
      furnace,
      evaluate: (plan) => evaluate(data, plan),
      formulations: { flow, ...Object.fromEntries(papers) },
      decomposition: once(() => partition(flow(), untaggedInMaster(flow().model, 'product'))),
      landscape: furnaceLandscape(furnace),
    };
  },
  methods: [
    auto,
    monolithic,
    cutAndBranch,
    branchAndCut,
    reducedPatterns,
    benders,
    relaxAndFix,
    rollingHorizon,
    fixAndOptimize,
    search,
  ],
  pictures,
};
