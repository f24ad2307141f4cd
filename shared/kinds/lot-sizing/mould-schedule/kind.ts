import { z } from 'zod';
import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { blocksByTag, dantzigWolfe } from '../../../methods/dantzig-wolfe/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { setting } from '../../../methods/settings.ts';
import { fixAndOptimize, relaxAndFix, rollingHorizon } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import type { Picture } from '../../../planning/pictures/picture.ts';
import { tablesDueAtEnd } from '../../../planning/pictures/stock-picture.ts';
import { spansOf } from '../../../planning/runs/runs.ts';
import { range, sum } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import { evaluate } from './evaluate.ts';
import { type Foundry, foundryOf, isBasic, layoutOf } from './foundry.ts';
import { generate, variants } from './generate.ts';
import { type FoundryProblem, groups, heuristic } from './methods.ts';
import { countModel, machineModel, unitBounds } from './models.ts';
import { type FoundryData, type FoundryPlan, foundryFaults, instanceSchema, planSchema } from './schema.ts';

const settings = z.object({
  unitBound: setting.choice('in f2, which changes of a mould come one at a time', unitBounds).default('none'),
});

function foundryProblem(data: FoundryData, chosen: Record<string, unknown>): FoundryProblem {
  const foundry = foundryOf(data);
  const tight = once(() => countModel(foundry, { isTight: true }));
  return {
    foundry,
    evaluate: (plan) => evaluate(data, plan),
    obstacles: () => obstacles(foundry),
    formulations: {
      tight,
      f2: once(() => countModel(foundry, settings.parse(chosen))),
      f1: once(() => machineModel(foundry, {})),
      'f1-ordered': once(() => machineModel(foundry, { isOrdered: true })),
    },
    decompositions: { mould: () => ({ formulation: tight(), blocks: blocksByTag(tight().model, 'mould') }) },
  };
}

function obstacles({ needs, machines, periods }: Foundry): string[] {
  if (sum(needs) <= machines * periods) return [];
  return [
    `The moulds need ${sum(needs)} machine-periods, but ${machines} machines in ${periods} periods have only ${machines * periods}.`,
  ];
}

function pictures(data: FoundryData, plan: FoundryPlan): Picture[] {
  const foundry = foundryOf(data);
  const all = layoutOf(foundry, plan).map((moulds, machine) => ({
    lane: `machine ${machine + 1}`,
    names: moulds.map((mould) => foundry.names[mould]),
  }));
  const changing = all.filter(({ names }) => names.some((name) => name !== names[0]));
  const shown = all.length > 40 && changing.length > 0 ? changing : all;
  const about =
    shown === all ? 'The mould in each machine.' : `The other ${all.length - shown.length} machines never change.`;
  const spans = spansOf(shown.map(({ names }) => names));
  const outputs = new Map(data.moulds.map(({ mould, output }) => [mould, output]));
  const made = plan.runs.flatMap(({ mould, first, last }) =>
    range(last - first + 1).map((step) => ({
      product: mould,
      period: first + step,
      quantity: outputs.get(mould) ?? 0,
    })),
  );
  const wanted = data.moulds.map(({ mould, demand }) => ({ product: mould, demand }));
  return [
    {
      type: 'lanes',
      title: 'Schedule',
      about,
      axis: 'period',
      periods: data.periods,
      lanes: shown.map(({ lane }) => lane),
      spans,
      tables: tablesDueAtEnd(data.periods, wanted, made),
    },
  ];
}

const auto = portfolio<FoundryProblem>([
  { method: groups },
  { method: fixAndOptimize, from: 0.02, when: ({ foundry }) => !isBasic(foundry) },
]);

export const mouldSchedule: Kind<FoundryData> = {
  name: 'mould-schedule',
  summary: 'which mould sits in each of many identical machines, with the fewest setups and teardowns',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['quantity'], objective: {} },
  faults: foundryFaults,
  formats: [],
  generate,
  variants,
  settings,
  problem: foundryProblem,
  pictures,
  methods: [
    auto,
    monolithic,
    branchAndCut,
    groups,
    heuristic,
    dantzigWolfe,
    relaxAndFix,
    rollingHorizon,
    fixAndOptimize,
  ],
};
