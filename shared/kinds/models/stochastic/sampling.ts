import { z } from 'zod';
import { recourseCost } from '../../../methods/benders/index.ts';
import { type Method, type Run, type Task, untilInterrupted } from '../../../methods/method.ts';
import { objectiveFor } from '../../../methods/problem.ts';
import { setting } from '../../../methods/settings.ts';
import { range, sum } from '../../../support/arrays.ts';
import { type Estimate, estimate } from './confidence.ts';
import type { StochasticProblem } from './problem.ts';
import { onSample, SampleRun } from './sample-run.ts';
import type { StagePlan } from './schema.ts';

export const samplingSettings = z.object({
  samples: setting.count('solve samples of this many scenarios, and report confidence intervals').optional(),
  replications: setting.count('how many such samples to solve, if there is time', 2).default(10),
  validation: setting.count('scenarios that the plan is costed on; 10 times samples and at least 2000').optional(),
});

export interface Sampling {
  samples: number;
  replications: number;
  validation: number;
}

/** The validation sample is costed in this many equal parts, whose spread gives the interval. */
const validationParts = 50;
/** Of the time limit, for one sample. The rest is for costing its plan, and for a second sample. */
const sampleShare = 0.4;

export function samplingOf(chosen: Record<string, unknown>): Sampling | undefined {
  const { samples, replications, validation } = samplingSettings.parse(chosen);
  if (samples === undefined) return undefined;
  const wanted = validation ?? Math.max(2000, 10 * samples);
  return { samples, replications, validation: validationParts * Math.ceil(wanted / validationParts) };
}

const costScenarios: Task<{ point: Float64Array; from: number; to: number }, number, StochasticProblem> = {
  name: 'cost-scenarios',
  run: ({ point, from, to }, context) => recourseCost(context.problem.decomposition(), point, { from, to, context }),
};

interface State {
  formatVersion: 1;
  secondsEach: number;
  /** Of each sample so far, in the problem's own sense. */
  bounds: number[];
  objective?: Estimate;
}

/** The method itself, or with `--set samples=N` the method applied to samples. */
export function orSampled<Settings>(
  method: Method<Settings, unknown, StochasticProblem>,
): Method<Settings, unknown, StochasticProblem> {
  return {
    ...method,
    tasks: [...method.tasks, ...method.tasks.map(onSample), costScenarios],
    solve(run, settings) {
      const { sampling } = run.problem;
      if (!sampling) return method.solve(run, settings);
      return approximate(run as Run<State, StochasticProblem>, sampling, (sample) => method.solve(sample, settings));
    },
  };
}

/**
 * Sample average approximation (Mak, Morton and Wood 1999). A sample's optimum is on average no worse than the true
 * one, so the samples' mean estimates a bound. The plan is the first sample's, since the best of several would look
 * better on the validation sample than it is. No bound is published, so the job never ends as optimal.
 */
async function approximate(
  run: Run<State, StochasticProblem>,
  sampling: Sampling,
  solve: (sample: Run<unknown, StochasticProblem>) => Promise<void>,
): Promise<void> {
  const state = run.resumed ?? { formatVersion: 1, secondsEach: sampleShare * run.budgetLeft(), bounds: [] };
  const boundEstimate = (): Estimate | undefined =>
    state.bounds.length > 1 && state.bounds.every(Number.isFinite) ? estimate(state.bounds) : undefined;
  async function replicate(): Promise<void> {
    while (state.bounds.length < sampling.replications && run.active()) {
      const branch = run.branch('sample', { seconds: state.secondsEach });
      const sample = new SampleRun(branch, run.seed * sampling.replications + state.bounds.length);
      await untilInterrupted(solve(sample));
      // Every scenario drawn is a possible one, so what they rule out is ruled out.
      if (sample.bound === Infinity) return run.prove(Infinity);
      if (sample.findings.unbounded) return run.note('A sample is unbounded. The whole problem need not be.');
      if (!run.active()) return;
      if (!state.objective && sample.best) state.objective = await validate(run, sample.best.plan as StagePlan);
      state.bounds.push(objectiveFor(run.problem, sample.bound));
      const figures = { ...sampling, replications: state.bounds.length, confidence: 0.95 };
      run.detail('estimates', { ...figures, objective: state.objective ?? null, bound: boundEstimate() ?? null });
      run.checkpoint(() => state);
    }
  }
  await untilInterrupted(replicate());
  const isLastShift = run.active() || run.budgetLeft() < 1;
  if (isLastShift) run.note(summary(sampling, state, boundEstimate()));
}

/** Costs a plan on the job's own scenarios, which no sample has seen, and publishes it. */
async function validate(run: Run<State, StochasticProblem>, plan: StagePlan): Promise<Estimate | undefined> {
  const { families, encode } = run.problem.decomposition();
  const size = families[0].count / validationParts;
  const point = encode(plan);
  const parts = await run.map(
    costScenarios,
    range(validationParts).map((part) => ({ point, from: part * size, to: (part + 1) * size })),
  );
  if (run.offer(plan, sum(parts)) < Infinity) {
    return estimate(
      parts.map(
        (cost) => run.problem.evaluate(plan, validationParts * cost).objective * (run.problem.units?.cost ?? 1),
      ),
    );
  }
  if (run.active()) run.note("A sample's plan had no second stage in a scenario outside the sample, and was dropped.");
  return undefined;
}

function summary({ samples, validation }: Sampling, { objective, bounds }: State, bound?: Estimate): string {
  const show = ({ mean, high }: Estimate): string =>
    `${Number(mean.toPrecision(7))} ± ${Number((high - mean).toPrecision(3))}`;
  return [
    'These are estimates with 95% confidence, and nothing is proven.',
    objective
      ? `The plan's expected objective is ${show(objective)}, from ${validation} fresh scenarios.`
      : `No plan was costed on all ${validation} fresh scenarios; more time, or less for samples or validation, may help.`,
    bound
      ? `The optimum is no better than ${show(bound)}, from ${bounds.length} samples of ${samples}.`
      : 'Too few samples were solved to estimate a bound.',
  ].join(' ');
}
