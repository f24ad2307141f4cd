import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { dantzigWolfe } from '../../../methods/dantzig-wolfe/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { search } from '../../../methods/search/index.ts';
import { fixAndOptimize, relaxAndFix, rollingHorizon } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { generate } from './generate.ts';
import { generateLevels } from './levels/generate.ts';
import { levelFaults } from './levels/structure.ts';
import { pictures } from './pictures.ts';
import { pricedPlan } from './priced-plan.ts';
import { type LotsProblem, lotsProblem } from './problem.ts';
import { instanceSchema, type LotsData, planSchema } from './schema.ts';
import { fitsSetupTree, setupTree } from './setup-tree/setup-tree.ts';
import { trigeiroFormat } from './trigeiro-format.ts';

const setupCount = ({ shop }: LotsProblem): number => shop.products.length * shop.hours.length;
/** Beyond this many setups, a tree is slow to reach its first plan. */
const isLarge = (problem: LotsProblem): boolean => problem.isSingleLevel && setupCount(problem) > 800;
/** Beyond this many, prices alone leave a small gap, and moves one at a time gain next to nothing. */
const isHuge = (problem: LotsProblem): boolean => isLarge(problem) && setupCount(problem) > 10_000;
const hasLevels = ({ isSingleLevel }: LotsProblem): boolean => !isSingleLevel;

const auto = portfolio<LotsProblem>([
  { method: pricedPlan, weight: 8, when: isHuge },
  { method: setupTree, when: fitsSetupTree },
  { method: dantzigWolfe, when: (problem) => problem.isSingleLevel && !fitsSetupTree(problem) && !isHuge(problem) },
  { method: search, weight: 4, until: 0.5, when: (problem) => isLarge(problem) && !isHuge(problem) },
  { method: fixAndOptimize, from: 0.5, when: ({ isSingleLevel }) => isSingleLevel },
  { method: search, weight: 4, when: hasLevels },
  { method: monolithic, when: hasLevels },
]);

export const capacitatedLots: Kind<LotsData> = {
  name: 'capacitated-lots',
  summary: 'lot sizes for many products that share limited hours, with setups, bills of materials and backlog',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['quantity', 'hours', 'money'], columns: { 'components.quantity': {} } },
  faults: levelFaults,
  formats: [trigeiroFormat],
  generate,
  variants: { levels: generateLevels },
  problem: lotsProblem,
  pictures,
  methods: [
    auto,
    monolithic,
    branchAndCut,
    dantzigWolfe,
    setupTree,
    relaxAndFix,
    rollingHorizon,
    fixAndOptimize,
    search,
  ],
};
