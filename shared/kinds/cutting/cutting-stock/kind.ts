import { type DecomposableProblem, dantzigWolfe } from '../../../methods/dantzig-wolfe/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { cuttingArcs } from '../../../planning/roll-flow.ts';
import { once } from '../../../support/once.ts';
import { arcFlowModel } from './arc-flow.ts';
import { bpplibFormat } from './bpplib-format.ts';
import { evaluate } from './evaluate.ts';
import { generate } from './generate.ts';
import { assignmentModel, patternDecomposition } from './models.ts';
import { obstacles } from './obstacles.ts';
import { pictures } from './pictures.ts';
import { type CuttingData, type CuttingPlan, cuttingFaults, instanceSchema, planSchema } from './schema.ts';
import { shopOf } from './shop.ts';

/** Beyond this HiGHS does not get through the arc-flow model's first LP in minutes. */
const mostArcs = 300_000;

export const cuttingStock: Kind<CuttingData> = {
  name: 'cutting-stock',
  summary: 'cutting ordered widths from rolls of one or several widths, at the least cost of rolls',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['length', 'money'] },
  faults: cuttingFaults,
  formats: [bpplibFormat],
  generate,
  pictures,
  problem(data): DecomposableProblem<CuttingPlan> {
    const shop = once(() => shopOf(data));
    const assignment = once(() => assignmentModel(shop()));
    return {
      evaluate: (plan) => evaluate(data, plan),
      obstacles: () => obstacles(data),
      formulations: {
        compact: once(() => {
          const arcs = cuttingArcs(shop(), mostArcs);
          return arcs ? arcFlowModel(shop(), arcs) : assignment();
        }),
        assignment,
      },
      decompositions: { patterns: once(() => patternDecomposition(shop())) },
    };
  },
  methods: [portfolio([{ method: dantzigWolfe }]), monolithic, dantzigWolfe],
};
