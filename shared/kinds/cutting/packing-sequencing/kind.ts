import { type BendersProblem, benders } from '../../../methods/benders/index.ts';
import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { search } from '../../../methods/search/index.ts';
import { fixAndOptimize, type Ordering, relaxAndFix } from '../../../methods/windows/index.ts';
import { untagged } from '../../../model/model.ts';
import type { Kind } from '../../../planning/kind.ts';
import { once } from '../../../support/once.ts';
import { evaluate } from './evaluate.ts';
import { generate } from './generate.ts';
import { packingLandscape } from './landscape.ts';
import { paperDecomposition, paperModel } from './paper-models.ts';
import { allPatterns, patternModel } from './pattern-model.ts';
import { pictures } from './pictures.ts';
import { instanceSchema, type PackingData, type PackingPlan, packingFaults, planSchema } from './schema.ts';
import { type PackingSettings, settings } from './settings.ts';
import { shopOf } from './shop.ts';

/** The objects' cost follows from the patterns' totals, and from the products that period 1 makes of opening stock. */
const packingFirst: Ordering = {
  key: ({ tag }) => [tag('period') === untagged || (tag('period') === 0 && tag('product') !== untagged) ? 0 : 1],
  groupsAreWindows: true,
};

function packingProblem(data: PackingData, chosen: PackingSettings): BendersProblem<PackingPlan> {
  const shop = once(() => shopOf(data));
  const microPeriods = once(() => paperModel(shop(), 'micro-periods', chosen));
  return {
    evaluate: (plan) => evaluate(data, plan),
    formulations: {
      compact: once(() => {
        const patterns = allPatterns(shop());
        return patterns ? patternModel(shop(), patterns, chosen.subtours) : microPeriods();
      }),
      objects: once(() => paperModel(shop(), 'objects', chosen)),
      'micro-periods': microPeriods,
    },
    decomposition: once(() => paperDecomposition(shop(), chosen)),
    landscape: packingLandscape(shop),
    orderings: { 'packing-first': packingFirst },
    racingOrders: ['packing-first'],
  };
}

/** A portfolio of their own, so that `monolithic` starts as soon as the windows end, while the search goes on. */
const bounding = portfolio<BendersProblem<PackingPlan>>([
  // Its first window gives a bound that is seldom an object short, and its packing is one that the search may miss.
  { method: relaxAndFix, settings: { lookahead: 0 }, until: 0.3 },
  { method: monolithic, from: 0.3 },
]);

const auto = portfolio<BendersProblem<PackingPlan>>([
  { method: search },
  { method: { ...bounding, name: 'relax-and-fix then monolithic' }, name: 'bounding' },
]);

export const packingSequencing: Kind<PackingData> = {
  name: 'packing-sequencing',
  summary: 'cutting objects into parts and making products of them, with knife movements and changeovers in sequence',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['hours', 'money'] },
  faults: packingFaults,
  formats: [],
  generate,
  settings,
  problem: (data, chosen) => packingProblem(data, settings.parse(chosen)),
  pictures,
  methods: [auto, monolithic, branchAndCut, benders, search, relaxAndFix, fixAndOptimize],
};
