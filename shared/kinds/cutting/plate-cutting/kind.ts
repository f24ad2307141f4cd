import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { blocksByTag, type DecomposableProblem, dantzigWolfe } from '../../../methods/dantzig-wolfe/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { relaxation } from '../../../methods/relaxation.ts';
import { search } from '../../../methods/search/index.ts';
import { fixAndOptimize, progressiveSelection, relaxAndFix, rollingHorizon } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { overload } from '../../../planning/overload.ts';
import { once } from '../../../support/once.ts';
import { byPeriod, byProduct, plainModel, shopOf, tightModel } from '../../lot-sizing/capacitated-lots/index.ts';
import { Cutting } from './cutting.ts';
import { evaluate } from './evaluate.ts';
import { generate } from './generate.ts';
import { withPatterns } from './patterns.ts';
import { pictures } from './pictures.ts';
import { assemblyOf, type FactoryData, type FactoryPlan, factoryFaults, instanceSchema, planSchema } from './schema.ts';

interface FactoryProblem extends DecomposableProblem<FactoryPlan> {
  /** Beyond what HiGHS can prove in minutes. */
  isLarge: boolean;
}

function factoryProblem(data: FactoryData): FactoryProblem {
  const shop = shopOf(assemblyOf(data));
  const cutting = new Cutting(data);
  const plain = once(() => cutting.formulation((extend) => plainModel(shop, { extend })));
  const tight = once(() => cutting.formulation((extend) => tightModel(shop, { extend })));
  return {
    isLarge: data.periods * data.products.length > 200,
    evaluate: (plan) => evaluate(data, plan),
    obstacles: () => overload({ ...assemblyOf(data), hours: shop.hours }),
    formulations: { tight, plain },
    decompositions: {
      product: () =>
        byProduct(
          shop,
          cutting.formulation((extend) => plainModel(shop, { extend, uncapacitated: true })),
        ),
      period: () => byPeriod(tight()),
      'product-tight': () => ({ formulation: tight(), blocks: blocksByTag(tight().model, 'product') }),
      'period-plain': () => byPeriod(plain()),
    },
    landscape: cutting.landscape(shopOf(assemblyOf(data, Math.max))),
  };
}

const auto = portfolio<FactoryProblem>([
  { method: monolithic, when: ({ isLarge }) => !isLarge },
  { method: relaxation, settings: { algorithm: 'ipm' }, when: ({ isLarge }) => isLarge },
  { method: search, weight: 4, from: 0.01, until: 0.9 },
  { method: fixAndOptimize, settings: { formulation: 'plain' }, from: 0.9 },
]);

export const plateCutting: Kind<FactoryData> = {
  name: 'plate-cutting',
  summary: 'lots of products whose parts are cut from plates in the same period',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['hours', 'length', 'money'] },
  faults: factoryFaults,
  complete: withPatterns,
  formats: [],
  generate,
  problem: factoryProblem,
  pictures,
  methods: [
    auto,
    monolithic,
    branchAndCut,
    dantzigWolfe,
    progressiveSelection,
    relaxAndFix,
    rollingHorizon,
    fixAndOptimize,
    search,
  ],
};
