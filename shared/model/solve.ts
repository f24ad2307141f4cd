import { minBy, range } from '../support/arrays.ts';
import { now } from '../support/time.ts';
import { type Comfort, conditioned, literalComfort, scalingOf, wideComfort } from './conditioning.ts';
import type { Implication, Model } from './model.ts';
import { ScaledSolver, scaledLimits, unscaledOutcome } from './scaled-solver.ts';
import { largerSide } from './scaling.ts';
import { type HighsOptions, type Limits, type Outcome, Solver, unfinished, unlessFailed } from './solver.ts';
import { submodel } from './submodel.ts';
import { withFixedImplications } from './tightening.ts';
import * as tolerance from './tolerances.ts';

/** A part of the model: its bounds on some integers, and the least that it can cost. */
interface Part {
  bounds: [column: number, lower: number, upper: number][];
  bound: number;
}

/** A first plan is sought with the columns that implications leave unbounded held to this many times the largest number. */
const guessedReach = 1000;

/** Solves a model once, conditioned, and frees it. Its solution has whole integers, and keeps the implications. */
export function solveModel(model: Model, limits: Limits = {}, options: HighsOptions = {}): Outcome {
  // An LP is only scaled: tightening would leave its duals to rows that are no longer the caller's.
  if (!model.integer.includes(1))
    return solveOnce(() => new ScaledSolver(model, options, scalingOf(model, comfortFor(limits))), limits);
  return new LeakSearch(model, limits, options).solve();
}

function comfortFor({ isLiteral }: Limits): Comfort {
  return isLiteral ? literalComfort : wideComfort;
}

function solveOnce(start: () => Solver | ScaledSolver, limits: Limits): Outcome {
  const solver = unlessFailed(start);
  try {
    return solver?.solve(limits) ?? { ...unfinished, hasFailed: true };
  } finally {
    solver?.dispose();
  }
}

function solveConditioned(model: Model, limits: Limits, options: HighsOptions, mostCost = Infinity): Outcome {
  const { model: ready, scaling } = conditioned(model, comfortFor(limits), mostCost);
  return unscaledOutcome(
    solveOnce(() => new Solver(ready, options), scaledLimits(limits, scaling)),
    scaling,
  );
}

/**
 * An integer that is within tolerance of whole can let a big-M row leak, and an implication without a big-M is not in
 * the matrix at all. Either is settled by branching on its integer. Most models need one solve and no branch.
 */
class LeakSearch {
  private readonly deadline: number;
  private readonly open: Part[] = [{ bounds: [], bound: -Infinity }];
  private closedBound = Infinity;
  private best?: Outcome;

  constructor(
    private readonly model: Model,
    private readonly limits: Limits,
    private readonly options: HighsOptions,
  ) {
    this.deadline = now() + (limits.seconds ?? Infinity);
  }

  solve(): Outcome {
    const { open } = this;
    if (this.model.implications?.length) this.guessPlan();
    for (let part = open.pop(); part; part = minBy(open, ({ bound }) => bound)) {
      if (open.includes(part)) open.splice(open.indexOf(part), 1);
      if (this.isPruned(part.bound)) {
        this.closedBound = Math.min(this.closedBound, part.bound);
        continue;
      }
      const model = this.within(part.bounds);
      const outcome = this.solvePart(model, part);
      const leak = outcome.values
        ? leakIn(model, outcome.values)
        : outcome.status === 'unbounded'
          ? openIn(model)
          : undefined;
      if (!leak && part.bounds.length === 0 && !this.best) return outcome;
      if (!leak && outcome.status === 'unbounded') return outcome;
      if (outcome.values) this.keep(leak ? this.mended(outcome.values) : outcome);
      const bound = Math.max(part.bound, outcome.bound);
      if (outcome.status === 'limit') return this.outcome('limit', bound, outcome.hasFailed);
      if (!leak || this.isPruned(bound)) this.closedBound = Math.min(this.closedBound, bound);
      else open.push(...split(model, leak).map((bounds) => ({ bounds: [...part.bounds, bounds], bound })));
    }
    const cutoff = this.limits.cutoff ?? Infinity;
    if (this.best) return this.outcome(this.best.objective > cutoff ? 'cutoff' : 'optimal');
    return this.outcome(this.closedBound < Infinity ? 'cutoff' : 'infeasible');
  }

  private get cost(): number {
    return this.best?.objective ?? Infinity;
  }

  private isPruned(bound: number): boolean {
    const { gap = tolerance.defaultGap } = this.limits;
    return this.cost < Infinity && this.cost - bound <= Math.max(gap * Math.abs(this.cost), tolerance.leastGap);
  }

  private boundWith(current: number): number {
    return Math.min(current, this.closedBound, this.cost, ...this.open.map(({ bound }) => bound));
  }

  private outcome(status: Outcome['status'], current = Infinity, hasFailed?: boolean): Outcome {
    return { ...(this.best ?? unfinished), status, bound: this.boundWith(current), hasFailed };
  }

  private keep(outcome: Outcome): void {
    if (outcome.values && outcome.objective < this.cost) this.best = outcome;
  }

  private within(bounds: Part['bounds']): Model {
    if (bounds.length === 0) return this.model;
    const [lower, upper] = [this.model.lower.slice(), this.model.upper.slice()];
    for (const [column, least, most] of bounds) [lower[column], upper[column]] = [least, most];
    return { ...this.model, lower, upper };
  }

  /** What is dearer than the best solution may be tightened away, so the part's bound holds only up to that. */
  private solvePart(model: Model, part: Part): Outcome {
    const { limits, cost } = this;
    const { onBound, onIncumbent } = limits;
    const known = Math.min(cost, limits.knownCost ?? Infinity);
    const own: Limits = {
      ...limits,
      seconds: this.deadline - now(),
      onBound: onBound && ((bound) => onBound(this.boundWith(Math.max(part.bound, bound)))),
      onIncumbent: onIncumbent && ((values) => void (leakIn(model, values) || onIncumbent(values))),
    };
    return solveConditioned(model, own, this.options, known + tolerance.refutation * Math.abs(known));
  }

  /** The best solution with the integers of `values`, if there is one. */
  private mended(values: Float64Array): Outcome {
    const { model } = this;
    const fixed = (sides: Float64Array): Float64Array =>
      sides.map((side, column) => (model.integer[column] ? Math.round(values[column]) : side));
    const [lower, upper] = [fixed(model.lower), fixed(model.upper)];
    const columns = range(lower.length).filter((column) => !model.integer[column]);
    const rest = submodel(
      withFixedImplications({ ...model, lower, upper }),
      columns,
      range(model.rowUpper.length),
      fixed(new Float64Array(lower.length)),
    );
    // Even after the time is up, since a solution that leaks is of no use.
    const outcome = solveModel(rest, { seconds: Math.max(0.2, this.deadline - now()) });
    if (!outcome.values) return unfinished;
    for (const [place, column] of columns.entries()) lower[column] = outcome.values[place];
    this.limits.onIncumbent?.(lower);
    return { ...unfinished, objective: outcome.objective, values: lower };
  }

  /** Its cost then bounds the columns in earnest, as a rule. */
  private guessPlan(): void {
    const { model } = this;
    let largest = 1;
    for (const [row, lower] of model.rowLower.entries()) largest += largerSide(lower, model.rowUpper[row]);
    for (const { limit } of model.implications ?? []) largest = Math.max(largest, Math.abs(limit));
    for (const [column, lower] of model.lower.entries())
      largest = Math.max(largest, largerSide(lower, model.upper[column]));
    const reach = guessedReach * largest;
    const boxed = {
      ...model,
      lower: model.lower.map((side) => Math.max(side, -reach)),
      upper: model.upper.map((side) => Math.min(side, reach)),
    };
    const limits = { seconds: (this.deadline - now()) / 4, gap: 0.01, onBound: () => this.limits.onBound?.(-Infinity) };
    const { values } = solveConditioned(boxed, limits, this.options);
    if (values) this.keep(this.mended(values));
  }
}

interface Leak {
  column: number;
  /** The whole number that it is near. */
  value: number;
}

function openIn({ implications = [], lower, upper }: Model): Leak | undefined {
  return implications.find(({ column }) => lower[column] < upper[column]);
}

/** The integer whose rounding breaks a row the most, beside that row's other terms. */
function leakIn(model: Model, values: Float64Array): Leak | undefined {
  const { starts, indices, values: coefficients } = model.rows;
  const { integer, rowLower, rowUpper, implications = [] } = model;
  const isExact = values.every((value, column) => !integer[column] || value === Math.round(value));
  if (isExact && implications.length === 0) return undefined;
  const implied = new Map<number, Implication>();
  for (const each of implications) if (Math.round(values[each.column]) === each.value) implied.set(each.row, each);
  let [worst, leak]: [number, Leak | undefined] = [tolerance.feasibility, undefined];
  for (let row = 0; row < rowLower.length; row++) {
    let [activity, size, largestShift, culprit] = [0, 1, 0, -1];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const column = indices[entry];
      const value = integer[column] ? Math.round(values[column]) : values[column];
      const shift = Math.abs(coefficients[entry] * (value - values[column]));
      activity += coefficients[entry] * value;
      if (!integer[column]) size = Math.max(size, Math.abs(coefficients[entry] * value));
      else if (shift > largestShift && model.lower[column] < model.upper[column])
        [largestShift, culprit] = [shift, column];
    }
    const implication = implied.get(row);
    const excess = Math.max(rowLower[row] - activity, activity - (implication?.limit ?? rowUpper[row])) / size;
    if (implication && model.lower[implication.column] < model.upper[implication.column]) culprit = implication.column;
    else if (largestShift / size < excess / 100) continue;
    if (culprit >= 0 && excess > worst)
      [worst, leak] = [excess, { column: culprit, value: Math.round(values[culprit]) }];
  }
  return leak;
}

/** Below the value, above it, and at it exactly, where it can no longer leak. */
function split({ lower, upper }: Model, { column, value }: Leak): Part['bounds'] {
  const ranges = [
    [lower[column], value - 1],
    [value + 1, upper[column]],
    [value, value],
  ];
  return ranges.filter(([least, most]) => least <= most).map(([least, most]) => [column, least, most]);
}
