// What kinds may use of this folder.

export { searchNeighbourhoods, subMipSeconds } from './adaptive-search.ts';
export { type Chain, newChain, runChain } from './chain.ts';
export { fixAndOptimize } from './fix-and-optimize.ts';
export type { Neighbourhood } from './neighbourhoods.ts';
export { type Decision, mostFractional, type Ordering } from './ordering.ts';
export { progressiveSelection } from './progressive-selection.ts';
export { relaxAndFix } from './relax-and-fix.ts';
export { raceVariants, rollWindows } from './rolling.ts';
export { rollingHorizon } from './rolling-horizon.ts';
