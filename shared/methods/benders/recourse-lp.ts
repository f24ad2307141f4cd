import { DenseDualSimplex } from '../../lp/dense-dual-simplex.ts';
import { type Model, relaxed } from '../../model/model.ts';
import { ScaledSolver } from '../../model/scaled-solver.ts';
import type { Basis } from '../../model/solver.ts';
import { submodel } from '../../model/submodel.ts';
import * as tolerance from '../../model/tolerances.ts';
import { range } from '../../support/arrays.ts';
import type { Family } from './decomposition.ts';

/** Four bytes each. */
const mostKeptStatuses = 2e7;

export interface Clock {
  secondsLeft(): number;
}

/** `ray` says that the LP seems infeasible, and that `duals` holds a Farkas ray. */
export type Attempt = 'optimal' | 'ray' | 'infeasible' | 'unbounded' | 'limit';

/**
 * A subproblem's LP with its links held. A row with one column of its own is then a bound on that column, which
 * takes the 100,000 rows `x ≤ y` of a facility location out of the basis. Members change only bounds, unless costs or
 * entries vary, so each starts from the last one's basis and needs no pivot where that is still optimal.
 *
 * Answers are in terms of the whole subproblem, and unchecked.
 */
export class RecourseLp {
  readonly values: Float64Array;
  readonly duals: Float64Array;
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
  private readonly onlyBoundsVary: boolean;
  private reduced: Model;
  private simplex?: DenseDualSimplex;
  private highs?: ScaledSolver;
  private box = 0;
  private member = 0;
  /** Where each member needs a solver of its own: its last basis, and the latest of any. */
  private readonly bases = new Map<number, Basis>();
  private latestBasis?: Basis;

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
    this.reduced = this.reduce();
    this.values = new Float64Array(model.cost.length);
    this.duals = new Float64Array(model.rowLower.length);
    this.linkActivity = new Float64Array(model.rowLower.length);
    this.reducedCosts = new Float64Array(model.cost.length);
    this.lowerSource = new Int32Array(this.reduced.cost.length);
    this.upperSource = new Int32Array(this.reduced.cost.length);
  }

  get rowCount(): number {
    return this.keptRows.length;
  }

  /** To be called once `model` holds another member. */
  memberChanged(member: number): void {
    this.member = member;
    if (this.onlyBoundsVary) return;
    this.dispose();
    this.reduced = this.reduce();
  }

  /** Holds the links at `point`. Returns false if that leaves some column without a value. */
  hold(point: Float64Array): boolean {
    const { model, reduced, links, linkActivity, linkRows, linkEntries, keptRows, boundRows, boundEntries } = this;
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

  solveInPlace(clock: Clock): Attempt {
    const { cost, lower, upper, rowLower, rowUpper } = this.reduced;
    this.simplex ??= this.startSimplex();
    const { simplex, keptRows, box } = this;
    for (let column = 0; column < cost.length; column++) {
      const least = lower[column] > -Infinity ? lower[column] : Math.min(-box, upper[column]);
      simplex.setColumnBounds(column, least, upper[column] < Infinity ? upper[column] : Math.max(box, least));
    }
    for (let row = 0; row < keptRows.length; row++) simplex.setRowBounds(row, rowLower[row], rowUpper[row]);
    // Reading the clock would take longer than solving a small LP.
    const solved = simplex.reoptimise(cost.length > 1000 ? clock.secondsLeft() : Infinity);
    for (let column = 0; column < cost.length; column++) this.values[this.links + column] = simplex.value(column);
    for (let row = 0; row < keptRows.length; row++) {
      this.duals[keptRows[row]] = solved ? simplex.rowDual(row) : simplex.dualRay(row);
    }
    this.priceBoundRows(solved ? 1 : 0);
    return solved ? 'optimal' : 'ray';
  }

  solveByHighs(seconds: number): Attempt {
    const { reduced } = this;
    this.highs ??= this.startHighs();
    this.highs.setColumnBounds(range(reduced.cost.length), reduced.lower, reduced.upper);
    this.highs.setRowBounds(range(this.rowCount), reduced.rowLower, reduced.rowUpper);
    const { status, values, rowDuals } = this.highs.solve({ seconds });
    if (!this.onlyBoundsVary && (values || status === 'infeasible')) this.keepBasis(this.highs.basis());
    const multipliers = status === 'infeasible' ? this.highs.dualRay() : rowDuals;
    if (!multipliers) return status === 'cutoff' ? 'limit' : status;
    for (const [at, row] of this.keptRows.entries()) this.duals[row] = multipliers[at];
    this.priceBoundRows(values ? 1 : 0);
    if (values) this.values.set(values, this.links);
    return values ? 'optimal' : 'ray';
  }

  /** For when the simplex's answer did not stand the check. */
  forgetBasis(): void {
    this.simplex = undefined;
  }

  dispose(): void {
    this.highs?.dispose();
    this.highs = this.simplex = undefined;
  }

  private startHighs(): ScaledSolver {
    const highs = new ScaledSolver(this.reduced);
    const basis = this.bases.get(this.member) ?? this.latestBasis;
    if (basis) highs.setBasis(basis);
    return highs;
  }

  private keepBasis(basis: Basis): void {
    this.latestBasis = basis;
    const hasRoom = this.bases.size * (this.rowCount + this.reduced.cost.length) < mostKeptStatuses;
    if (hasRoom || this.bases.has(this.member)) this.bases.set(this.member, basis);
  }

  private reduce(): Model {
    return relaxed(submodel(this.model, range(this.model.cost.length).slice(this.links), this.keptRows));
  }

  /** It starts without rows, and with a box for missing bounds. A solution that leans on the box fails the check. */
  private startSimplex(): DenseDualSimplex {
    const { reduced } = this;
    this.box = 1e5;
    for (const sides of [reduced.rowLower, reduced.rowUpper, reduced.lower, reduced.upper]) {
      for (const side of sides) if (Math.abs(side) < 1e7) this.box = Math.max(this.box, 100 * Math.abs(side));
    }
    return new DenseDualSimplex({
      ...reduced,
      lower: new Float64Array(reduced.cost.length),
      upper: new Float64Array(reduced.cost.length),
      rowLower: new Float64Array(this.rowCount).fill(-Infinity),
      rowUpper: new Float64Array(this.rowCount).fill(Infinity),
    });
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
