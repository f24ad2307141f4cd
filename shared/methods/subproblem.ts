import type { Term } from '../model/builder.ts';
import { solveFromDive } from '../model/dive.ts';
import { activityOf, type Inequality, termsOf, withInequalities, withPenalties } from '../model/extend.ts';
import { gather, integerColumns, type Model, type SparseVector, tagOf, untagged } from '../model/model.ts';
import { solveModel } from '../model/solve.ts';
import type { HighsOptions, Outcome } from '../model/solver.ts';
import { submodel } from '../model/submodel.ts';
import * as tolerance from '../model/tolerances.ts';
import { range } from '../support/arrays.ts';
import { now } from '../support/time.ts';
import type { Context, Task } from './method.ts';
import { type Formulation, formulationOf } from './problem.ts';

/**
 * Tags a row that adds little to the LP and is only there to make integer solutions right, such as a big-M
 * subtour row. It is left out wherever one of its integers is relaxed, which keeps a relaxed tail small.
 */
export const integralOnly = { integralOnly: 1 };

/** Tags the rows, such as capacities and stock balances, that are enough to sketch the far future. */
export const coarse = { coarse: 1 };

/** A formulation with some integers fixed and others relaxed. With neither it is the whole problem. */
export interface Subproblem {
  formulation?: string;
  fixed?: SparseVector;
  relaxed?: Int32Array;
  /** Leaves out everything tagged with a later period. */
  lastPeriod?: number;
  /** Later periods keep only their `coarse` rows, if the model has any. Their integers must be relaxed. */
  lastDetailedPeriod?: number;
  /** Values for some integers to start from, or `dive` to find them by rounding. */
  start?: SparseVector | 'dive';
  /** Valid inequalities, for the whole problem only. */
  cuts?: Inequality[];
  /** Rows that may rule out good plans, so no bound is taken. Not for use with `lastPeriod`. */
  restrictions?: readonly Inequality[];
  /** Rows may be broken, at a price far above any cost. */
  penalised?: boolean;
  /** Any solution will do, and none is needed once the job has a plan. */
  withoutCosts?: boolean;
  seconds: number;
  gap?: number;
  /** Of a plan that is known. */
  knownCost?: number;
  options?: HighsOptions;
}

export interface SubproblemResult {
  status: Outcome['status'];
  /** Cost of the solution found: the evaluator's if it is a whole plan. */
  cost: number;
  /** The non-zero values of the formulation's integer columns, relaxed ones too. */
  integers?: SparseVector;
  /** Of a penalised solution: the integers in the rows that it breaks. */
  inBrokenRows?: number[];
  nodes?: number;
  seconds: number;
}

/** Of a solve's time, what is left for an evaluator that has to solve models itself. */
const evaluationShare = 0.2;

/** Solves a subproblem, and publishes whatever plans and bounds hold for the whole problem. */
export const solveSubproblem: Task<Subproblem, SubproblemResult> = {
  name: 'subproblem',
  run(subproblem, context) {
    const started = now();
    const formulation = formulationOf(context.problem, subproblem.formulation);
    const whole = subproblem.withoutCosts
      ? { ...formulation.model, cost: formulation.model.cost.map(() => 0) }
      : formulation.model;
    const { model, expand, start } = reduce(whole, subproblem);
    const wholeHorizon = subproblem.lastPeriod === undefined;
    const givesPlans = wholeHorizon && !subproblem.relaxed?.length && !subproblem.penalised;
    const givesBounds =
      wholeHorizon && !subproblem.fixed?.indices.length && !subproblem.restrictions?.length && !subproblem.withoutCosts;

    let secondsForLastPlan = 0;
    let heardCost = Infinity;
    const limits = {
      seconds: Math.min(subproblem.seconds, context.secondsLeft()),
      // A little inside the job's gap, which is measured on the evaluator's cost.
      gap: subproblem.gap ?? 0.95 * context.gap,
      start,
      knownCost: subproblem.knownCost,
      onIncumbent(values: Float64Array): void {
        if (!givesPlans) return;
        if (context.problem.evaluatesBySolving) secondsForLastPlan = evaluationShare * limits.seconds;
        else heardCost = Math.min(heardCost, context.offer(formulation.decode(expand(values))));
      },
      // The whole problem prunes by the plans that other methods find while it runs.
      laterStart:
        givesPlans && givesBounds
          ? (): SparseVector | undefined => {
              const { best } = context;
              if (!best || best.cost >= heardCost) return undefined;
              heardCost = best.cost;
              const values = formulation.encode?.(best.plan);
              return values && gather(values, integerColumns(formulation.model));
            }
          : undefined,
      onBound(bound: number): boolean {
        if (givesBounds && bound < Infinity) context.prove(bound);
        return context.secondsLeft() <= secondsForLastPlan || Boolean(subproblem.withoutCosts && context.best);
      },
    };
    const diveSeconds = subproblem.withoutCosts
      ? limits.seconds / 4
      : Math.max(limits.seconds, context.secondsLeft() / 2);
    const outcome =
      subproblem.start === 'dive'
        ? solveFromDive(model, limits, diveSeconds)
        : solveModel(model, limits, {
            mip_abs_gap: tolerance.leastGap,
            ...context.highsOptions,
            ...subproblem.options,
          });
    if (outcome.hasFailed && givesPlans && givesBounds) throw new Error('HiGHS gave an error on the whole model');
    if (givesBounds) context.prove(outcome.bound);
    if (givesPlans && outcome.status === 'unbounded' && (model.implications || !formulation.model.implications?.length))
      context.proveUnbounded();

    const values = outcome.values && expand(outcome.values);
    const nonZero =
      values && integerColumns(formulation.model).filter((column) => Math.abs(values[column]) > tolerance.zero);
    return {
      status: outcome.status,
      cost: values && givesPlans ? offerValues(context, formulation, values) : outcome.objective,
      integers: nonZero && gather(values, nonZero),
      inBrokenRows: subproblem.penalised && values ? integersInBrokenRows(formulation.model, values) : undefined,
      nodes: outcome.nodes,
      seconds: now() - started,
    };
  },
};

/** Offers a solution of a formulation as a plan, and returns its cost. */
export function offerValues(context: Context, formulation: Formulation, values: Float64Array): number {
  const cost = context.offer(formulation.decode(values));
  if (cost < Infinity) return cost;
  // An integer within tolerance of 0 lets a big-M row leak. Round the integers and solve for the rest again.
  const fixed = gather(values.map(Math.round), integerColumns(formulation.model));
  const { model, expand } = reduce(formulation.model, { fixed });
  const polished = solveModel(model, { seconds: Math.max(0.2, context.secondsLeft()) }).values;
  return polished ? context.offer(formulation.decode(expand(polished))) : Infinity;
}

function integersInBrokenRows(model: Model, values: Float64Array): number[] {
  const columns = range(model.rowLower.length).flatMap((row) => {
    const terms = termsOf(model, row);
    const activity = activityOf(terms, values);
    const isBroken =
      activity < model.rowLower[row] - tolerance.feasibility || activity > model.rowUpper[row] + tolerance.feasibility;
    return isBroken ? terms.map(([, column]) => column) : [];
  });
  return [...new Set(columns)].filter((column) => model.integer[column]);
}

/** A broken row costs this many times the dearest column. */
const penaltyFactor = 1e3;

interface Reduced {
  model: Model;
  start?: SparseVector;
  /** From the reduced model's columns back to the formulation's. */
  expand(values: Float64Array): Float64Array;
}

const [kept, isFixed, isRelaxed, beyondHorizon] = [0, 1, 2, 3];

function reduce(whole: Model, subproblem: Omit<Subproblem, 'seconds'>): Reduced {
  const { fixed, relaxed = [], restrictions = [], lastPeriod = Infinity, lastDetailedPeriod = Infinity } = subproblem;
  const start = subproblem.start === 'dive' ? undefined : subproblem.start;
  const isWhole =
    !fixed?.indices.length &&
    relaxed.length + restrictions.length === 0 &&
    Math.min(lastPeriod, lastDetailedPeriod) === Infinity;
  if (isWhole && !subproblem.cuts && !subproblem.penalised) return { model: whole, start, expand: (values) => values };
  const role = new Uint8Array(whole.cost.length).fill(kept);
  const held = new Float64Array(whole.cost.length);
  for (const column of relaxed) role[column] = isRelaxed;
  fixed?.indices.forEach((column, entry) => {
    role[column] = isFixed;
    held[column] = fixed.values[entry];
  });
  whole.columnTags.period?.forEach((period, column) => {
    if (period > lastPeriod) role[column] = beyondHorizon;
  });

  const isNeeded = (row: number): boolean => {
    const isDetail = whole.rowTags.coarse?.[row] === untagged;
    if (isDetail && tagOf(whole.rowTags, 'period', row) > lastDetailedPeriod) return false;
    const optional = tagOf(whole.rowTags, 'integralOnly', row) !== untagged;
    for (let entry = whole.rows.starts[row]; entry < whole.rows.starts[row + 1]; entry++) {
      const columnRole = role[whole.rows.indices[entry]];
      if (columnRole === beyondHorizon || (optional && columnRole === isRelaxed)) return false;
    }
    return true;
  };
  const columns = range(role.length).filter((column) => role[column] === kept || role[column] === isRelaxed);
  let model = submodel(whole, columns, range(whole.rowLower.length).filter(isNeeded), held);
  columns.forEach((column, index) => {
    if (role[column] === isRelaxed) model.integer[index] = 0;
  });
  const position = new Map(start || restrictions.length > 0 ? columns.map((column, index) => [column, index]) : []);
  const onKeptColumns = ({ terms, least }: Inequality): Inequality => ({
    terms: terms.flatMap(([coefficient, column]): Term[] => {
      const index = position.get(column);
      return index === undefined ? [] : [[coefficient, index]];
    }),
    least: least - activityOf(terms, held),
  });
  if (restrictions.length > 0) model = withInequalities(model, restrictions.map(onKeptColumns));
  if (subproblem.cuts) model = withInequalities(model, subproblem.cuts);
  if (subproblem.penalised) {
    model = withPenalties(model, penaltyFactor * whole.cost.reduce((most, cost) => Math.max(most, Math.abs(cost)), 1));
  }

  return {
    model,
    start: start && { indices: start.indices.map((column) => position.get(column) ?? 0), values: start.values },
    expand(values) {
      const expanded = held.slice();
      columns.forEach((column, index) => {
        expanded[column] = values[index];
      });
      return expanded;
    },
  };
}
