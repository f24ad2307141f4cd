// What kinds may use of this folder.

export { anneal, annealOn, type Cooling, type CoolingResult } from './anneal.ts';
export type { Landscape, Walker } from './landscape.ts';
export { LpWalker } from './lp-walker.ts';
export { acceptanceThreshold } from './metropolis.ts';
export { MoveMix } from './move-mix.ts';
export { search } from './search.ts';
export { WarmWalker } from './warm-walker.ts';
export { periodsIn, type Window, type WindowedWalker } from './windowed-walker.ts';
