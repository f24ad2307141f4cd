import { z } from 'zod';
import { dantzigWolfe } from '../../../methods/dantzig-wolfe/index.ts';
import { gapScale, type Method, type Run, untilInterrupted } from '../../../methods/method.ts';
import { type Findings, onSide, SideRun, type Sides } from '../../../methods/side-run.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { sum } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { type Budget, canWasteDiffer, wasteBound } from './aims.ts';
import { joinedPlan, planOf } from './plan.ts';
import type { CuttingProblem } from './problem.ts';
import type { CuttingPlan } from './schema.ts';

/** Of the time, what is kept for the waste when the cost cannot be proven. */
const wasteShare = 0.1;
/** The waste gets as long as the cost took, or this. The cost is known by then, and its user is waiting. */
const leastWasteSeconds = 5;

interface Key {
  part: number;
  budget?: Budget;
}

const parts: Sides<Key, CuttingProblem> = {
  suffix: 'of a material',
  problem(outside, { part, budget }) {
    const problem = outside.parts()[part];
    return budget ? problem.within(budget) : problem;
  },
  cached: (outside, key, name, make) => outside.cached(`${JSON.stringify(key)} ${name}`, make),
  isResumable: true,
};

/** One tree over all materials would be the product of their trees, so each gets its own. */
export const byMaterial: Method<object, never, CuttingProblem> = {
  name: 'by-material',
  summary: 'dantzig-wolfe on each material apart: first for the least cost, then for the least waste at that cost',
  exact: true,
  settings: z.object({}),
  tasks: dantzigWolfe.tasks.map((task) => onSide(parts, task)),
  async solve(run) {
    const costs = run.problem.parts().map((): Findings => ({ bound: 0 }));
    const wastes = costs.map((): Findings => ({ bound: 0 }));
    const bound = (): number => sum(costs.map((cost) => Math.min(cost.bound, cost.best?.cost ?? Infinity)));
    let offered: unknown[] = [];

    function publish(): void {
      const plans = costs.flatMap((cost, part) => ((wastes[part].best ?? cost.best)?.plan as CuttingPlan) ?? []);
      if (plans.length === costs.length && plans.some((plan, part) => plan !== offered[part])) {
        offered = plans;
        run.offer(joinedPlan(plans));
      }
      // A closed gap would end the job, so until the waste is settled the bound is kept a little short.
      const short = bound() === Infinity ? 0 : 1.1 * Math.max(run.gap, tolerance.leastGap) * gapScale(bound());
      if (bound() > short) run.prove(bound() - short);
    }

    const areLeast = await Promise.all(costs.map((cost, part) => solvePart(run, part, cost, wastes[part], publish)));
    // Its shift has ended, and the next one goes on.
    if (!run.active() && run.budgetLeft() > 1) return;
    if (areLeast.includes(false))
      run.note('Another plan of the same cost may have less waste: the search for one was cut short.');
    noteUncut(run);
    run.prove(bound());
  },
};

/** False if a plan of the same cost may have less waste. */
async function solvePart(
  run: Run<never, CuttingProblem>,
  part: number,
  cost: Findings,
  waste: Findings,
  onNews: () => void,
): Promise<boolean> {
  async function solve(key: Key, findings: Findings, seconds: number, start?: CuttingPlan): Promise<boolean> {
    const branch = run.branch(JSON.stringify(key), { seconds });
    const side = new SideRun<never, Key, CuttingProblem>(branch, { sides: parts, key, findings, onNews });
    if (start) side.offer(start);
    if (side.active()) await untilInterrupted(dantzigWolfe.solve(side, dantzigWolfe.settings.parse({})));
    return side.isSolved;
  }

  const problem = run.problem.parts()[part];
  const shop = problem.shop();
  const [budgetLeft, mindsWaste] = [run.budgetLeft(), canWasteDiffer(shop)];
  await solve({ part }, cost, budgetLeft * (mindsWaste ? 1 - wasteShare : 1), shop.greedy && planOf(shop, shop.greedy));
  if (!cost.best || !mindsWaste) return true;

  const plan = cost.best.plan as CuttingPlan;
  const { rolls, uncut = 0 } = problem.evaluate(plan).breakdown;
  const seconds = Math.max(leastWasteSeconds, budgetLeft - run.budgetLeft());
  const budget = { rolls, uncut, bound: cost.bound };
  waste.bound = wasteBound(shop, budget);
  return solve({ part, budget }, waste, seconds, plan);
}

function noteUncut(run: Run<never, CuttingProblem>): void {
  if (!run.best) return;
  const { patterns, cuts } = run.best.plan as CuttingPlan;
  const rollsOf = new Map(patterns.map(({ pattern, rolls }) => [pattern, rolls]));
  const ordered = sum(run.problem.shop().pieces.map(({ demand }) => demand));
  const missing = ordered - sum(cuts.map(({ pattern, count }) => count * (rollsOf.get(pattern) ?? 0)));
  if (missing <= 0) return;
  run.note(
    `The stock is short. Left uncut: ${formatAmount(missing)} of ${formatAmount(ordered)} pieces. ` +
      'The objective holds a penalty for them, which is no real cost.',
  );
}
