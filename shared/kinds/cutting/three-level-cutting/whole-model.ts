import type { Method } from '../../../methods/method.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { choose } from '../../../support/errors.ts';
import { rootPatterns } from './hybrid.ts';
import { distinct, homogeneous, type Pattern } from './patterns.ts';
import type { PlantProblem } from './problem.ts';
import { pricePatterns, solveWindow } from './tasks.ts';

/** A setup belongs to a pattern, so the model has no compact form: it can be written only if the patterns are few. */
export const wholeModel: Method<{ formulation?: string; lean: boolean }, Pattern[], PlantProblem> = {
  ...monolithic,
  summary: 'the whole model in HiGHS; where the patterns are too many, over those of its LP and with no proof',
  tasks: [...monolithic.tasks, pricePatterns, solveWindow],
  async solve(run, settings) {
    const { plant, listed, formulations } = run.problem;
    if (listed()) return monolithic.solve(run, settings);
    const isTight = choose('formulation', settings.formulation ?? 'tight', formulations) === formulations.tight;
    run.note(
      "There are too many patterns to list, so HiGHS had the LP's and those of one item. The bound is the LP's.",
    );
    const root = await rootPatterns(run);
    if (!root) return;
    const patterns = distinct([...root, ...homogeneous(plant)]);
    await run.call(solveWindow, () => ({ patterns, fixed: [], isTight, seconds: run.secondsLeft() }));
  },
};
