import type { DecomposableProblem } from '../../../methods/dantzig-wolfe/index.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { groupBy } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import { type Budget, leastWaste } from './aims.ts';
import { arcFlowModel } from './arc-flow.ts';
import { evaluate } from './evaluate.ts';
import { assignmentModel, patternDecomposition } from './models.ts';
import { obstacles } from './obstacles.ts';
import type { CuttingPlan } from './schema.ts';
import { type Shop, shopOf } from './shop.ts';
import type { Yard } from './yard.ts';

export interface CuttingProblem extends DecomposableProblem<CuttingPlan> {
  shop(): Shop;
  /** One problem for each material, or only this one if they draw on the same limited stock. */
  parts(): CuttingProblem[];
  /** The problem of the least waste within a budget. */
  within(budget: Budget): CuttingProblem;
}

export function cuttingProblem(yard: Yard, uncutPrice?: number): CuttingProblem {
  const shop = once(() => shopOf(yard, uncutPrice));
  const assignment = once(() => assignmentModel(shop()));
  const problem: CuttingProblem = {
    evaluate: (plan) => evaluate(yard, plan, uncutPrice),
    obstacles: () => (uncutPrice === undefined ? obstacles(yard) : []),
    formulations: { compact: once(() => arcFlowModel(shop()) ?? assignment()), assignment },
    decompositions: { patterns: once(() => patternDecomposition(shop())) },
    shop,
    parts: once(() => byMaterial(yard)?.map((part) => cuttingProblem(part, uncutPrice)) ?? [problem]),
    within: (budget) => wasteProblem(problem, budget),
  };
  return problem;
}

function byMaterial(yard: Yard): Yard[] | undefined {
  const groups = [...groupBy(yard.orders, ({ material }) => material)];
  if (groups.length < 2 || yard.rolls.some(({ materials, available }) => materials.length > 1 && available < Infinity))
    return undefined;
  return groups.map(([material, orders]) => ({
    ...yard,
    orders,
    rolls: yard.rolls
      .filter((roll) => roll.materials.includes(material))
      .map((roll) => ({ ...roll, materials: [material] })),
  }));
}

function wasteProblem(problem: CuttingProblem, budget: Budget): CuttingProblem {
  const { shop, aim } = leastWaste(problem.shop(), budget);
  return {
    ...problem,
    evaluate(plan) {
      const { breakdown, violations, tieBreak: waste = 0 } = problem.evaluate(plan);
      const overspent = (['rolls', 'uncut'] as const).filter(
        (cause) => breakdown[cause] > budget[cause] * (1 + tolerance.tiny),
      );
      const more = overspent.map((cause) => `${cause}: over the budget`);
      return { objective: waste, breakdown: { waste }, violations: [...violations, ...more] };
    },
    // With a variable for every roll, the whole model would only use up the time.
    canBeSolvedWhole: () => false,
    formulations: { assignment: once(() => assignmentModel(shop, aim)) },
    decompositions: { patterns: once(() => patternDecomposition(shop, aim)) },
  };
}
