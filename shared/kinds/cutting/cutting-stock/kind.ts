import { z } from 'zod';
import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { dantzigWolfe } from '../../../methods/dantzig-wolfe/index.ts';
import { withEarlyPlan } from '../../../methods/early-plan.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { setting } from '../../../methods/settings.ts';
import type { Kind } from '../../../planning/kind.ts';
import { canWasteDiffer } from './aims.ts';
import { answers } from './answers.ts';
import { bpplibFormat } from './bpplib-format.ts';
import { byMaterial } from './by-material.ts';
import { faults, remarks } from './faults.ts';
import { generate, generateSawmill } from './generate.ts';
import { pictures } from './pictures.ts';
import { type CuttingProblem, cuttingProblem } from './problem.ts';
import { type CuttingData, instanceSchema, planSchema } from './schema.ts';
import { uncutPriceOf, yardOf } from './yard.ts';

const length = { length: 1 };

/** The cost is then all that there is to a plan. */
function isPlain({ parts, shop }: CuttingProblem): boolean {
  return parts().length === 1 && shop().uncutPrice === undefined && !canWasteDiffer(shop());
}

const auto = portfolio<CuttingProblem>([
  { method: dantzigWolfe, when: isPlain },
  { method: byMaterial, when: (problem) => !isPlain(problem) },
]);

export const cuttingStock: Kind<CuttingData> = {
  name: 'cutting-stock',
  summary: 'cutting ordered lengths from rolls, bars or boards, at the least cost of stock and then the least waste',
  instance: instanceSchema,
  plan: planSchema,
  measures: {
    free: ['length', 'money'],
    columns: { kerf: length, trim: length, minimumOffcut: length, offcut: length },
  },
  settings: z.object({
    partial: setting.flag('when the stock is short, cut what it allows and list the rest').default(false),
  }),
  faults,
  remarks,
  formats: [bpplibFormat],
  generate,
  variants: { sawmill: generateSawmill },
  pictures,
  answers,
  printouts: { cutList: ['pattern', 'rolls', 'stock', 'stockWidth', 'material', 'trim'] },
  problem(data, { partial }) {
    const yard = yardOf(data);
    return cuttingProblem(yard, partial ? uncutPriceOf(yard) : undefined);
  },
  methods: [
    { ...auto, summary: 'dantzig-wolfe, or by-material where there are materials or a choice of waste' },
    // HiGHS alone can be many seconds without a solution of an arc-flow model.
    {
      ...monolithic,
      solve: (run, chosen: never) => withEarlyPlan(run, () => monolithic.solve(run, chosen), { holdsWorker: true }),
    },
    branchAndCut,
    dantzigWolfe,
    byMaterial,
  ],
};
