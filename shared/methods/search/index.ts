// What kinds may use of this folder.

export { anneal, annealOn, type Leg, type LegResult } from './anneal.ts';
export type { Landscape, Walker } from './landscape.ts';
export { search } from './search.ts';
