// What kinds may use of this folder.

export { dantzigWolfe } from './dantzig-wolfe.ts';
export {
  type BlockDefinition,
  type BlockView,
  blocksByTag,
  type DecomposableProblem,
  type Decomposition,
  type Use,
} from './decomposition.ts';
export { type BlockPoint, solveMasterLp } from './master-lp.ts';
export { Knapsack } from './pricing/knapsack.ts';
export { lotSizingPricer } from './pricing/lot-sizing.ts';
export type { Priced, Pricer, PricingProblem } from './pricing/pricer.ts';
export { WagnerWhitin } from './pricing/wagner-whitin.ts';
export { withRoot } from './root.ts';
