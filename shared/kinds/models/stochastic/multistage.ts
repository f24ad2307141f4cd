import { costOfTree, hasIntegers, type Stage, type TreeProblem } from '../../../methods/nested-benders/index.ts';
import type { Formulation } from '../../../methods/problem.ts';
import { solveModel } from '../../../model/solve.ts';
import { once } from '../../../support/once.ts';
import { formulationFor, modelOf } from '../mip/index.ts';
import { firstStageEvaluator } from './evaluate.ts';
import { extensiveTree, treeFitsInMemory, treeSize } from './extensive-form.ts';
import type { StagePlan, StochasticData } from './schema.ts';
import { treeOf } from './tree.ts';

/** Up to this size the later stages are solved whole by HiGHS, as a check that owes nothing to the methods. */
const mostSolvedWhole = 50_000;

/** A program of more than two stages. */
export function multistageProblem(data: StochasticData): TreeProblem<StagePlan> {
  const tree = once(() => {
    const { stages, firstTables } = treeOf(data);
    const { decode, encode } = formulationFor(modelOf(firstTables), firstTables) as Required<Formulation<StagePlan>>;
    const evaluate = firstStageEvaluator(firstTables, encode, (point) => laterCost(stages, point));
    return { stages, decode, evaluate };
  });
  return {
    maximise: data.sense === 'maximise',
    evaluate: (plan, recourse) => tree().evaluate(plan, recourse),
    evaluatesBySolving: true,
    canBeSolvedWhole: () => treeFitsInMemory(tree().stages),
    formulations: {
      extensive: once(() => {
        const { stages, decode } = tree();
        return { model: extensiveTree(stages), decode };
      }),
    },
    scenarioTree: tree,
  };
}

function laterCost([first, ...later]: Stage[], point: Float64Array): number {
  const { cost, integer, rowLower, rowUpper } = first.model;
  // The first stage has been checked and costed by its tables.
  const model = {
    ...first.model,
    offset: 0,
    cost: cost.map(() => 0),
    integer: integer.map(() => 0),
    lower: point,
    upper: point,
    rowLower: rowLower.map(() => -Infinity),
    rowUpper: rowUpper.map(() => Infinity),
  };
  const stages = [{ ...first, model, varying: [], write: () => {} }, ...later];
  const isWhole = later.some(hasIntegers) ? treeFitsInMemory(stages) : treeSize(stages) <= mostSolvedWhole;
  if (!isWhole) return costOfTree(stages);
  const { status, objective } = solveModel(extensiveTree(stages), { gap: 0 });
  return status === 'unbounded' ? -Infinity : objective;
}
