import { z } from 'zod';
import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { type DecomposableProblem, dantzigWolfe } from '../../../methods/dantzig-wolfe/index.ts';
import type { Method } from '../../../methods/method.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { search } from '../../../methods/search/index.ts';
import { setting } from '../../../methods/settings.ts';
import { fixAndOptimize } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { once } from '../../../support/once.ts';
import { coveyTree } from './covey-tree.ts';
import { evaluate } from './evaluate.ts';
import { generate } from './generate.ts';
import { floatLandscape } from './landscape.ts';
import { mixedCoveyFaults, mixedToMinimal } from './mixed-coveys.ts';
import { byRotation, coveyModel } from './models.ts';
import { pictures } from './pictures.ts';
import { longestFirst, planOf, provenStarts, simpleBound } from './schedules.ts';
import { type FloatData, type FloatPlan, instanceSchema, planSchema } from './schema.ts';

interface FloatProblem extends DecomposableProblem<FloatPlan> {
  data: FloatData;
}

const settings = z.object({ special: setting.flag('solve the special cases of two offloaders exactly').default(true) });

const greedy: Method<z.infer<typeof settings>, unknown, FloatProblem> = {
  name: 'longest-first',
  summary: 'gives each offloader that comes free the job with the most plates',
  exact: false,
  settings,
  tasks: [],
  async solve(run, { special }) {
    const { data } = run.problem;
    const proven = special ? provenStarts(data) : undefined;
    const cost = run.offer(planOf(data, proven ?? longestFirst(data)));
    run.prove(proven ? cost : simpleBound(data));
  },
};

const coveyBound: Method<object, unknown, FloatProblem> = {
  name: 'dantzig-wolfe',
  summary: 'the plan of longest-first, and a bound from column generation over coveys',
  exact: false,
  settings: z.object({}),
  tasks: dantzigWolfe.tasks,
  async solve(run) {
    await greedy.solve(run, { special: true });
    if (run.active()) await dantzigWolfe.solve(run.branch('root'), dantzigWolfe.settings.parse({ stop: 'bound' }));
  },
};

const auto = portfolio<FloatProblem>([
  { method: coveyBound, until: 0.5 },
  // It keeps its worker until it is done, which on up to 6 jobs is at once.
  { method: coveyTree, when: ({ data }, { workers }) => data.jobs.length <= (workers > 1 ? 8 : 6) },
  { method: search, weight: 4, from: 0.01 },
]);

export const floatCutting: Kind<FloatData> = {
  name: 'float-cutting',
  summary: 'the order in which a float-glass line cuts jobs for its offloaders, with the least scrap',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['hours'], objective: { hours: 1 } },
  faults: mixedCoveyFaults,
  formats: [],
  generate,
  problem: (data): FloatProblem => ({
    data,
    evaluate: (plan) => evaluate(data, plan),
    formulations: { coveys: once(() => coveyModel(data)) },
    decompositions: { rotation: () => byRotation(data) },
    landscape: floatLandscape(data),
  }),
  pictures,
  methods: [auto, monolithic, branchAndCut, greedy, mixedToMinimal, coveyBound, coveyTree, fixAndOptimize, search],
};
