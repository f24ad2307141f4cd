import { cutAndBranch } from '../../../methods/cut-and-branch.ts';
import type { Method, Run } from '../../../methods/method.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio, searchThenProof, treeProof } from '../../../methods/portfolio/index.ts';
import { relaxation } from '../../../methods/relaxation.ts';
import { search } from '../../../methods/search/index.ts';
import { fixAndOptimize } from '../../../methods/windows/index.ts';
import { byProduct } from './bound/by-product.ts';
import { mostModelledDecisions, type PlantProblem } from './problem.ts';

/** HiGHS proves such a plant before a second thread could start. */
const isTiny = (problem: PlantProblem): boolean => problem.decisions() <= 100;
/** A tree proves such a plant in seconds. */
const isProvable = (problem: PlantProblem): boolean => !isTiny(problem) && problem.decisions() <= 300;
const isLarge = (problem: PlantProblem): boolean => problem.decisions() > mostModelledDecisions;
const isSmall = (problem: PlantProblem): boolean => problem.decisions() <= 2000;
const isOrdinary = (problem: PlantProblem): boolean => !isTiny(problem) && !isProvable(problem) && !isLarge(problem);
/** Given time for several sweeps, a small plant's windows are wide enough to find what the search has missed. */
const favoursWindows = (problem: PlantProblem, run: Run): boolean =>
  isOrdinary(problem) && isSmall(problem) && run.budgetLeft() > 25;
const favoursSearch = (problem: PlantProblem, run: Run): boolean =>
  isOrdinary(problem) && !favoursWindows(problem, run);

const inWindows = (formulation: string, seconds: number) => (problem: PlantProblem) => ({
  formulation,
  seconds,
  by: problem.plant.machines.length > 2 ? 'period,machine' : 'period',
  lean: true,
});

export const auto: Method<object, unknown, PlantProblem> = portfolio<PlantProblem>([
  { method: monolithic, when: isTiny },
  { method: search, name: 'late search', from: 0.02, when: isTiny },

  ...searchThenProof(isProvable, treeProof),

  { method: search, until: 0.2, when: favoursWindows },
  { method: cutAndBranch, from: 0.02, until: 0.45, when: favoursWindows },
  // The cover rows pay for their size only where windows span many periods.
  { method: fixAndOptimize, settings: inWindows('tight', 4), weight: 4, from: 0.2, when: favoursWindows },

  { method: search, weight: 2, until: 0.75, when: favoursSearch },
  // The first LP with cover rows can take long, so there are two quick bounds before it.
  { method: byProduct, name: 'quick bound', until: 0.2, when: favoursSearch },
  { method: relaxation, settings: { formulation: 'plain' }, from: 0.02, until: 0.6, when: favoursSearch },
  { method: cutAndBranch, weight: 2, from: 0.04, when: favoursSearch },
  { method: fixAndOptimize, settings: inWindows('plain', 2), weight: 4, from: 0.75, when: favoursSearch },

  { method: search, weight: 4, when: isLarge },
  { method: byProduct, from: 0.05, when: isLarge },
]);
