// What other kinds may use of this one.

export { arraysOf } from './arrays.ts';
export { evaluator } from './evaluate.ts';
export type { ModelFile } from './formats/draft.ts';
export { looksLikeLp, readLp } from './formats/lp.ts';
export { looksLikeMps, readMps } from './formats/mps.ts';
export { formulationFor, modelOf } from './model.ts';
export { pictures } from './pictures.ts';
export { describe, unitsFor } from './rescale.ts';
export {
  boundsOf,
  infiniteFrom,
  instanceSchema,
  limitsOf,
  type MipData,
  type MipPlan,
  mipFaults,
  planSchema,
} from './schema.ts';
export { senseSettings, withSense } from './sense.ts';
export { solutions } from './solutions.ts';
