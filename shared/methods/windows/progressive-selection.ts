import { z } from 'zod';
import { gather, integerColumns, type Model, type SparseVector, tagOf } from '../../model/model.ts';
import { scatter } from '../../model/sparse.ts';
import * as tolerance from '../../model/tolerances.ts';
import { groupBy, mean, minBy, range } from '../../support/arrays.ts';
import { Random } from '../../support/random.ts';
import { inLoops, type Method, type Run, untilInterrupted } from '../method.ts';
import { formulationOf } from '../problem.ts';
import { formulationSetting, setting } from '../settings.ts';
import { solveSubproblem } from '../subproblem.ts';
import { newChain, runChain } from './chain.ts';

const settings = z.object({
  formulation: formulationSetting,
  share: setting.fraction('of the open binaries, how many a subproblem fixes').default(0.3),
  seconds: setting.positive('time for one subproblem').default(5),
  subproblems: setting.count('promising subproblems in a round, beside one that is drawn at random').default(4),
  population: setting.count('how many good plans are kept').default(6),
  agreement: setting.positive('a binary weighs 2 to this power more for each good plan that agrees on it').default(2),
  sampled: setting.flag('draw the binaries by their weights; otherwise take the heaviest').default(true),
});
type Settings = z.infer<typeof settings>;

/** The periods that are whole in a window, and those that it fixes. */
type Stride = [whole: number, fixed: number];
const strides: Stride[] = [
  [4, 2],
  [3, 2],
  [2, 1],
  [3, 1],
  [4, 3],
  [4, 1],
];

interface Member {
  cost: number;
  integers: SparseVector;
}

interface Selection {
  /** The best first. */
  population: Member[];
  relaxed?: SparseVector;
  /** The binaries that every subproblem fixes as in the best member. */
  settled: number[];
}

/** Formula (14): fix what other good solutions agree on, and what the LP is close to. */
export function selectionWeight(agreeing: number, distanceFromLp: number, sharpness = 2): number {
  return 2 ** (sharpness * (agreeing + 1 - distanceFromLp));
}

/** Wu, Akartunalı, Jans and Liang (2017). */
export const progressiveSelection: Method<Settings, Selection> = {
  name: 'progressive-selection',
  summary: 'relax-and-fix from six starts, then on subproblems that fix the binaries on which good plans agree',
  exact: false,
  settings,
  tasks: [solveSubproblem],
  async solve(run, options) {
    const { model } = formulationOf(run.problem, options.formulation);
    const binaries = integerColumns(model).filter((column) => model.upper[column] <= 1);
    const random = new Random(run.seed);
    const state = run.resumed ?? (await start(run, options));
    while (state.population.length > 0 && state.settled.length < binaries.length && run.active()) {
      run.checkpoint(() => state);
      const [best, ...others] = state.population.map(({ integers }) => scatter(model, integers).map(Math.round));
      const relaxed = scatter(model, state.relaxed);
      const settled = new Set(state.settled);
      const open = binaries.filter((column) => !settled.has(column));
      const agreeing = (column: number): number => others.filter((values) => values[column] === best[column]).length;
      const weightOf = (column: number): number =>
        selectionWeight(agreeing(column), Math.abs(best[column] - relaxed[column]), options.agreement);
      const draws = range(options.subproblems).map(() =>
        draw(
          open,
          options.share,
          (column) =>
            (options.sampled ? -Math.log(1 - random.next()) : 1 + tolerance.rounding * random.next()) /
            weightOf(column),
        ),
      );

      const density = mean(binaries.map((column) => best[column]));
      const atRandom = random.shuffled(binaries).slice(0, settled.size + draws[0].length);
      const subproblems = [
        ...draws.map((drawn) => gather(best, [...settled, ...drawn])),
        gather(
          best.map(() => Number(random.chance(density))),
          atRandom,
        ),
      ];
      const found = await solveAll(
        run,
        options,
        subproblems.map((fixed) => ({ fixed, stride: random.pick(strides) })),
        options.seconds,
      );
      const winner = minBy(found.keys(), (place) => found[place].cost) ?? 0;
      const isPromising = winner < options.subproblems && found[winner].cost < Infinity;
      state.settled = isPromising
        ? [...settled, minBy(draws[winner], (column) => random.next() - agreeing(column)) ?? open[0]]
        : [];
      state.population = fittest([...state.population, ...found], options);
      run.count('selections');
    }
  },
};

/** Those with the least keys. Exponential keys over the weights give a weighted draw without replacement. */
function draw(columns: number[], share: number, keyOf: (column: number) => number): number[] {
  const keyed = columns.map((column) => [keyOf(column), column]).sort(([one], [other]) => one - other);
  return keyed.slice(0, Math.max(1, Math.round(share * columns.length))).map(([, column]) => column);
}

function fittest(members: Member[], { population }: Settings): Member[] {
  const distinct = new Map(members.filter(({ cost }) => cost < Infinity).map((member) => [member.cost, member]));
  return [...distinct.values()].sort((one, other) => one.cost - other.cost).slice(0, population);
}

async function start(run: Run, options: Settings): Promise<Selection> {
  const { formulation } = options;
  const relaxed = Int32Array.from(integerColumns(formulationOf(run.problem, formulation).model));
  const seconds = 0.6 * run.budgetLeft() * Math.min(1, run.workers / strides.length);
  const [root, members] = await Promise.all([
    run.call(solveSubproblem, () => ({ formulation, relaxed, seconds: run.budgetLeft() / 2 })),
    solveAll(
      run,
      options,
      strides.map((stride) => ({ stride, fixed: gather([], []) })),
      seconds,
    ),
  ]);
  return { population: fittest(members, options), relaxed: root.integers, settled: [] };
}

/** Runs relax-and-fix by period on each subproblem, as many at once as there are workers. */
async function solveAll(
  run: Run,
  { formulation }: Settings,
  subproblems: { fixed: SparseVector; stride: Stride }[],
  seconds: number,
): Promise<Member[]> {
  const { model } = formulationOf(run.problem, formulation);
  const members: Member[] = [];
  const waiting = subproblems.entries();
  await inLoops(run.workers, async () => {
    for (const [place, { fixed, stride }] of waiting) {
      const chain = newChain(model, windowsOf(model, fixed, stride[1]));
      if (fixed.indices.length > 0)
        Object.assign(chain, { fixed: [[...fixed.indices]], values: scatter(model, fixed) });
      const ahead = Math.round((chain.open[0].length * (stride[0] - stride[1])) / stride[1]);
      const rules = { formulation, overlap: 0, ahead, taper: 1, lookahead: 2, tail: 'coarse', seconds } as const;
      await untilInterrupted(runChain(run, chain, { ...rules, pinned: chain.fixed.length }));
      members[place] = {
        cost: chain.open.length === 0 ? chain.cost : Infinity,
        integers: gather(chain.values, integerColumns(model)),
      };
    }
  });
  return members;
}

function windowsOf(model: Model, fixed: SparseVector, periods: number): number[][] {
  const isFixed = new Set(fixed.indices);
  const stretchOf = (column: number): number => Math.floor(tagOf(model.columnTags, 'period', column) / periods);
  const free = integerColumns(model).filter((column) => !isFixed.has(column));
  return [
    ...groupBy(
      free.sort((one, other) => stretchOf(one) - stretchOf(other)),
      stretchOf,
    ).values(),
  ];
}
