import { cutAndBranch } from '../../../methods/cut-and-branch.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { relaxation } from '../../../methods/relaxation.ts';
import { search } from '../../../methods/search/index.ts';
import { fixAndOptimize } from '../../../methods/windows/index.ts';
import { byProduct } from './bound/by-product.ts';
import { mostModelledDecisions, type PlantProblem } from './problem.ts';

/** HiGHS proves such a plant before a second thread could start. */
const isTiny = (problem: PlantProblem): boolean => problem.decisions() <= 100;
const isLarge = (problem: PlantProblem): boolean => problem.decisions() > mostModelledDecisions;
/** Here a tree raises the bound, and windows are wide enough to find what the search has missed. */
const isSmall = (problem: PlantProblem): boolean => !isTiny(problem) && problem.decisions() <= 2000;
const isMedium = (problem: PlantProblem): boolean => problem.decisions() > 2000 && !isLarge(problem);

/** The cover rows pay for their size only where windows span many periods. */
const inWindows = (problem: PlantProblem): Record<string, unknown> => ({
  ...(isSmall(problem) ? { formulation: 'tight', seconds: 4 } : { formulation: 'plain', seconds: 2 }),
  by: problem.plant.machines.length > 2 ? 'period,machine' : 'period',
  lean: true,
});

export const auto = portfolio<PlantProblem>([
  { method: monolithic, when: isTiny },
  { method: search, name: 'late search', from: 0.02, when: isTiny },

  { method: search, until: 0.2, when: isSmall },
  { method: cutAndBranch, from: 0.02, until: 0.45, when: isSmall },
  { method: fixAndOptimize, settings: inWindows, weight: 4, from: 0.2, when: isSmall },

  { method: search, weight: 2, until: 0.75, when: isMedium },
  // The first LP with cover rows can take long, so there are two quick bounds before it.
  { method: byProduct, name: 'quick bound', until: 0.1, when: isMedium },
  { method: relaxation, settings: { formulation: 'plain' }, from: 0.02, until: 0.2, when: isMedium },
  { method: cutAndBranch, weight: 2, from: 0.04, when: isMedium },
  { method: fixAndOptimize, settings: inWindows, weight: 4, from: 0.75, when: isMedium },

  { method: search, weight: 4, when: isLarge },
  { method: byProduct, from: 0.05, when: isLarge },
]);
