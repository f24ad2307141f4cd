import { cutAndBranch } from '../../../methods/cut-and-branch.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { search } from '../../../methods/search/index.ts';
import { fixAndOptimize } from '../../../methods/windows/index.ts';
import { byProduct } from './bound/by-product.ts';
import { mostModelledDecisions, type PlantProblem } from './problem.ts';

/** HiGHS proves such a plant before a second thread could start. */
const isTiny = (problem: PlantProblem): boolean => problem.decisions() <= 100;
const isLarge = (problem: PlantProblem): boolean => problem.decisions() > mostModelledDecisions;
const isModelled = (problem: PlantProblem): boolean => !isTiny(problem) && !isLarge(problem);

export const auto = portfolio<PlantProblem>([
  { method: monolithic, when: isTiny },
  { method: search, name: 'late search', from: 0.02, when: isTiny },

  { method: search, weight: 4, until: 0.6, when: isModelled },
  { method: byProduct, name: 'quick bound', until: 0.1, when: isModelled },
  { method: cutAndBranch, from: 0.03, when: isModelled },
  { method: fixAndOptimize, weight: 4, from: 0.6, when: isModelled },

  { method: search, name: 'search in windows', weight: 4, when: isLarge },
  { method: byProduct, from: 0.05, when: isLarge },
]);
