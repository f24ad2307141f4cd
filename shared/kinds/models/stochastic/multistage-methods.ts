import { type Method, type Run, untilInterrupted } from '../../../methods/method.ts';
import { orElseWhole } from '../../../methods/monolithic.ts';
import { hasIntegers, solveNested, sweepSubtrees, type TreeProblem } from '../../../methods/nested-benders/index.ts';
import type { Problem } from '../../../methods/problem.ts';
import { InputError } from '../../../support/errors.ts';
import { treeFitsInMemory } from './extensive-form.ts';

type TreeRun = Run<unknown, TreeProblem>;

/** With integers after the first stage, what `auto` gives nested Benders for a plan and a bound. */
const nestedShare = 0.3;

function nested(run: TreeRun): Promise<void> {
  return orElseWhole(run, () => solveNested(run.branch('nested')));
}

function auto(run: TreeRun): Promise<void> {
  const { stages } = run.problem.scenarioTree();
  if (!stages.slice(1).some(hasIntegers) || !treeFitsInMemory(stages)) return nested(run);
  return orElseWhole(run, async () => {
    await untilInterrupted(solveNested(run.branch('nested', { seconds: nestedShare * run.budgetLeft() })));
    return 'Nested Benders left a gap, with integers after the first stage.';
  });
}

/** A method of the kind, with what it does for more than two stages. */
export function orMultistage(method: Method): Method {
  const isMultistage = (problem: Problem): boolean => 'scenarioTree' in problem;
  const solveTree = { auto, benders: nested }[method.name];
  return {
    ...method,
    tasks: solveTree ? [...method.tasks, sweepSubtrees] : method.tasks,
    solve(run, settings) {
      if (!isMultistage(run.problem) || ['monolithic', 'branch-and-cut'].includes(method.name))
        return method.solve(run, settings);
      if (solveTree) return solveTree(run as TreeRun);
      throw new InputError(`${method.name} is for two stages; for more, use auto, benders or monolithic`);
    },
  };
}
