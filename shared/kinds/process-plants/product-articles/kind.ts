import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio, searchThenProof, treeProof } from '../../../methods/portfolio/index.ts';
import type { Problem } from '../../../methods/problem.ts';
import { relaxation } from '../../../methods/relaxation.ts';
import { search } from '../../../methods/search/index.ts';
import { fixAndOptimize, relaxAndFix, rollingHorizon } from '../../../methods/windows/index.ts';
import { demandRows, unitsByPeriod } from '../../../planning/common-tables.ts';
import type { Kind } from '../../../planning/kind.ts';
import { once } from '../../../support/once.ts';
import { evaluate } from './evaluate.ts';
import { generate } from './generate.ts';
import { articlesLandscape } from './landscape.ts';
import { flowModel, paperModel } from './models.ts';
import { obstacles } from './obstacles.ts';
import { pictures } from './pictures.ts';
import { type Plant, plantOf } from './plant.ts';
import { type ArticlesPlan, instanceSchema, lotRemarks, type PlantData, planSchema, plantFaults } from './schema.ts';

interface ArticlesProblem extends Problem<ArticlesPlan> {
  plant: Plant;
}

/** Up to here HiGHS has a chance to prove a plan optimal within a minute. */
const isProvable = ({ plant }: ArticlesProblem): boolean => plant.periods * plant.products.length <= 80;

const isLarge = (problem: ArticlesProblem): boolean => !isProvable(problem);

const auto = portfolio<ArticlesProblem>([
  ...searchThenProof(isProvable, treeProof),
  { method: search, weight: 8, when: isLarge },
  { method: relaxation, settings: { formulation: 'flow' }, until: 0.3, when: isLarge },
  // The cuts at HiGHS's root improve the bound. Its tree adds little.
  { method: monolithic, from: 0.04, until: 0.35, when: isLarge },
  { method: fixAndOptimize, from: 0.9, when: isLarge },
]);

function withFrozenLots(data: PlantData, { lots }: ArticlesPlan, freeze: number): PlantData {
  if (freeze <= data.frozenPeriods) return data;
  const names = data.products.map(({ product }) => product);
  const made = demandRows(names, unitsByPeriod(data.products, data.periods, lots));
  const added = made.filter(({ period }) => period > data.frozenPeriods && period <= freeze);
  return { ...data, frozenPeriods: freeze, frozen: [...data.frozen, ...added] };
}

export const productArticles: Kind<PlantData> = {
  name: 'product-articles',
  summary: 'campaigns of products on one plant, and the articles sold from them, for the most profit',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['quantity', 'hours', 'money'] },
  faults: plantFaults,
  remarks: lotRemarks,
  formats: [],
  generate,
  pictures,
  replanning: { anchor: (data, plan, freeze) => withFrozenLots(data, plan as ArticlesPlan, freeze) },
  problem(data): ArticlesProblem {
    const plant = plantOf(data);
    return {
      plant,
      maximise: true,
      evaluate: (plan) => evaluate(plant, plan),
      obstacles: () => obstacles(plant),
      formulations: {
        tight: once(() => flowModel(plant, 'proportions')),
        flow: once(() => flowModel(plant, 'inventory')),
        inventory: once(() => paperModel(plant, 'inventory')),
        qtp: once(() => paperModel(plant, 'quantities')),
        ptp: once(() => paperModel(plant, 'proportions')),
      },
      landscape: articlesLandscape(plant),
    };
  },
  methods: [auto, monolithic, branchAndCut, relaxAndFix, rollingHorizon, fixAndOptimize, search],
};
