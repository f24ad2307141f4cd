import { type Model, relaxed } from '../../model/model.ts';
import { submodel } from '../../model/submodel.ts';
import * as tolerance from '../../model/tolerances.ts';
import { range } from '../../support/arrays.ts';
import type { Family } from './decomposition.ts';
import { DenseSolver } from './solvers/dense.ts';
import type { Attempt, Clock, HeldLp, LpSolver } from './solvers/lp-solver.ts';

export type { Clock };

/**
 * A subproblem's LP with its links held. A row with one column of its own is then a bound on that column, which
 * takes the 100,000 rows `x ≤ y` of a facility location out of the basis.
 *
 * Answers are in terms of the whole subproblem, and unchecked.
 */
export class RecourseLp {
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly onlyBoundsVary: boolean;
  readonly dense = new DenseSolver();
  private readonly links: number;
  private readonly keptRows: number[] = [];
  /** The rows that are bounds, and the position of each one's own entry. */
  private readonly boundRows: number[] = [];
  private readonly boundEntries: number[] = [];
  private readonly linkRows: number[] = [];
  private readonly linkEntries: number[] = [];
  /** By own column, the place in `boundRows` of the row that sets its bound, or -1. */
  private readonly lowerSource: Int32Array;
  private readonly upperSource: Int32Array;
  private readonly linkActivity: Float64Array;
  private readonly reducedCosts: Float64Array;
  private readonly held: HeldLp;

  /** `model` is the family's template, into which the caller writes each member's data. */
  constructor(
    private readonly model: Model,
    { links, varying }: Pick<Family, 'links' | 'varying'>,
  ) {
    this.links = links.length;
    const { starts, indices, values } = model.rows;
    const varyingEntries = new Set(varying.filter(({ field }) => field === 'entry').map(({ index }) => index));
    for (let row = 0; row < model.rowLower.length; row++) {
      const own: number[] = [];
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        if (indices[entry] >= this.links) own.push(entry);
        else {
          this.linkRows.push(row);
          this.linkEntries.push(entry);
        }
      }
      if (own.length === 1 && values[own[0]] !== 0 && !varyingEntries.has(own[0])) {
        this.boundRows.push(row);
        this.boundEntries.push(own[0]);
      } else this.keptRows.push(row);
    }
    this.onlyBoundsVary = !varying.some(
      ({ field, index }) =>
        (field === 'cost' && index >= this.links) || (field === 'entry' && indices[index] >= this.links),
    );
    this.values = new Float64Array(model.cost.length);
    this.held = {
      model: this.reduce(),
      member: 0,
      values: this.values.subarray(this.links),
      duals: new Float64Array(this.rowCount),
    };
    this.duals = new Float64Array(model.rowLower.length);
    this.linkActivity = new Float64Array(model.rowLower.length);
    this.reducedCosts = new Float64Array(model.cost.length);
    this.lowerSource = new Int32Array(this.held.values.length);
    this.upperSource = new Int32Array(this.held.values.length);
  }

  get rowCount(): number {
    return this.keptRows.length;
  }

  /** To be called once `model` holds another member. */
  memberChanged(member: number): void {
    this.held.member = member;
    if (!this.onlyBoundsVary) this.held.model = this.reduce();
  }

  /** Holds the links at `point`. Returns false if that leaves some column without a value. */
  hold(point: Float64Array): boolean {
    const { model, links, linkActivity, linkRows, linkEntries, keptRows, boundRows, boundEntries } = this;
    const reduced = this.held.model;
    const { indices, values } = model.rows;
    const { lower, upper } = reduced;
    for (let link = 0; link < links; link++) this.values[link] = point[link];
    linkActivity.fill(0);
    for (let at = 0; at < linkRows.length; at++) {
      linkActivity[linkRows[at]] += values[linkEntries[at]] * point[indices[linkEntries[at]]];
    }
    for (let at = 0; at < keptRows.length; at++) {
      reduced.rowLower[at] = model.rowLower[keptRows[at]] - linkActivity[keptRows[at]];
      reduced.rowUpper[at] = model.rowUpper[keptRows[at]] - linkActivity[keptRows[at]];
    }
    for (let column = 0; column < lower.length; column++) {
      lower[column] = model.lower[links + column];
      upper[column] = model.upper[links + column];
      this.lowerSource[column] = this.upperSource[column] = -1;
    }
    for (let at = 0; at < boundRows.length; at++) {
      const row = boundRows[at];
      const column = indices[boundEntries[at]] - links;
      const coefficient = values[boundEntries[at]];
      const least = ((coefficient > 0 ? model.rowLower : model.rowUpper)[row] - linkActivity[row]) / coefficient;
      const most = ((coefficient > 0 ? model.rowUpper : model.rowLower)[row] - linkActivity[row]) / coefficient;
      if (least >= lower[column] && least > -Infinity) {
        lower[column] = least;
        this.lowerSource[column] = at;
      }
      if (most <= upper[column] && most < Infinity) {
        upper[column] = most;
        this.upperSource[column] = at;
      }
    }
    for (let column = 0; column < lower.length; column++) {
      if (lower[column] > upper[column] + tolerance.primal) return false;
      if (lower[column] > upper[column]) lower[column] = upper[column];
    }
    return true;
  }

  solveBy(solver: LpSolver, clock: Clock): Attempt {
    const { held, keptRows } = this;
    const attempt = solver.solve(held, clock);
    if (attempt !== 'optimal' && attempt !== 'ray') return attempt;
    for (let row = 0; row < keptRows.length; row++) this.duals[keptRows[row]] = held.duals[row];
    this.priceBoundRows(attempt === 'optimal' ? 1 : 0);
    return attempt;
  }

  solveInPlace(clock: Clock): Attempt {
    return this.solveBy(this.dense, clock);
  }

  /** For when the answer of `solveInPlace` did not stand the check. */
  forgetBasis(): void {
    this.dense.reset();
  }

  private reduce(): Model {
    return relaxed(submodel(this.model, range(this.model.cost.length).slice(this.links), this.keptRows));
  }

  /** A column's reduced cost becomes the dual of the row that gives it the bound on that side. */
  private priceBoundRows(costWeight: number): void {
    const { model, duals, reducedCosts, links, keptRows, boundRows } = this;
    if (boundRows.length === 0) return;
    const { starts, indices, values } = model.rows;
    for (let column = links; column < reducedCosts.length; column++) {
      reducedCosts[column] = costWeight * model.cost[column];
    }
    for (const row of keptRows) {
      if (duals[row] === 0) continue;
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        reducedCosts[indices[entry]] -= duals[row] * values[entry];
      }
    }
    for (let at = 0; at < boundRows.length; at++) {
      const entry = this.boundEntries[at];
      const reducedCost = reducedCosts[indices[entry]];
      const source = (reducedCost > 0 ? this.lowerSource : this.upperSource)[indices[entry] - links];
      duals[boundRows[at]] = source === at ? reducedCost / values[entry] : 0;
    }
  }
}
