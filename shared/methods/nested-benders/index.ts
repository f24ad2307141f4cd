// What kinds may use of this folder.

export { costOfTree } from './in-place.ts';
export { solveNested, sweepSubtrees } from './nested-benders.ts';
export {
  type Branch,
  familyOf,
  hasIntegers,
  type ScenarioTree,
  type Stage,
  type TreeProblem,
} from './scenario-tree.ts';
