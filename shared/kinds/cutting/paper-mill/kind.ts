import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { dantzigWolfe } from '../../../methods/dantzig-wolfe/index.ts';
import { monolithic, solveWhole } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { search } from '../../../methods/search/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { once } from '../../../support/once.ts';
import { allCuts, patternModel } from './all-patterns.ts';
import { alns } from './alns/alns.ts';
import { arcFlowModel, assignmentModel, refuse } from './compact-models.ts';
import { decompose } from './decompositions.ts';
import { evaluate } from './evaluate.ts';
import { generate } from './generate.ts';
import { landscape } from './landscape.ts';
import type { MillProblem } from './master.ts';
import { millOf } from './mill.ts';
import { pictures } from './pictures.ts';
import { residualRounding, rounding } from './rounding.ts';
import { instanceSchema, type MillData, millFaults, planSchema } from './schema.ts';
import { obstacles } from './without-trim.ts';

/** Up to this many, HiGHS does better with a column for each pattern than with arcs. */
const fewPatterns = 20_000;
const mostPatterns = 300_000;

function millProblem(data: MillData): MillProblem {
  const mill = once(() => millOf(data));
  const arcFlow = once(() => arcFlowModel(mill()));
  return {
    mill,
    evaluate: (plan) => evaluate(data, plan),
    obstacles: () => obstacles(mill()),
    formulations: {
      compact: once(() => {
        const cuts = allCuts(mill(), fewPatterns);
        return cuts ? patternModel(mill(), cuts) : arcFlow();
      }),
      patterns: once(() => patternModel(mill(), allCuts(mill(), mostPatterns) ?? refuse('patterns'))),
      'arc-flow': arcFlow,
      assignment: once(() => assignmentModel(mill())),
    },
    decompositions: {
      pattern: once(() => decompose(mill(), 'pattern')),
      machine: once(() => decompose(mill(), 'machine')),
      period: once(() => decompose(mill(), 'period')),
    },
    landscape: landscape(mill),
  };
}

const isSmall = ({ mill }: MillProblem): boolean => allCuts(mill(), fewPatterns) !== undefined;

/** Presolve would take out the totals of jumbos, which are the best columns to branch on. */
const proof: typeof monolithic = { ...monolithic, solve: (run) => solveWhole(run, { options: { presolve: 'off' } }) };

const auto = portfolio<MillProblem>([
  { method: residualRounding, until: 0.7 },
  // A quick proof is tried first. The long one starts from the search's plan.
  { method: proof, name: 'first proof', until: 0.05, when: isSmall },
  { method: search, from: 0.7 },
  { method: proof, from: 0.25, until: 0.9, when: isSmall },
]);

export const paperMill: Kind<MillData> = {
  name: 'paper-mill',
  summary: 'lots of jumbo rolls on paper machines, and the patterns that slit them into ordered rolls',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['hours', 'length', 'money'] },
  faults: millFaults,
  formats: [],
  generate,
  problem: millProblem,
  pictures,
  methods: [auto, monolithic, branchAndCut, dantzigWolfe, rounding, residualRounding, alns, search],
};
