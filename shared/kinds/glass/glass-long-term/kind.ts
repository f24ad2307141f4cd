import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio, treeProof } from '../../../methods/portfolio/index.ts';
import { relaxation } from '../../../methods/relaxation.ts';
import { search } from '../../../methods/search/index.ts';
import { fixAndOptimize, relaxAndFix } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { range } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import { evaluate } from './evaluate.ts';
import { furnaceOf } from './furnace.ts';
import { generate, generateWeekly } from './generate.ts';
import { horizons } from './horizons.ts';
import { furnaceLandscape } from './landscape.ts';
import { scheduleModel } from './model.ts';
import { pictures } from './pictures.ts';
import { type GlassData, glassFaults, instanceSchema, planSchema } from './schema.ts';
import { asPath, inSlots } from './sequencing.ts';
import type { GlassProblem } from './windows.ts';

const pairs = ({ furnace }: GlassProblem): number => furnace.substrates.length * furnace.days.length;
/** With more pairs of a substrate and a period, HiGHS is unlikely to finish its proof. */
const isProvable = (problem: GlassProblem): boolean => pairs(problem) <= 30;
const needsStart = (problem: GlassProblem): boolean => isProvable(problem) && pairs(problem) > 8;
const isLarge = (problem: GlassProblem): boolean => !isProvable(problem);

/** A quick search hands HiGHS its start. On a large furnace HiGHS only gives the bound, and the search does the rest. */
const auto = portfolio<GlassProblem>([
  { method: search, name: 'quick search', until: 0.015, when: needsStart },
  ...treeProof({ from: 0.015, when: isProvable }),
  { method: search, name: 'late search', from: 0.2, when: isProvable },
  { method: search, weight: 4, when: isLarge },
  { method: relaxation, settings: { algorithm: 'ipm' }, when: isLarge },
]);

export const glassLongTerm: Kind<GlassData> = {
  name: 'glass-long-term',
  summary: 'runs of substrates on a glass furnace that never stops, with changeovers of days, for the most profit',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['quantity', 'money'] },
  faults: glassFaults,
  formats: [],
  generate,
  variants: { weekly: generateWeekly },
  problem(data): GlassProblem {
    const furnace = furnaceOf(data);
    const substrates = range(furnace.substrates.length);
    return {
      furnace,
      maximise: true,
      evaluate: (plan) => evaluate(furnace, plan),
      formulations: {
        path: once(() => scheduleModel(furnace, () => asPath, { tightened: true })),
        slots: once(() => scheduleModel(furnace, () => inSlots(substrates.map(() => substrates)))),
      },
      landscape: furnaceLandscape(furnace),
    };
  },
  methods: [auto, monolithic, branchAndCut, horizons, relaxAndFix, fixAndOptimize, search],
  pictures,
};
