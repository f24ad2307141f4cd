import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { dantzigWolfe } from '../../../methods/dantzig-wolfe/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio, searchThenProof } from '../../../methods/portfolio/index.ts';
import { search } from '../../../methods/search/index.ts';
import { splitHorizon } from '../../../methods/split-horizon/index.ts';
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

/** Products times periods. */
const sizeOf = ({ shop }: LotsProblem): number => shop.products.length * shop.hours.length;
/** Prices alone leave a small gap here, and a model would take gigabytes. */
const isHuge = (problem: LotsProblem): boolean => problem.isSingleLevel && sizeOf(problem) > 25_000;
const isOrdinary = (problem: LotsProblem): boolean => problem.isSingleLevel && !isHuge(problem);
/** A tree is slow to reach its first plan here. */
const isLarge = (problem: LotsProblem): boolean => isOrdinary(problem) && sizeOf(problem) > 800;
const hasFewLevels = (problem: LotsProblem): boolean => !problem.isSingleLevel && sizeOf(problem) <= 200;
const hasManyLevels = (problem: LotsProblem): boolean => !problem.isSingleLevel && !hasFewLevels(problem);

/** On a huge shop the search gains next to nothing, but it can work off overtime that prices have left. */
const rescue: typeof search = {
  ...search,
  solve: async (run, settings) => (run.best ? undefined : search.solve(run, settings)),
};

const auto = portfolio<LotsProblem>([
  { method: setupTree, when: fitsSetupTree },
  { method: dantzigWolfe, when: (problem) => isOrdinary(problem) && !fitsSetupTree(problem) },
  { method: search, weight: 4, until: 0.5, when: isLarge },
  { method: fixAndOptimize, from: 0.5, when: isOrdinary },
  { method: pricedPlan, weight: 8, until: 0.15, when: (problem) => isOrdinary(problem) && sizeOf(problem) > 5000 },

  { method: pricedPlan, when: isHuge },
  // It starts once the prices are done, and has too few moves for each setup to undo any heat.
  { method: rescue, settings: { heat: 0.05, chill: 0.1 }, from: 0.8, when: isHuge },

  ...searchThenProof(hasFewLevels),
  { method: search, weight: 8, when: hasManyLevels },
  {
    method: splitHorizon,
    settings: { spare: 0.5 },
    weight: 8,
    from: 0.02,
    until: 0.85,
    when: (problem, { workers }) => hasManyLevels(problem) && workers > 1,
  },
  {
    method: splitHorizon,
    weight: 4,
    from: 0.04,
    until: 0.35,
    when: (problem, { workers }) => hasManyLevels(problem) && workers === 1,
  },
  { method: fixAndOptimize, settings: { formulation: 'tight' }, from: 0.85, when: hasManyLevels },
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
    splitHorizon,
    branchAndCut,
    dantzigWolfe,
    setupTree,
    relaxAndFix,
    rollingHorizon,
    fixAndOptimize,
    search,
  ],
};
