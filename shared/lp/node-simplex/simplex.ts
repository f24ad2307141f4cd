import type { Model } from '../../model/model.ts';
import * as tolerance from '../../model/tolerances.ts';
import { Basis } from './basis.ts';
import { Certificate } from './certificate.ts';
import { PivotRow } from './pivot-row.ts';

/** `cutoff` is certified, and takes in "infeasible". `failed` says that the numbers are beyond this simplex. */
export type Status = 'optimal' | 'cutoff' | 'unfinished' | 'failed';

const mostUpdates = 100;
/** A pivot that differs by this share between its row and its column calls for new factors. */
const pivotMismatch = 1e-6;
const leastWeight = 1e-6;

/**
 * The dual simplex for the nodes of a tree: bounds only narrow, and backtracking restores a snapshot of `basis`.
 * It prices by steepest edge (Forrest and Goldfarb 1992). The model should be scaled.
 */
export class NodeSimplex {
  readonly basis: Basis;
  readonly certificate: Certificate;
  pivots = 0;
  /** After `cutoff`: what was proven. */
  bound = -Infinity;
  private readonly row: PivotRow;
  private readonly column: Float64Array;
  /** The inverse times the pivot's row of it, for the weights. */
  private readonly overlaps: Float64Array;

  constructor(model: Model) {
    this.basis = new Basis(model);
    this.certificate = new Certificate(this.basis);
    this.row = new PivotRow(this.basis);
    this.column = new Float64Array(this.basis.rowCount);
    this.overlaps = new Float64Array(this.basis.rowCount);
  }

  /** Stops as soon as the bound is proven to reach `cutoff`. */
  solve(cutoff: number, mostPivots: number): Status {
    const { basis, row } = this;
    const { etas, values, lower, upper, reducedCosts } = basis;
    const liveEntries = basis.dropFixedColumns();
    let target = cutoff;
    for (let pivots = 0; pivots < mostPivots; pivots++) {
      if (this.isWorn(2)) basis.refresh();
      basis.settle();
      const position = this.chooseLeaving();
      if (position < 0) return 'optimal';
      const leaving = basis.basicAt[position];
      const side = values[leaving] > upper[leaving] ? -1 : 1;
      const excess = values[leaving] - (side < 0 ? upper[leaving] : lower[leaving]);
      row.compute(position, liveEntries);
      const entering = row.chooseEntering(excess);
      if (entering >= 0) {
        const step = reducedCosts[entering] / row.pivot;
        if (basis.objective + row.gain >= target) {
          this.bound = this.certify(step);
          if (this.bound >= cutoff) return 'cutoff';
          // The perturbation has cost the difference, and will again.
          target = cutoff + 2 * Math.min(basis.objective + row.gain - this.bound, Math.abs(cutoff) + 1);
        }
        if (this.pivot(position, entering, side)) continue;
      } else if (this.provesInfeasible(-side)) return 'cutoff';
      if (etas.end === etas.factored) return 'failed';
      basis.refresh();
    }
    return 'unfinished';
  }

  /** The bound that the duals prove, after a `step` along the pivot row. It leaves its slopes in `certificate`. */
  certify(step = 0): number {
    const { multipliers } = this.certificate;
    const { costs, reducedCosts, columnCount } = this.basis;
    const { inverse } = this.row;
    for (let row = 0; row < multipliers.length; row++)
      multipliers[row] = costs[columnCount + row] - reducedCosts[columnCount + row] + step * inverse[row];
    return this.certificate.bound();
  }

  /** Call this before a snapshot that several solves will start from, so that they do not each factorise. */
  tidy(): void {
    if (!this.isWorn(1)) return;
    this.basis.markIdleRows();
    this.basis.refresh();
  }

  /** Updates slow every solve down, and at some point by more than new factors would cost. */
  private isWorn(patience: number): boolean {
    const { etas, values } = this.basis;
    const updates = etas.end - etas.factored;
    const refreshCost = 4 * etas.factorEntries + 3 * values.length + this.basis.columns.values.length / 2;
    return updates > mostUpdates || updates * etas.updateEntries > patience * patience * refreshCost;
  }

  private chooseLeaving(): number {
    const { basicAt, values, lower, upper, weights, isIdle } = this.basis;
    const primal = tolerance.primal;
    let chosen = -1;
    let steepest = 0;
    for (let position = 0; position < basicAt.length; position++) {
      if (isIdle[position]) continue;
      const variable = basicAt[position];
      const value = values[variable];
      const excess = value > upper[variable] ? value - upper[variable] : lower[variable] - value;
      if (excess <= primal || excess * excess <= steepest * weights[variable]) continue;
      steepest = (excess * excess) / weights[variable];
      chosen = position;
    }
    return chosen;
  }

  private provesInfeasible(direction: number): boolean {
    const { multipliers } = this.certificate;
    for (let row = 0; row < multipliers.length; row++) multipliers[row] = direction * this.row.inverse[row];
    this.bound = Infinity;
    return this.certificate.provesInfeasible();
  }

  /** The leaving variable goes to its bound on `side`. False, with nothing changed, if the pivot cannot be trusted. */
  private pivot(position: number, entering: number, side: number): boolean {
    const { basis, row, column, overlaps } = this;
    const { etas, basicAt, values, reducedCosts, weights, moves, isIdle } = basis;
    const sameSum = tolerance.sameSum;
    column.fill(0);
    basis.addColumn(entering, 1, column);
    overlaps.set(row.inverse);
    etas.forwardBoth(column, overlaps);
    const pivot = column[position];
    if (!(Math.abs(pivot - row.pivot) <= pivotMismatch * Math.abs(pivot))) return false;
    if (Math.abs(pivot) < tolerance.pivot && etas.end > etas.factored) return false;
    this.pivots++;
    for (let at = 0; at < row.flipCount; at++) basis.moveTo(row.flips[at], -moves[row.flips[at]]);
    basis.settle();

    // A reduced cost of the wrong sign would make the step go backwards.
    if (moves[entering] * reducedCosts[entering] < 0) {
      basis.costs[entering] -= reducedCosts[entering];
      reducedCosts[entering] = 0;
    }
    const leaving = basicAt[position];
    const before = values[leaving];
    basis.place(leaving, side);
    const primalStep = (before - values[leaving]) / pivot;
    const dualStep = reducedCosts[entering] / row.pivot;
    basis.objective += reducedCosts[entering] * primalStep;
    row.stepDuals(dualStep);
    reducedCosts[leaving] = -dualStep;
    reducedCosts[entering] = moves[entering] = 0;
    values[entering] += primalStep;

    const weight = row.squaredNorm / (pivot * pivot);
    const twice = 2 / pivot;
    etas.reserve(column.length);
    for (let other = 0; other < column.length; other++) {
      const entry = column[other];
      if (Math.abs(entry) < sameSum || other === position || isIdle[other]) continue;
      const variable = basicAt[other];
      values[variable] -= primalStep * entry;
      const updated = weights[variable] + entry * (entry * weight - twice * overlaps[other]);
      weights[variable] = updated > leastWeight ? updated : Math.max(leastWeight, entry * entry * weight);
      etas.add(other, entry);
    }
    etas.close(position, pivot);
    weights[entering] = Math.max(leastWeight, weight);
    basicAt[position] = entering;
    basis.isBasic[entering] = 1;
    basis.isBasic[leaving] = 0;
    return true;
  }
}
