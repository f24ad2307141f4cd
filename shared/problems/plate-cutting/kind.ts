import { dantzigWolfe } from '../../methods/dantzig-wolfe/dantzig-wolfe.ts';
import { blocksByTag, type DecomposableProblem } from '../../methods/dantzig-wolfe/decomposition.ts';
import { monolithic } from '../../methods/monolithic.ts';
import { portfolio } from '../../methods/portfolio/portfolio.ts';
import { relaxation } from '../../methods/relaxation.ts';
import { search } from '../../methods/search/search.ts';
import { fixAndOptimize } from '../../methods/windows/fix-and-optimize.ts';
import { progressiveSelection } from '../../methods/windows/progressive-selection.ts';
import { relaxAndFix } from '../../methods/windows/relax-and-fix.ts';
import { rollingHorizon } from '../../methods/windows/rolling-horizon.ts';
import { once } from '../../support/once.ts';
import { byPeriod, byProduct } from '../capacitated-lots/decompositions.ts';
import { plainModel, tightModel } from '../capacitated-lots/models.ts';
import { shopOf } from '../capacitated-lots/shop.ts';
import type { Kind } from '../kind.ts';
import { overload } from '../overload.ts';
import { Cutting } from './cutting.ts';
import { evaluate } from './evaluate.ts';
import { generate } from './generate.ts';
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
    obstacles: () => overload({ ...data, hours: shop.hours }),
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
    landscape: cutting.landscape(shop),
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
  formats: [],
  generate,
  problem: factoryProblem,
  pictures,
  methods: [auto, monolithic, dantzigWolfe, progressiveSelection, relaxAndFix, rollingHorizon, fixAndOptimize, search],
};
