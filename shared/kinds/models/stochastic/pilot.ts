import { benders, bendersFrom, hasIntegers } from '../../../methods/benders/index.ts';
import { type Method, untilInterrupted } from '../../../methods/method.ts';
import type { StochasticProblem } from './problem.ts';
import { SampleRun } from './sample-run.ts';
import type { StagePlan } from './schema.ts';

/** With fewer scenarios, a pilot would cost as much as it saves. */
const leastScenarios = 2000;
/** Of the time limit. */
const pilotShare = 0.25;

type Benders = Method<
  Parameters<typeof bendersFrom>[1],
  Parameters<typeof bendersFrom>[0]['resumed'] & object,
  StochasticProblem
>;

/**
 * Benders' first rounds only find the region of the optimum, and a sample does that as well as all scenarios. So a large
 * LP starts from a sample's plan, which is no more than a guess.
 */
export const pilotedBenders: Benders = {
  ...benders,
  async solve(run, settings) {
    const { master, families, encode } = run.problem.decomposition();
    const isLarge = families[0].count >= leastScenarios && !run.problem.isSample;
    const isLinear = !master.integer.includes(1) && !hasIntegers(families[0]);
    if (run.resumed || !isLarge || !isLinear || settings.stabilisation === 'none') return benders.solve(run, settings);
    const pilot = new SampleRun<never>(run.branch('pilot', { seconds: pilotShare * run.budgetLeft() }), run.seed);
    await untilInterrupted(benders.solve(pilot, settings));
    return bendersFrom(run, settings, pilot.best && encode(pilot.best.plan as StagePlan));
  },
};
