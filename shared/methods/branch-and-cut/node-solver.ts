import type { Basis, Snapshot } from '../../lp/node-simplex/basis.ts';
import { NodeSimplex, type Status } from '../../lp/node-simplex/simplex.ts';
import { integerColumns, type Model } from '../../model/model.ts';
import * as tolerance from '../../model/tolerances.ts';
import type { Goal } from './goal.ts';
import { Propagator } from './propagator.ts';

/** A node is `fractional`, or `pruned` up to the goal's limit, or a `leaf` whose best solution has been offered. */
export type Verdict = 'fractional' | 'pruned' | 'leaf' | 'late' | 'failed';

const pivotsBetweenClockReads = 200;

/** Works on one node at a time: propagation, its LP, fixing by reduced costs, and whole solutions. */
export class NodeSolver {
  readonly lp: NodeSimplex;
  readonly basis: Basis;
  readonly integers: Int32Array;
  /** Certified, for the node that was solved last. */
  bound = -Infinity;
  /** The first `fractionalCount` are the integers with fractional values. */
  readonly fractional: Int32Array;
  fractionalCount = 0;
  private readonly propagator: Propagator;
  private readonly spare: Snapshot[] = [];

  constructor(
    readonly model: Model,
    readonly goal: Goal,
  ) {
    this.lp = new NodeSimplex(model);
    this.basis = this.lp.basis;
    this.propagator = new Propagator(this.basis);
    this.integers = Int32Array.from(integerColumns(model));
    this.fractional = new Int32Array(this.integers.length);
  }

  save(): Snapshot {
    return this.basis.save(this.spare.pop());
  }

  release(snapshot: Snapshot): void {
    this.spare.push(snapshot);
  }

  /** Keeps a column at or above `value` rounded up, or else below that. False if the node is then infeasible. */
  branch(column: number, value: number, isUp: boolean): boolean {
    const { lower, upper } = this.basis;
    const least = isUp ? Math.max(lower[column], Math.ceil(value)) : lower[column];
    const most = isUp ? upper[column] : Math.min(upper[column], Math.ceil(value) - 1);
    if (least > most) return false;
    this.propagator.narrow(column, least, most);
    return this.propagator.propagate();
  }

  solve(): Verdict {
    const { lp, basis, goal } = this;
    this.bound = -Infinity;
    for (let [isFresh, isExact] = [false, false]; ; ) {
      const status = this.solveLp();
      if (status === 'cutoff') this.bound = lp.bound;
      if (status !== 'optimal') return status === 'cutoff' ? 'pruned' : status === 'failed' ? 'failed' : 'late';
      this.bound = lp.certify();
      if (this.bound >= goal.limit) return 'pruned';
      if (!(this.bound > -Infinity)) {
        if (isExact) return 'failed';
        basis.removePerturbation();
        isFresh = isExact = true;
        continue;
      }
      if (this.findFractional()) return 'fractional';
      if (!isFresh) {
        basis.refresh();
        isFresh = true;
        continue;
      }
      const cost = goal.offer(basis.values);
      if (this.bound >= goal.limit) return 'pruned';
      // Anything else has leant on a tolerance, as where a big-M row leaks.
      if (isExact)
        return cost - this.bound <= tolerance.improvement * (1 + Math.abs(cost)) && cost < Infinity ? 'leaf' : 'failed';
      basis.removePerturbation();
      isExact = true;
    }
  }

  /** After `solve`: takes from each integer the values that would lift the bound to the limit. False if nothing is left. */
  fixByReducedCosts(): boolean {
    const { slopes } = this.lp.certificate;
    const { lower, upper, live, liveCount } = this.basis;
    const { integer } = this.model;
    const room = this.goal.limit - this.bound;
    for (let at = 0; at < liveCount; at++) {
      const column = live[at];
      const slope = slopes[column];
      if (!(Math.abs(slope) * (upper[column] - lower[column]) > room) || !integer[column]) continue;
      const reach = Math.floor(room / Math.abs(slope));
      if (slope > 0) this.propagator.narrow(column, lower[column], lower[column] + reach);
      else this.propagator.narrow(column, upper[column] - reach, upper[column]);
    }
    return this.propagator.propagate();
  }

  private solveLp(): Status {
    const mostPivots = 20 * this.basis.values.length + 1000;
    for (let pivots = 0; pivots < mostPivots; pivots += pivotsBetweenClockReads) {
      const status = this.lp.solve(this.goal.limit, pivotsBetweenClockReads);
      if (status !== 'unfinished' || this.goal.isLate) return status;
    }
    return 'failed';
  }

  private findFractional(): boolean {
    const { values, live, liveCount } = this.basis;
    const { integer } = this.model;
    let count = 0;
    for (let at = 0; at < liveCount; at++) {
      const column = live[at];
      if (integer[column] && Math.abs(values[column] - Math.floor(values[column] + 0.5)) > tolerance.whole)
        this.fractional[count++] = column;
    }
    this.fractionalCount = count;
    return count > 0;
  }
}
