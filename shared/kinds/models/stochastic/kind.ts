import type { Kind } from '../../../planning/kind.ts';
import { pictures, planSchema, senseSettings, solutions, withSense } from '../mip/index.ts';
import { generate } from './generate.ts';
import { generateStages } from './generate-stages.ts';
import { methods } from './methods.ts';
import { problemOf } from './problem.ts';
import { rescale } from './rescale.ts';
import { samplingOf, samplingSettings } from './sampling.ts';
import { instanceSchema, probabilityRemarks, type StagePlan, type StochasticData, stochasticFaults } from './schema.ts';
import { smpsFormat } from './smps/format.ts';

export const stochastic: Kind<StochasticData> = {
  name: 'stochastic',
  summary: 'stochastic linear and integer programs, of two stages or more',
  instance: instanceSchema,
  plan: planSchema,
  faults: stochasticFaults,
  remarks: probabilityRemarks,
  rescale,
  solutions,
  formats: [smpsFormat],
  generate,
  variants: { stages: generateStages },
  settings: samplingSettings.extend(senseSettings.shape),
  problem: (data, settings) => problemOf(withSense(data, settings), samplingOf(settings)),
  methods,
  pictures: (data, plan: StagePlan) => pictures({ ...data, blocks: [] }, plan),
};
