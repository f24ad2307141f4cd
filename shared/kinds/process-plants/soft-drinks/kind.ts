import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { cutAndBranch } from '../../../methods/cut-and-branch.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio, searchThenProof, treeProof } from '../../../methods/portfolio/index.ts';
import { search } from '../../../methods/search/index.ts';
import { fixAndOptimize, relaxAndFix, rollingHorizon } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { once } from '../../../support/once.ts';
import { evaluate } from './evaluate.ts';
import { generate } from './generate.ts';
import { drinksLandscape } from './landscape.ts';
import { microModel } from './micro-model.ts';
import { pictures } from './pictures.ts';
import { plantOf } from './plant.ts';
import { instanceSchema, type PlantData, planSchema, plantFaults } from './schema.ts';
import { type DrinksProblem, subtourCuts } from './subtour-cuts.ts';
import { walkModel } from './walk-model.ts';

/** Up to here HiGHS has a chance to prove a plan optimal within a minute. */
const isProvable = ({ plant }: DrinksProblem): boolean => plant.periods * plant.products.length <= 30;

const isLarge = (problem: DrinksProblem): boolean => !isProvable(problem);

const auto = portfolio<DrinksProblem>([
  ...searchThenProof(isProvable, treeProof),
  { method: search, weight: 8, when: isLarge },
  { method: branchAndCut, weight: 8, from: 0.02, when: isLarge },
  { method: fixAndOptimize, from: 0.85, when: isLarge },
]);

export const softDrinks: Kind<PlantData> = {
  name: 'soft-drinks',
  summary: 'tankfuls of syrup and their order on filling lines, with tank and line changeovers in step',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['quantity', 'hours', 'money'] },
  faults: plantFaults,
  formats: [],
  generate,
  pictures,
  problem(data): DrinksProblem {
    const plant = plantOf(data);
    return {
      plant,
      evaluate: (plan) => evaluate(plant, plan),
      formulations: {
        tight: once(() => walkModel(plant, { connected: true, degrees: true, coverage: true })),
        f1: once(() => walkModel(plant, { connected: true })),
        r1: once(() => microModel(plant, 'pairs')),
        r2: once(() => microModel(plant, 'flow')),
      },
      master: once(() => walkModel(plant, { degrees: true })),
      landscape: drinksLandscape(plant),
    };
  },
  methods: [
    auto,
    monolithic,
    branchAndCut,
    subtourCuts,
    cutAndBranch,
    relaxAndFix,
    rollingHorizon,
    fixAndOptimize,
    search,
  ],
};
