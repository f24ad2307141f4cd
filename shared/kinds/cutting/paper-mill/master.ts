import { type DecomposableProblem, withRoot } from '../../../methods/dantzig-wolfe/index.ts';
import type { Run, Task } from '../../../methods/method.ts';
import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { solveFromDive } from '../../../model/dive.ts';
import { type Model, relaxed, type SparseVector } from '../../../model/model.ts';
import { solveModel } from '../../../model/solve.ts';
import * as tolerance from '../../../model/tolerances.ts';

import { groupBy, sum } from '../../../support/arrays.ts';
import type { Columns, MillDecomposition, Schedule, Split } from './decompositions.ts';
import { addFrame, type Frame, lotsAt } from './frame.ts';
import { type Cut, type Lot, type Mill, merged, planOf, type Solution, solutionOf, trimCostOf } from './mill.ts';
import type { MillPlan } from './schema.ts';

export interface MillProblem extends DecomposableProblem<MillPlan> {
  mill(): Mill;
  decompositions: Record<Split, () => MillDecomposition>;
}

/** Generates columns until the LP is solved or `share` of the time is up. Its bounds are published as they come. */
export function rootColumns<State>(run: Run<State, MillProblem>, split: Split, share: number): Promise<Columns> {
  return withRoot(run, { share, decomposition: split, aggregate: false }, (root) =>
    run.problem.decompositions[split]().columnsOf(root.solutions()),
  );
}

/** The schedules that make up a solution. */
export function schedulesOf(mill: Mill, split: Split, lots: Lot[]): Schedule[] {
  if (split === 'pattern') return [];
  const ownerOf = ({ jumbo, period }: Lot): number => (split === 'machine' ? mill.jumbos[jumbo].machine : period);
  const made = lots
    .filter(({ count }) => count > 0)
    .sort((one, other) => one.jumbo - other.jumbo || one.period - other.period);
  return [...groupBy(made, ownerOf)].map(([owner, own]) => ({ owner, lots: own }));
}

function scheduleKey({ owner, lots }: Schedule): string {
  return `${owner} ${lots.map(({ jumbo, period, count }) => `${jumbo} ${period} ${count}`).sort()}`;
}

/** Each once, in the order in which they first come. */
export function distinct(schedules: Schedule[]): Schedule[] {
  return [...new Map(schedules.map((schedule) => [scheduleKey(schedule), schedule])).values()];
}

export interface Master extends Frame {
  model: Model;
  /** The column of each cut, each kind of jumbo and each schedule. */
  uses: number[];
  totals: number[];
  choices: number[];
  solutionAt(values: Float64Array): Solution;
}

/**
 * How many jumbos of each kind are cut in all. They add nothing to the LP, but branching and rounding on them
 * settle trim that single patterns only pass around.
 */
function addTotals(builder: ModelBuilder, { grades, jumbos, products }: Mill, cuts: Cut[], uses: number[]): number[] {
  const totals = jumbos.map(({ mostMade }, jumbo) => {
    const total = builder.integer({ name: 'total', upper: sum(mostMade) });
    builder.equal([[-1, total], ...terms(uses.filter((_, index) => cuts[index].jumbo === jumbo))], 0);
    return total;
  });
  for (const grade of grades) {
    const paper = grade.jumbos.map((jumbo): Term => [jumbos[jumbo].width, totals[jumbo]]);
    builder.atLeast(paper, sum(grade.products.map((product) => products[product].width * sum(products[product].due))));
  }
  return totals;
}

/** The master over the given columns alone. It proves nothing about the whole problem. */
export function restrictedMaster(
  mill: Mill,
  split: Split,
  { cuts, schedules }: Columns,
  solvedAs: 'mip' | 'lp',
): Master {
  const builder = new ModelBuilder();
  const uses = cuts.map((cut) => builder.integer({ name: 'pattern', cost: trimCostOf(mill, cut) }));
  const cuttings = cuts.map(({ jumbo, period, counts }, index) => {
    const rolls = counts.map((count) => (count > 0 ? terms([uses[index]], count) : []));
    return { jumbo, period, jumbos: terms([uses[index]]), rolls };
  });
  const frame = addFrame(builder, mill, cuttings);
  const totals = solvedAs === 'mip' ? addTotals(builder, mill, cuts, uses) : [];
  const choices = schedules.map(() => builder.binary());
  if (split !== 'pattern') {
    for (const own of groupBy(schedules.keys(), (index) => schedules[index].owner).values())
      builder.atMost(terms(own.map((index) => choices[index])), 1);
    const offers = groupBy(
      schedules.flatMap(({ lots }, index) => lots.map((lot) => ({ ...lot, choice: choices[index] }))),
      ({ jumbo, period }) => `${jumbo} ${period}`,
    );
    for (const { jumbo, period, made, isSetUp } of frame.lots) {
      const own = offers.get(`${jumbo} ${period}`) ?? [];
      builder.equal([[-1, made], ...own.map(({ count, choice }): Term => [count, choice])], 0);
      builder.equal([[-1, isSetUp], ...own.map(({ choice }): Term => [1, choice])], 0);
    }
  }
  const solutionAt = (values: Float64Array): Solution => ({
    lots: lotsAt(frame.lots, values),
    cuts: cuts.map((cut, index) => ({ ...cut, times: values[uses[index]] })),
  });
  return { ...frame, model: builder.build(), uses, totals, choices, solutionAt };
}

/** Leao et al. (2017) stop their MIPs at this gap. */
export const mipGap = 0.002;

interface IntegerMaster extends Columns {
  split: Split;
  /** Its columns are added. */
  start?: MillPlan;
  seconds: number;
}

/** Offers the plans that it finds, and tells whether there were any. */
export const solveIntegerMaster: Task<IntegerMaster, boolean, MillProblem> = {
  name: 'integer-master',
  run({ split, start: plan, seconds, ...given }, context) {
    const mill = context.problem.mill();
    const own = plan ? solutionOf(mill, plan) : { lots: [], cuts: [] };
    const chosen = schedulesOf(mill, split, own.lots);
    const cuts = merged([...own.cuts, ...given.cuts.map((cut) => ({ ...cut, times: 0 }))]);
    const master = restrictedMaster(mill, split, { cuts, schedules: distinct([...chosen, ...given.schedules]) }, 'mip');
    const start: SparseVector | undefined = plan && {
      indices: Int32Array.from([...master.uses, ...master.choices]),
      values: Float64Array.from([
        ...cuts.map(({ times }) => times),
        ...master.choices.map((_, index) => Number(index < chosen.length)),
      ]),
    };
    const offer = (values: Float64Array): number =>
      context.offer(planOf(mill, master.solutionAt(values.map(Math.round))));
    const limits = {
      seconds: Math.min(seconds, context.secondsLeft()),
      gap: mipGap,
      start,
      onIncumbent: offer,
      onBound: () => context.secondsLeft() <= 0,
    };
    const { values } = start
      ? solveModel(master.model, limits)
      : solveFromDive(master.model, limits, limits.seconds / 2);
    return values !== undefined && offer(values) < Infinity;
  },
};

/** The pattern master with fractions of cuts and lots, and with or without fractions of setups. */
export const solveRelaxedMaster: Task<
  { cuts: Columns['cuts']; wholeSetups: boolean; seconds: number },
  Solution | undefined,
  MillProblem
> = {
  name: 'relaxed-master',
  run({ cuts, wholeSetups, seconds }, context) {
    const master = restrictedMaster(context.problem.mill(), 'pattern', { cuts, schedules: [] }, 'lp');
    const model = relaxed(master.model);
    if (wholeSetups) for (const { isSetUp } of master.lots) model.integer[isSetUp] = 1;
    const { values } = solveModel(model, {
      seconds: Math.min(seconds, context.secondsLeft()),
      gap: context.gap,
      onBound: () => context.secondsLeft() <= 0,
    });
    if (!values) return undefined;
    const solution = master.solutionAt(values);
    return { ...solution, cuts: solution.cuts.filter(({ times }) => times > tolerance.zero) };
  },
};
