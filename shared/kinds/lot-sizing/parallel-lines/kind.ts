import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { cutAndBranch } from '../../../methods/cut-and-branch.ts';
import { blocksByTag, type DecomposableProblem, dantzigWolfe } from '../../../methods/dantzig-wolfe/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { relaxation } from '../../../methods/relaxation.ts';
import { search } from '../../../methods/search/index.ts';
import { splitHorizon } from '../../../methods/split-horizon/index.ts';
import { fixAndOptimize, relaxAndFix, rollingHorizon } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { sum } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import { evaluate } from './evaluate.ts';
import { flowModel } from './flow-model.ts';
import { generate } from './generate.ts';
import { glspplFormat } from './glsppl-format.ts';
import { linesLandscape } from './landscape.ts';
import { obstacles } from './obstacles.ts';
import { paperOrderings } from './orderings.ts';
import { paperModel } from './paper-model.ts';
import { pictures } from './pictures.ts';
import { plantOf } from './plant.ts';
import { type LinesProblem, pricedBound } from './priced-bound.ts';
import { instanceSchema, type LinesPlan, lotRemarks, type PlantData, planSchema, plantFaults } from './schema.ts';

/** Of the flow model, which has one for each changeover and setup in a period. */
const integerCount = ({ plant }: LinesProblem): number =>
  sum(plant.machines.map(({ setups }) => setups.length + plant.periods * setups.length ** 2));

/** Up to here HiGHS's heuristics and restarts take longer than its tree. */
const isTiny = (problem: LinesProblem): boolean => integerCount(problem) <= 50;

/** Up to here HiGHS has a chance to prove a plan optimal within minutes. */
const isProvable = (problem: LinesProblem): boolean => integerCount(problem) <= 600;

/** Beyond this even the LP takes minutes and gigabytes, so no model is built. */
const hasModel = (problem: LinesProblem): boolean => integerCount(problem) <= 40_000;

const isLarge = (problem: LinesProblem): boolean => !isProvable(problem) && hasModel(problem);

/** Up to here our own general cuts and tree raise the bound sooner than those of HiGHS. */
const hasQuickNodes = (problem: LinesProblem): boolean => integerCount(problem) <= 3000;

const auto = portfolio<LinesProblem>([
  {
    method: monolithic,
    settings: (problem) => ({ formulation: 'tight', lean: isTiny(problem) }),
    when: isProvable,
  },
  // A tiny plant is proven before a second thread could start.
  { method: search, weight: 8, from: 0.01, when: isProvable },
  { method: search, weight: 8, when: (problem) => !isProvable(problem) },
  // It waits for the search's first plan, at whose cost its steps aim.
  { method: pricedBound, weight: 8, from: 0.05, when: (problem) => integerCount(problem) > 15_000 },
  { method: relaxation, name: 'quick relaxation', settings: { formulation: 'flow' }, until: 0.2, when: isLarge },
  { method: branchAndCut, weight: 8, from: 0.02, when: (problem) => isLarge(problem) && hasQuickNodes(problem) },
  {
    method: cutAndBranch,
    weight: 16,
    from: 0.02,
    until: 0.85,
    when: (problem, run) => isLarge(problem) && !hasQuickNodes(problem) && run.workers > 1,
  },
  // A lone worker goes back to the search after the rounds of cuts.
  {
    method: cutAndBranch,
    settings: { stop: 'bound' },
    weight: 16,
    from: 0.02,
    until: 0.4,
    when: (problem, run) => isLarge(problem) && !hasQuickNodes(problem) && run.workers === 1,
  },
  {
    method: splitHorizon,
    settings: { spare: 0.5 },
    weight: 8,
    from: 0.02,
    when: (problem, run) => isLarge(problem) && run.workers > 3,
  },
  { method: fixAndOptimize, settings: { formulation: 'flow' }, from: 0.85, when: hasModel },
]);

export const parallelLines: Kind<PlantData> = {
  name: 'parallel-lines',
  summary: 'lot sizes and sequences on unrelated parallel machines, with backlog and a shared warehouse',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['quantity', 'hours', 'money'] },
  faults: plantFaults,
  remarks: lotRemarks,
  formats: [glspplFormat],
  generate,
  pictures,
  problem(data): DecomposableProblem<LinesPlan> & LinesProblem {
    const plant = plantOf(data);
    const tight = once(() => flowModel(plant, { coverage: true }));
    return {
      plant,
      evaluate: (plan) => evaluate(plant, plan),
      obstacles: () => obstacles(plant),
      formulations: {
        tight,
        flow: once(() => flowModel(plant, { coverage: false })),
        paper: once(() => paperModel(plant)),
      },
      decompositions: { machine: () => ({ formulation: tight(), blocks: blocksByTag(tight().model, 'machine') }) },
      orderings: paperOrderings(plant),
      landscape: linesLandscape(plant),
    };
  },
  methods: [
    auto,
    monolithic,
    branchAndCut,
    cutAndBranch,
    splitHorizon,
    dantzigWolfe,
    relaxAndFix,
    rollingHorizon,
    fixAndOptimize,
    search,
  ],
};
