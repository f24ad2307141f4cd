import { z } from 'zod';
import { dantzigWolfe } from '../../../../methods/dantzig-wolfe/index.ts';
import { inLoops, type Method, type Run } from '../../../../methods/method.ts';
import { setting } from '../../../../methods/settings.ts';
import { Random } from '../../../../support/random.ts';
import { now } from '../../../../support/time.ts';
import type { Columns, Schedule } from '../decompositions.ts';
import { distinct, type MillProblem, rootColumns, schedulesOf, solveIntegerMaster } from '../master.ts';
import { type Cut, merged, planOf, type Solution, solutionOf } from '../mill.ts';
import { constructSolution } from '../rounding.ts';
import type { MillPlan } from '../schema.ts';
import { generateSchedules, repriceCuts, roundedUp, scheduleMachine } from './schedule-generation.ts';
import { type Chain, families, penaltyOf, runSegment } from './segment.ts';

const settings = z.object({
  rounds: setting.count('how often the chains run; with 0, only schedule generation does', 0).default(2),
  removal: setting.fraction("the share of the LP's patterns, and of the machines' periods, to take out").default(0.2),
  cooling: setting.fraction('multiplies the temperature after each iteration').default(0.997),
});

type Settings = z.infer<typeof settings>;

interface State {
  /** What the chains and schedule generation share. */
  pool: Columns;
  /** Left out of the pool until the last MIP, which makes for more varied schedules. */
  rootSchedules: Schedule[];
  /** The root's cuts, rounded up. They may ask too much of a machine, which the chains then repair. */
  rounded: Cut[];
  round: number;
}

/** Of the start's distance from the bound. */
const firstTemperature = 0.035;
/** Of the first temperature, so that the unit of money does not matter. */
const lastTemperature = 0.001;
const mostSchedules = 600;

/** CG-ALNS, Algorithm 3 of Leao et al. (2017), with a chain on each worker. */
export const alns: Method<Settings, State, MillProblem> = {
  name: 'alns',
  summary: 'adaptive large neighbourhood search, whose chains feed the master of the machine decomposition',
  exact: false,
  settings,
  tasks: [...dantzigWolfe.tasks, constructSolution, scheduleMachine, repriceCuts, runSegment, solveIntegerMaster],
  async solve(run, settings) {
    const state = run.resumed ?? (await begin(run));
    if (!state) return;
    const { pool, rootSchedules } = state;
    for (; state.round <= settings.rounds && run.active(); state.round++) {
      run.checkpoint(() => state);
      // The last MIP gets as much as a round.
      const seconds = run.budgetLeft() / (settings.rounds - state.round + 2);
      if (state.round > 0) await runChains(run, state, settings, 0.8 * seconds);
      await generateSchedules(run, pool, startOf(run, state, state.round > 0).cuts, 0.2 * seconds);
    }
    run.checkpoint(() => state);
    await run.call(solveIntegerMaster, () => ({
      split: 'machine' as const,
      cuts: pool.cuts,
      schedules: [...rootSchedules, ...pool.schedules],
      start: run.best?.plan as MillPlan | undefined,
      seconds: run.secondsLeft(),
    }));
  },
};

/** A constructed plan stands by in case the chains find none. Undefined if the job is over. */
async function begin(run: Run<State, MillProblem>): Promise<State | undefined> {
  const mill = run.problem.mill();
  const first = await run.call(constructSolution, () => ({ seed: run.seed }));
  run.offer(planOf(mill, first));
  const root = await rootColumns(run, 'machine', 0.4);
  if (!run.active()) return undefined;
  const rounded = roundedUp(root.cuts);
  return {
    pool: { cuts: merged([...root.cuts, ...first.cuts]), schedules: schedulesOf(mill, 'machine', first.lots) },
    rootSchedules: root.schedules.slice(-mostSchedules),
    // An unfinished root has no values to round.
    rounded: rounded.length > 0 ? rounded : first.cuts,
    round: 0,
  };
}

function startOf(run: Run<State, MillProblem>, { rounded }: State, fromBest: boolean): Solution {
  return fromBest && run.best ? solutionOf(run.problem.mill(), run.best.plan as MillPlan) : { lots: [], cuts: rounded };
}

/** Algorithm 2 on each worker, a segment at a time. */
async function runChains(
  run: Run<State, MillProblem>,
  state: State,
  settings: Settings,
  seconds: number,
): Promise<void> {
  const { pool, rounded, round } = state;
  const mill = run.problem.mill();
  const deadline = now() + seconds;
  const random = new Random(run.seed + round);
  const hottest = firstTemperature * (run.best ? run.best.cost - Math.max(0, run.bound) : penaltyOf(mill));
  const sizes = {
    cutsRemoved: Math.max(1, Math.floor(settings.removal * rounded.length)),
    shiftsRemoved: Math.max(1, Math.floor(settings.removal * mill.hours.length * mill.periods)),
  };

  await inLoops(run.workers, async () => {
    const weights = families.map((operators) => operators.map(() => 1));
    let chain: Chain = { current: startOf(run, state, round > 1), temperature: hottest, weights, visited: [] };
    for (let isStuck = false; !isStuck && chain.temperature > lastTemperature * hottest && now() < deadline; ) {
      const segment = await run.call(runSegment, () => ({
        ...sizes,
        chain,
        patterns: pool.cuts,
        cooling: settings.cooling,
        costToBeat: run.best?.cost ?? Infinity,
        seconds: deadline - now(),
        seed: random.seed(),
      }));
      isStuck = segment.chain.visited.length === chain.visited.length;
      chain = segment.chain;
      pool.schedules = distinct([...pool.schedules, ...segment.schedules]).slice(-mostSchedules);
      run.count('moves', segment.iterations);
      run.checkpoint(() => state);
    }
  });
}
