import { benders, binaryLinks, hasIntegers } from '../../../methods/benders/index.ts';
import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { dantzigWolfe } from '../../../methods/dantzig-wolfe/index.ts';
import type { Method } from '../../../methods/method.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { extensiveSize, fitsInMemory } from './extensive-form.ts';
import { scenarioGroups } from './groups.ts';
import { orMultistage } from './multistage-methods.ts';
import { pilotedBenders } from './pilot.ts';
import type { StochasticProblem } from './problem.ts';
import { orSampled } from './sampling.ts';

type StochasticMethod = Method<unknown, unknown, StochasticProblem>;

/** Benders cuts are exact for LP recourse, and for integer recourse that depends on binaries alone. */
function cutsAreExact(problem: StochasticProblem): boolean {
  const { master, families } = problem.decomposition();
  return !hasIntegers(families[0]) || binaryLinks(families[0], master) !== undefined;
}

/** An integer first stage with many rows of its own is the hard part, and there HiGHS's own cuts and heuristics pay. */
function wantsExtensiveForm(problem: StochasticProblem): boolean {
  const stages = problem.decomposition();
  if (!cutsAreExact(problem)) return fitsInMemory(stages);
  const { integer, rowLower, cost } = stages.master;
  return integer.includes(1) && rowLower.length > 1 + cost.length / 10 && extensiveSize(stages) <= 200_000;
}

const auto = portfolio<StochasticProblem>([
  { method: pilotedBenders, when: cutsAreExact },
  { method: scenarioGroups, when: (problem) => !cutsAreExact(problem) },
  { method: monolithic, when: wantsExtensiveForm },
]);

/** Where cuts can give only the bound of the relaxed recourse, Dantzig-Wolfe by scenario goes on from there. */
const bendersOrByScenario: StochasticMethod = {
  ...benders,
  tasks: [...benders.tasks, ...dantzigWolfe.tasks],
  async solve(run, settings) {
    const cutting: StochasticMethod = pilotedBenders;
    await cutting.solve(run, settings);
    if (!run.active() || cutsAreExact(run.problem) || !fitsInMemory(run.problem.decomposition())) return;
    run.note('Dantzig-Wolfe by scenario takes over, to keep the second stage whole in the bound.');
    await dantzigWolfe.solve(run.branch('dantzig-wolfe'), dantzigWolfe.settings.parse({}));
  },
};

const direct: StochasticMethod[] = [auto, monolithic, branchAndCut, bendersOrByScenario, dantzigWolfe, scenarioGroups];

export const methods = direct.map(orSampled).map(orMultistage);
