import { benders } from '../../../methods/benders/index.ts';
import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { fixAndOptimize, relaxAndFix, rollingHorizon } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import type { Picture } from '../../../planning/pictures/picture.ts';
import { stockPicture } from '../../../planning/pictures/stock-picture.ts';
import { minBy } from '../../../support/arrays.ts';
import { generate, variants } from './generate.ts';
import { lookAhead } from './look-ahead.ts';
import { isHorizon, millOf, pathTo } from './mill.ts';
import { type MillProblem, millProblem } from './problem.ts';
import { instanceSchema, type MillData, type MillPlan, millFaults, planSchema } from './schema.ts';
import { countsOf } from './switches.ts';

function pictures(data: MillData, plan: MillPlan): Picture[] {
  const mill = millOf(data);
  const counts = countsOf(mill, plan);
  const leaves = [...mill.nodes.keys()].filter((node) => mill.nodes[node].children.length === 0);
  const path = pathTo(mill, minBy(leaves, (leaf) => -mill.nodes[leaf].probability) ?? 0);
  const scenario = isHorizon(mill)
    ? ''
    : ` This is the likeliest of ${leaves.length} scenarios; the plan's tables have all.`;
  const layers = mill.products.map((name, product) => ({ name, values: path.map((node) => counts[node][product]) }));
  const made = path.flatMap((node, period) =>
    mill.products.map((product, position) => ({
      product,
      period: period + 1,
      quantity: counts[node][position] * mill.nodes[node].rates[position],
    })),
  );
  const stock = stockPicture({
    periods: data.periods,
    opening: mill.products.map((product) => [product, 0]),
    made,
    used: data.demand,
  });
  const tables = Object.entries(stock.tables ?? {}).map(([name, table]) => [
    name,
    { ...table, about: table.about + scenario },
  ]);
  return [
    {
      type: 'stacks',
      title: 'Machines by product',
      about: `How many machines make each product.${scenario}`,
      unit: 'machines',
      layers,
    },
    { ...stock, about: stock.about + scenario, tables: Object.fromEntries(tables) },
  ];
}

const auto = portfolio<MillProblem>([
  { method: monolithic },
  { method: relaxAndFix, settings: { order: 'fr2' }, until: 0.3, when: ({ mill }) => isHorizon(mill) },
  { method: lookAhead, settings: { variant: 'heu4' }, until: 0.4, when: ({ mill }) => !isHorizon(mill) },
  { method: fixAndOptimize, from: 0.3 },
]);

export const identicalMachines: Kind<MillData> = {
  name: 'identical-machines',
  summary: 'how many of many identical machines make each product, under certain or uncertain rates',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['quantity', 'money'] },
  faults: millFaults,
  formats: [],
  generate,
  variants,
  problem: millProblem,
  pictures,
  methods: [auto, monolithic, branchAndCut, lookAhead, benders, relaxAndFix, rollingHorizon, fixAndOptimize],
};
