import { type Decomposition, held, Member, recourseCost } from '../../../methods/benders/index.ts';
import { type Evaluation, flipSense } from '../../../methods/problem.ts';
import { solveModel } from '../../../model/solve.ts';
import { evaluator } from '../mip/index.ts';

import type { Stages } from './problem.ts';
import type { Program } from './program.ts';
import type { StagePlan } from './schema.ts';

type Evaluator = (plan: StagePlan, recourse?: number) => Evaluation;

/** Up to here each scenario is solved afresh by HiGHS, as a check that owes nothing to the methods. */
const mostSolvedAfresh = 50;

/** Adds the expected cost of the best second stage in each scenario. */
export function stageEvaluator({ firstTables }: Program, stages: Stages): Evaluator {
  const isSmall = stages.families[0].count <= mostSolvedAfresh;
  return firstStageEvaluator(firstTables, stages.encode, (point) =>
    (isSmall ? solveAfresh : recourseCost)(stages, point),
  );
}

/** Checks the first stage against its tables, and adds `laterCost`, the expected cost of what follows its values. */
export function firstStageEvaluator(
  firstTables: Program['firstTables'],
  encode: Stages['encode'],
  laterCost: (point: Float64Array) => number,
): Evaluator {
  const evaluateFirst = evaluator(firstTables);
  const sense = { maximise: firstTables.sense === 'maximise' };
  // Methods find many solutions in a row that differ only in their later stages.
  let latest = { point: '', cost: 0 };

  function expectedCost(plan: StagePlan): number {
    const point = encode(plan);
    if (point.join() !== latest.point) latest = { point: point.join(), cost: laterCost(point) };
    return latest.cost;
  }

  return (plan, recourse) => {
    const { objective: firstStage, violations } = evaluateFirst(plan);
    const cost = violations.length > 0 ? 0 : (recourse ?? expectedCost(plan));
    if (cost === Infinity) violations.push('in some scenario, no second stage keeps the constraints');
    const secondStage = flipSense(sense, cost);
    return { objective: firstStage + secondStage, breakdown: { firstStage, secondStage }, violations };
  };
}

function solveAfresh({ families: [family] }: Decomposition, point: Float64Array): number {
  const member = new Member(family);
  const links = Float64Array.from(family.links, (column) => point[column]);
  let cost = 0;
  for (let scenario = 0; scenario < family.count; scenario++) {
    member.load(scenario);
    const { status, objective } = solveModel(held(member.model, links), { gap: 0 });
    if (status === 'infeasible') return Infinity;
    cost += status === 'unbounded' ? -Infinity : member.weight * objective;
  }
  return cost;
}
