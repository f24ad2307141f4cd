import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { cutAndBranch } from '../../../methods/cut-and-branch.ts';
import { dantzigWolfe } from '../../../methods/dantzig-wolfe/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { search } from '../../../methods/search/index.ts';
import { relaxAndFix } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { once } from '../../../support/once.ts';
import { byProduct } from './by-product.ts';
import { coaterOf, obstacles } from './coater.ts';
import { evaluate } from './evaluate.ts';
import { type CoatingProblem, forwardSearch } from './forward-search.ts';
import { generate } from './generate.ts';
import { coatingLandscape } from './landscape.ts';
import { lineModel } from './models.ts';
import { pictures } from './pictures.ts';
import { type CoatingData, coatingFaults, instanceSchema, planSchema } from './schema.ts';

function coatingProblem(data: CoatingData): CoatingProblem {
  const coater = coaterOf(data);
  const [tight, enhanced, initial] = (['tight', 'enhanced', 'initial'] as const).map((shape) =>
    once(() => lineModel(coater, shape)),
  );
  return {
    coater,
    evaluate: (plan) => evaluate(data, plan),
    obstacles: () => obstacles(coater),
    formulations: { tight, enhanced, initial },
    decompositions: { product: () => byProduct(tight()) },
    landscape: coatingLandscape(coater),
  };
}

/** By default it is the procedure of Gicquel et al. (2010), since `tight` leaves no clique to separate. */
const cliqueCuts: typeof cutAndBranch = {
  ...cutAndBranch,
  solve: (run, { formulation = 'enhanced', cuts = 'compatibility,precedence', stop }) =>
    cutAndBranch.solve(run, { formulation, cuts, stop }),
};

const auto = portfolio<CoatingProblem>([
  { method: forwardSearch, weight: 2 },
  // Lines of the paper's size are proven before it starts.
  { method: search, from: 0.2 },
]);

export const coatingLine: Kind<CoatingData> = {
  name: 'coating-line',
  summary: 'the fewest cathodes, in order, that sputter the layers of all products on a glass coating line',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['quantity'], objective: {}, columns: { volume: { quantity: 1 } } },
  faults: coatingFaults,
  formats: [],
  generate,
  problem: coatingProblem,
  pictures,
  methods: [auto, monolithic, branchAndCut, forwardSearch, cliqueCuts, dantzigWolfe, relaxAndFix, search],
};
