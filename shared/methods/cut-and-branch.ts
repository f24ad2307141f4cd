import { z } from 'zod';
import type { Inequality } from '../model/extend.ts';
import type { SparseVector } from '../model/model.ts';
import { range } from '../support/arrays.ts';
import { choose } from '../support/errors.ts';
import { cutRounds, type Root, separate } from './cut-rounds.ts';
import { type Method, type Run, untilInterrupted } from './method.ts';
import { solveWhole } from './monolithic.ts';
import { formulationOf, objectiveFor } from './problem.ts';
import { formulationSetting, setting } from './settings.ts';
import { solveSubproblem } from './subproblem.ts';

const settings = z.object({
  formulation: formulationSetting,
  cuts: setting.text("the formulation's families of inequalities, joined by commas; its first by default").optional(),
  stop: setting.choice("how far to go: the root's bound, or a proof", ['bound', 'proof']).default('proof'),
});
type Settings = z.infer<typeof settings>;

/** Of the time, what the rounds of cuts may take before the tree. */
const rootShare = 0.6;
/** After so many seconds a worker is given back, and the cuts are saved. */
const longestLeg = 10;
/** A quicker separation is not worth two more trips through the queue. */
const leastFannedSeconds = 0.05;

/** What a method that calls `rootCuts` must list. */
export const rootCutTasks = [cutRounds, separate];

export const cutAndBranch: Method<Settings, Inequality[]> = {
  name: 'cut-and-branch',
  summary: "adds the kind's inequalities to the LP, separated on the workers, and gives the result to HiGHS",
  exact: true,
  settings,
  tasks: [...rootCutTasks, solveSubproblem],
  async solve(run, chosen) {
    const cuts = await rootCuts(run, run.budgetLeft() * (chosen.stop === 'bound' ? 1 : rootShare), chosen);
    if (chosen.stop === 'proof') await solveWhole(run, { formulation: chosen.formulation, cuts });
  },
};

/** Raises the LP's bound with the formulation's separators, and returns the cuts that still matter. */
export async function rootCuts(parent: Run, seconds: number, chosen: Partial<Settings> = {}): Promise<Inequality[]> {
  const run = parent.branch<Inequality[]>('root', { seconds });
  const { formulation, stop } = chosen;
  const { separators = {} } = formulationOf(run.problem, formulation);
  const families = chosen.cuts?.split(',') ?? Object.keys(separators).slice(0, 1);
  const parts = families.map((family) => choose('family of cuts', family, separators).parts);
  let root: Root = { cuts: run.resumed ?? [], bounds: [] };

  async function fanOut(point: SparseVector): Promise<Inequality[]> {
    for (const [place, family] of families.entries()) {
      // Dealt round, since later parts tend to be the larger ones.
      const hands = range(Math.min(parts[place], 2 * run.workers));
      const requests = hands.map((hand) => ({
        formulation,
        family,
        point,
        parts: range(parts[place]).filter((part) => part % hands.length === hand),
      }));
      const found = (await run.map(separate, requests)).flat();
      if (found.length > 0) return found;
    }
    return [];
  }

  async function addCuts(): Promise<void> {
    let longestSeparation = run.workers > 1 ? leastFannedSeconds + 2 * run.roundTrip : Infinity;
    for (let isOver = false; !isOver; run.checkpoint(() => root.cuts)) {
      const { point, added, ...reached } = await run.call(cutRounds, () => ({
        ...root,
        formulation,
        families,
        seconds: longestLeg,
        longestSeparation,
        isThorough: stop === 'bound',
      }));
      run.count('rounds', reached.bounds.length - root.bounds.length);
      run.count('cuts', added);
      [root, isOver] = [reached, reached.isOver];
      const bound = root.bounds.at(-1);
      if (bound !== undefined) run.detail('rootBound', objectiveFor(run.problem, bound));
      if (!point) continue;
      longestSeparation = 0;
      const found = await fanOut(point);
      run.count('cuts', found.length);
      [root.cuts, isOver] = [root.cuts.concat(found), found.length === 0];
    }
  }

  await untilInterrupted(addCuts());
  return root.cuts;
}
