import type { BendersProblem, Decomposition } from '../../../methods/benders/index.ts';
import type { DecomposableProblem } from '../../../methods/dantzig-wolfe/index.ts';
import type { Formulation, Problem } from '../../../methods/problem.ts';
import { clamp, groupBy } from '../../../support/arrays.ts';
import { InputError } from '../../../support/errors.ts';
import { once } from '../../../support/once.ts';
import { formulationFor } from '../mip/index.ts';
import { allScenarios, sampledScenarios } from './distribution.ts';
import { stageEvaluator } from './evaluate.ts';
import { byScenarios, extensiveForm, fitsInMemory } from './extensive-form.ts';
import { multistageProblem } from './multistage.ts';
import { stageCount } from './outcomes.ts';
import { programOf } from './program.ts';
import type { Sampling } from './sampling.ts';
import type { StagePlan, StochasticData } from './schema.ts';

/** The first stage as a master, and the scenarios as one family of subproblems. */
export interface Stages extends Decomposition<StagePlan> {
  encode(plan: StagePlan): Float64Array;
}

export interface StochasticProblem extends BendersProblem<StagePlan>, DecomposableProblem<StagePlan> {
  decomposition(): Stages;
  /** If present, this problem's own scenarios are the validation sample, on which plans are costed. */
  sampling?: Sampling;
  isSample: boolean;
  /** The same program on a sample of `sampling.samples` scenarios, or else of enough for a first guess. */
  sample(seed: number): StochasticProblem;
}

/** One pass over this many takes minutes even for the smallest second stage. */
const mostListed = 1e8;
/** Apart from every sample's seed and the job's, so that `lotfan check` draws the same scenarios. */
const validationSeed = -2;
/** Fewer blocks give a smaller master and a better bound, and harder pricing problems. */
const mostGroups = 25;

export function problemOf(data: StochasticData, sampling?: Sampling): Problem {
  if (stageCount(data) === 2) return stochasticProblem(data, sampling);
  if (sampling) throw new InputError('only a program of two stages can be sampled; leave out the setting samples');
  refuseIfTooMany(data, 'give its blocks fewer outcomes');
  return multistageProblem(data);
}

export function stochasticProblem(data: StochasticData, sampling?: Sampling): StochasticProblem {
  if (!sampling) refuseIfTooMany(data, 'solve samples of them with --set samples=200');
  const program = once(() => programOf(data));

  function over(count: number | undefined, seed: number): StochasticProblem {
    const stages = once((): Stages => {
      const { firstStage, firstTables, template, blocks } = program();
      const { decode, encode } = formulationFor(firstStage, firstTables) as Required<Formulation<StagePlan>>;
      const scenarios = count ? sampledScenarios(blocks, count, seed) : allScenarios(blocks);
      return { master: firstStage, families: [{ ...template, ...scenarios }], firstStageOnly: true, decode, encode };
    });
    const evaluate = once(() => stageEvaluator(program(), stages()));
    return {
      maximise: data.sense === 'maximise',
      evaluate: (plan, recourse) => evaluate()(plan, recourse),
      evaluatesBySolving: true,
      canBeSolvedWhole: () => fitsInMemory(stages()),
      formulations: { extensive: once(() => extensiveForm(stages())) },
      decomposition: stages,
      decompositions: {
        scenarios: () => byScenarios(stages(), Infinity),
        groups: () => byScenarios(stages(), mostGroups),
      },
      isSample: count !== undefined,
      sample: (sampleSeed) => over(sampling?.samples ?? pilotSize(stages().families[0].count), sampleSeed),
    };
  }
  const problem = over(sampling?.validation, validationSeed);
  return { ...problem, sampling, ...(sampling && { canBeSolvedWhole: () => false }) };
}

function pilotSize(scenarios: number): number {
  return clamp(Math.round(scenarios / 30), 200, 1000);
}

function refuseIfTooMany({ outcomes }: StochasticData, advice: string): void {
  const possible = outcomes.filter(({ probability }) => probability > 0);
  const blocks = [...groupBy(possible, ({ block }) => block).values()];
  const count = blocks.reduce((total, { length }) => total * length, 1);
  if (count <= mostListed) return;
  const amount = count < Infinity ? count.toExponential(1) : 'over 1e+308';
  throw new InputError(`${amount} scenarios are too many to list; ${advice}`);
}
