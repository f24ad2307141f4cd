import { z } from 'zod';
import type { Inequality } from '../../model/extend.ts';
import { rootCuts, rootCutTasks } from '../cut-and-branch.ts';
import { inLoops, type Method } from '../method.ts';
import { solveWhole } from '../monolithic.ts';
import { formulationOf } from '../problem.ts';
import { formulationSetting, setting } from '../settings.ts';
import { solveSubproblem } from '../subproblem.ts';
import { type Prices, priceRows, type Stretch, solveStretch } from './stretches.ts';

const settings = z.object({
  formulation: formulationSetting,
  spare: setting.fraction('the share of the workers that it leaves to other methods').default(0),
});

interface Gain extends Stretch {
  gain: number;
}

/** Gains add up only at the prices at which they were found. */
interface State {
  cuts: Inequality[];
  prices: Prices;
  gains: Gain[];
}

/** Of the time, what the rounds of cuts may take. */
const rootShare = 0.5;
/** A stretch may take this many times an even share of the time that is left for its length. */
const overrun = 2;

export const splitHorizon: Method<z.infer<typeof settings>, State> = {
  name: 'split-horizon',
  summary:
    'a bound from ever longer stretches of periods, each a small MIP at the prices of the LP, and at last the whole',
  exact: true,
  settings,
  tasks: [...rootCutTasks, priceRows, solveStretch, solveSubproblem],
  async solve(run, { formulation, spare }) {
    let state = run.resumed;
    if (!state) {
      const cuts = await rootCuts(run, rootShare * run.budgetLeft(), { formulation });
      const { prices } = await run.call(priceRows, () => ({ formulation, cuts }));
      if (!prices) return solveWhole(run, { formulation, cuts });
      state = { cuts, prices, gains: [] };
    }
    const { cuts, prices, gains } = state;
    const { period: tags = [] } = formulationOf(run.problem, formulation).model.columnTags;
    const periods = 1 + Math.max(0, ...new Set(tags));
    const loops = Math.ceil((1 - spare) * run.workers);
    const isApart = (one: Stretch, other: Stretch): boolean => one.end <= other.first || other.end <= one.first;
    const waiting = stretchesOf(periods, loops).filter(
      ({ first, end }) => !gains.some((done) => done.first === first && done.end === end),
    );

    await inLoops(loops, async () => {
      for (let next = waiting.shift(); next && run.active(); next = waiting.shift()) {
        const { length, ...stretch } = next;
        const rounds = (1 + waiting.filter((other) => other.length === length).length) / loops;
        const gain = await run.call(solveStretch, () => ({
          formulation,
          cuts,
          prices,
          ...stretch,
          others: prices.bound + mostGain(gains.filter((other) => isApart(other, stretch))),
          seconds: (overrun * run.budgetLeft()) / rounds,
        }));
        gains.push({ ...stretch, gain });
        run.prove(prices.bound + mostGain(gains));
        run.count('rounds');
        run.checkpoint(() => ({ cuts, prices, gains }));
      }
    });
    await solveWhole(run, { formulation, cuts });
  },
};

/** The shortest first. They lie end to end, and where there are workers for it they also start in between. */
function stretchesOf(periods: number, loops: number): (Stretch & { length: number })[] {
  const stretches = new Map<string, Stretch & { length: number }>();
  for (let length = 2; length < periods; length += Math.ceil(length / 4)) {
    for (let first = 0; first < periods; first += Math.min(length, Math.ceil(periods / loops))) {
      const end = Math.min(periods, first + length);
      if (!stretches.has(`${first}:${end}`)) stretches.set(`${first}:${end}`, { first, end, length });
    }
  }
  return [...stretches.values()];
}

/** Of any stretches that do not overlap. */
function mostGain(gains: readonly Gain[]): number {
  const byPeriod = [0];
  for (const { first, end, gain } of gains.toSorted((one, other) => one.end - other.end)) {
    while (byPeriod.length <= end) byPeriod.push(byPeriod[byPeriod.length - 1]);
    byPeriod[end] = Math.max(byPeriod[end], byPeriod[first] + gain);
  }
  return byPeriod[byPeriod.length - 1];
}
