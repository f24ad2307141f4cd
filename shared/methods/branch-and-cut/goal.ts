import type { Model } from '../../model/model.ts';
import * as tolerance from '../../model/tolerances.ts';
import { now } from '../../support/time.ts';
import type { Context } from '../method.ts';
import type { Formulation } from '../problem.ts';
import { offerValues } from '../subproblem.ts';
import { boundRounding, cutoffFor, objectiveStep } from '../tree/pruning.ts';
import type { Presolved } from './presolve/presolve.ts';
import { expand, project } from './presolve/reduction.ts';

/** The best plan that a task knows of. */
export interface Known {
  context: Context;
  formulation: Formulation;
  cost: number;
  /** By column of the formulation. Only the integers need be right. */
  values?: Float64Array;
  /** For an LP that should be given up before the task's own time is over. */
  deadline?: number;
}

/** Of a step of the objective: how far a bound must pass one of its values to rule that value out. */
const stepMargin = 1e-3;

/** What a search of a presolved model has to beat, in that model's costs, and where its solutions go. */
export class Goal {
  /** A part of the model is done with once its bound reaches this. */
  limit = Infinity;
  readonly roundUp: (bound: number) => number;
  private readonly step: number;

  constructor(
    readonly presolved: Presolved,
    public known: Known,
  ) {
    this.step = decimalStep(presolved.model, presolved.costScale);
    this.roundUp = boundRounding(presolved.model, this.step);
    this.listen();
  }

  get cost(): number {
    return this.known.cost * this.presolved.costScale;
  }

  get isLate(): boolean {
    const { context, deadline = Infinity } = this.known;
    return context.secondsLeft() <= 0 || now() > deadline;
  }

  /** The best plan, by column of the presolved model. */
  guide(): Float64Array | undefined {
    return this.known.values && project(this.presolved.reductions, this.known.values);
  }

  /** Takes in the plans that have been found meanwhile. */
  listen(): void {
    const { known, step } = this;
    known.cost = Math.min(known.cost, known.context.best?.cost ?? Infinity);
    const cutoff = cutoffFor(known.cost, known.context.gap) * this.presolved.costScale;
    const below = this.roundUp(cutoff) - step;
    const margin = stepMargin * step + 2 * tolerance.duality * Math.abs(below - this.presolved.model.offset);
    this.limit = step > 0 ? Math.min(cutoff, below + margin) : cutoff;
  }

  /** Returns the evaluator's cost, which is Infinity if the solution is no plan. */
  offer(solution: Float64Array): number {
    const { known } = this;
    const { reductions, model, costScale } = this.presolved;
    const rounded = model.cost.map((_, column) =>
      model.integer[column] ? Math.round(solution[column]) : solution[column],
    );
    const values = expand(reductions, rounded);
    const cost = offerValues(known.context, known.formulation, values);
    if (cost < known.cost) Object.assign(known, { cost, values });
    this.listen();
    return cost * costScale;
  }

  /** A bound of the presolved model as one of the problem, which holds with all that the limit has pruned. */
  proven(bound: number): number {
    return this.roundUp(Math.min(bound, this.limit)) / this.presolved.costScale;
  }
}

/** Also for costs in hundredths. */
function decimalStep({ cost, integer }: Model, costScale: number): number {
  const cents = cost.map((each) => {
    const exact = (100 * each) / costScale;
    return Math.abs(exact - Math.round(exact)) <= tolerance.lastPlaces * Math.abs(exact) ? Math.round(exact) : exact;
  });
  return (objectiveStep({ cost: cents, integer }) * costScale) / 100;
}
