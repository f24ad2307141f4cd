import { Knapsack } from '../../../../methods/dantzig-wolfe/index.ts';
import type { Run, Task } from '../../../../methods/method.ts';
import { relaxed } from '../../../../model/model.ts';
import { solveModel } from '../../../../model/solve.ts';
import * as tolerance from '../../../../model/tolerances.ts';

import { range } from '../../../../support/arrays.ts';
import { now } from '../../../../support/time.ts';
import type { Columns } from '../decompositions.ts';
import { Draft } from '../draft.ts';
import { cuttingPlaces } from '../frame.ts';
import { distinct, type Master, type MillProblem, restrictedMaster, schedulesOf } from '../master.ts';
import { type Cut, howManyFit, type Lot, type Mill, planOf } from '../mill.ts';
import { cheapestLots } from './lot-operators.ts';

export function roundedUp(cuts: Cut[]): Cut[] {
  return cuts
    .map((cut) => ({ ...cut, times: Math.ceil(cut.times - tolerance.whole) }))
    .filter(({ times }) => times > 0);
}

/** A machine's cheapest lots for the given cuts. Cuts that were rounded up may ask for more than it can make. */
export const scheduleMachine: Task<{ machine: number; cuts: Cut[]; seconds: number }, { lots?: Lot[] }, MillProblem> = {
  name: 'schedule-machine',
  run({ machine, cuts, seconds }, context) {
    const draft = Draft.of(context.problem.mill(), { lots: [], cuts });
    return { lots: cheapestLots(draft, machine, Math.min(seconds, context.secondsLeft())) };
  },
};

/** Subproblem 1 for each jumbo and period. A roll earns its dual and the trim that it saves. */
function improvingCuts(mill: Mill, { jumboRows, rollRows }: Master, duals: Float64Array): Cut[] {
  return cuttingPlaces(mill).flatMap(({ jumbo, period }) => {
    const { products, width, trimCost } = mill.jumbos[jumbo];
    const widths = Float64Array.from(products, (product) => mill.products[product].width);
    const costs = widths.map((each, place) => -duals[rollRows[products[place]][period]] - trimCost * each);
    const [lower, upper] = [widths.map(() => 0), widths.map((each) => howManyFit(each, width))];
    const best = new Knapsack(widths, width).price(
      { costs, lower, upper, charges: [], exact: false, wanted: 1 },
      Infinity,
    );
    const counts = Array.from(best?.points[0] ?? lower);
    const withoutRolls = trimCost * width + duals[jumboRows[jumbo][period]];
    const reducedCost = counts.reduce((total, count, place) => total + count * costs[place], withoutRolls);
    return reducedCost < -tolerance.used ? { jumbo, period, counts, times: 0 } : [];
  });
}

/** Solves the LP, adds a round of patterns and solves it again. Gives all the cuts, or none if there is no new one. */
export const repriceCuts: Task<Columns & { seconds: number }, Cut[], MillProblem> = {
  name: 'reprice-cuts',
  run({ cuts, schedules, seconds }, context) {
    const mill = context.problem.mill();
    const deadline = now() + Math.min(seconds, context.secondsLeft());
    const solveWith = (given: Cut[]) => {
      const master = restrictedMaster(mill, 'machine', { cuts: given, schedules }, 'lp');
      return { master, ...solveModel(relaxed(master.model), { seconds: deadline - now() }) };
    };
    const first = solveWith(cuts);
    const fresh = first.rowDuals ? improvingCuts(mill, first.master, first.rowDuals) : [];
    if (fresh.length === 0) return [];
    const { master, values } = solveWith([...cuts, ...fresh]);
    return values ? master.solutionAt(values).cuts : [];
  },
};

/** CG2, Algorithm 1 of Leao et al. (2017). It starts from whole `cuts`, and adds to `pool`. */
export async function generateSchedules<State>(
  run: Run<State, MillProblem>,
  pool: Columns,
  start: Cut[],
  seconds: number,
): Promise<void> {
  const mill = run.problem.mill();
  const deadline = now() + seconds;
  for (let cuts = start; now() < deadline; run.count('rounds')) {
    const requests = range(mill.hours.length).map((machine) => ({ machine, cuts, seconds: (deadline - now()) / 4 }));
    const answers = await run.map(scheduleMachine, requests);
    const lots = answers.flatMap((answer) => answer.lots ?? []);
    if (answers.every((answer) => answer.lots)) run.offer(planOf(mill, { lots, cuts }));
    const known = pool.schedules.length;
    pool.schedules = distinct([...pool.schedules, ...schedulesOf(mill, 'machine', lots)]);
    if (pool.schedules.length === known) return;

    const repriced = await run.call(repriceCuts, () => ({ ...pool, seconds: deadline - now() }));
    if (repriced.length === 0) return;
    pool.cuts = repriced;
    cuts = roundedUp(repriced);
  }
}
