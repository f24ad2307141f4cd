import { z } from 'zod';
import { solveMasterMip } from '../../../methods/benders/index.ts';
import { inLoops, type Method, relativeGap, type Task } from '../../../methods/method.ts';
import { annealOn, type Cooling, type CoolingResult, WarmWalker } from '../../../methods/search/index.ts';
import { setting } from '../../../methods/settings.ts';
import { leanOptions } from '../../../model/solver.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { eulerTrail, type Walk } from '../../../planning/sequences/walks.ts';
import { range } from '../../../support/arrays.ts';
import { Random } from '../../../support/random.ts';
import { patternLandscape } from './landscape.ts';
import { type Line, loadingChoices } from './line.ts';
import { firstPattern, planOf, type TimedRun } from './patterns.ts';
import { type Detail, periodModel } from './period-model.ts';
import type { PulpProblem } from './problem.ts';
import type { PulpPlan } from './schema.ts';

/** Any patterns that take the conveyors through the arrangements of a solution. No hours are set yet. */
function outlineOf(line: Line, walks: Walk[][], values: Float64Array): PulpPlan[] {
  const runs: TimedRun[] = [];
  for (const period of line.hours.keys()) {
    const trails = walks.map(({ [period]: walk }) => {
      const entered = walk.entry.findIndex((column) => values[column] > 0.5);
      return eulerTrail(walk, entered, values);
    });
    for (const step of range(Math.max(...trails.map(({ length }) => length)))) {
      const arrangements = trails.map((trail) => trail[Math.min(step, trail.length - 1)]);
      const pattern = firstPattern(line, arrangements);
      if (typeof pattern !== 'string') runs.push({ period, pattern, hours: 0 });
    }
  }
  return runs.length > 0 ? [planOf(line, runs)] : [];
}

/** The period model's LP is weak and quick, so its tree does better without HiGHS's heuristics and with few cuts. */
const plainTree = {
  ...leanOptions,
  mip_allow_cut_separation_at_nodes: false,
  mip_heuristic_effort: 0,
  mip_lp_age_limit: 0,
  mip_pool_soft_limit: 1,
};

/** Proves the period model's bound, and returns the outlines of its last few solutions, the best first. */
const relaxPeriods: Task<{ detail: Detail; seconds: number }, PulpPlan[], PulpProblem> = {
  name: 'period-model',
  run({ detail, seconds }, context) {
    const { line } = context.problem;
    const { model, walks } = periodModel(line, detail);
    const { bound, solutions } = solveMasterMip(
      model,
      { seconds, gap: 0.5 * context.gap, cutoff: Infinity, wanted: 4 },
      context,
      plainTree,
    );
    context.prove(bound);
    return solutions.flatMap((values) => outlineOf(line, walks, values));
  },
};

const fillOutline: Task<Cooling, CoolingResult, PulpProblem> = {
  name: 'fill-outline',
  run: (cooling, context) => {
    const warm = context.cached('outline walker', () => new WarmWalker(patternLandscape(context.problem.line, true)));
    return annealOn(warm, cooling, context);
  },
};

const settings = z.object({
  patience: setting.count('coolings in a row without a better plan, after which it ends').default(12),
});

interface State {
  outlines: PulpPlan[];
  coolings: number;
  sinceGain: number;
}

/** A cooling needs about this long for each choice of a loading. */
const secondsPerChoice = 0.0015;

/**
 * Rearranging a conveyor takes days, so annealing alone seldom leaves its first order of arrangements. The period
 * model finds good orders, and short coolings then choose the products and the times.
 */
export const arrangementsFirst: Method<z.infer<typeof settings>, State, PulpProblem> = {
  name: 'arrangements-first',
  summary: "takes a bound and the conveyors' arrangements from a relaxation, and anneals the rest",
  exact: false,
  settings,
  tasks: [relaxPeriods, fillOutline],
  async solve(run, { patience }) {
    const { line } = run.problem;
    const state = run.resumed ?? {
      outlines: await run.call(relaxPeriods, () => ({
        detail: 'arrangements' as const,
        seconds: 0.6 * run.budgetLeft(),
      })),
      coolings: 0,
      sinceGain: 0,
    };
    const temperatures = patternLandscape(line).temperatures();
    const random = new Random(run.seed + state.coolings);
    await inLoops(run.workers, async () => {
      while (run.active() && state.sinceGain < patience) {
        run.checkpoint(() => state);
        const costToBeat = run.best?.cost ?? Infinity;
        // Every other cooling is for the best outline.
        const turn = state.coolings++;
        const { moves } = await run.call(fillOutline, () => ({
          from: state.outlines[turn % 2 === 0 ? 0 : ((turn + 1) / 2) % state.outlines.length],
          temperatures,
          seconds: Math.min(secondsPerChoice * loadingChoices(line), run.budgetLeft()),
          costToBeat,
          seed: random.seed(),
        }));
        state.sinceGain =
          relativeGap(costToBeat, run.best?.cost ?? Infinity) > tolerance.improvement ? 0 : state.sinceGain + 1;
        run.count('rounds');
        run.count('moves', moves);
      }
    });
  },
};

const boundSettings = z.object({
  detail: setting.choice('whose setups are counted', ['clashes', 'moulds']).default('moulds'),
});

/** For the portfolio: the period model in more detail. With all moulds it is much tighter, and slow on all but small lines. */
export const periodBound: Method<z.infer<typeof boundSettings>, 'solved', PulpProblem> = {
  name: 'period-bound',
  summary: 'the bound of a relaxation without subperiods',
  exact: false,
  settings: boundSettings,
  tasks: [relaxPeriods],
  async solve(run, { detail }) {
    if (run.resumed) return;
    await run.call(relaxPeriods, () => ({ detail, seconds: run.budgetLeft() }));
    if (run.active()) run.checkpoint(() => 'solved');
  },
};
