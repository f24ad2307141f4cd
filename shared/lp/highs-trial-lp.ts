import type { Model } from '../model/model.ts';
import { ScaledSolver } from '../model/scaled-solver.ts';
import type { Outcome } from '../model/solver.ts';
import * as tolerance from '../model/tolerances.ts';
import type { TrialLp } from './trial-lp.ts';

type Bounds = readonly [lower: number, upper: number];

/** The accepted bounds of the columns or of the rows, and the changes on trial. */
class Side {
  private readonly changes = new Map<number, Bounds>();

  constructor(
    private readonly lower: Float64Array,
    private readonly upper: Float64Array,
    private readonly send: (indices: number[], lower: number[], upper: number[]) => void,
  ) {}

  change(index: number, lower: number, upper: number): void {
    if (lower === this.lower[index] && upper === this.upper[index]) this.changes.delete(index);
    else this.changes.set(index, [lower, upper]);
  }

  /** What the changes add to the dual objective at the current duals. */
  dualChange(duals: Float64Array): number {
    let total = 0;
    for (const [index, [lower, upper]] of this.changes) {
      if (duals[index] > tolerance.zero) total += duals[index] * (lower - this.lower[index]);
      if (duals[index] < -tolerance.zero) total += duals[index] * (upper - this.upper[index]);
    }
    return total;
  }

  sendBounds(which: 'trial' | 'accepted'): void {
    const changes = [...this.changes].sort(([first], [second]) => first - second);
    this.send(
      changes.map(([index]) => index),
      changes.map(([index, [lower]]) => (which === 'trial' ? lower : this.lower[index])),
      changes.map(([index, [, upper]]) => (which === 'trial' ? upper : this.upper[index])),
    );
  }

  endTrial(accepted: boolean): void {
    if (accepted) for (const [index, bounds] of this.changes) [this.lower[index], this.upper[index]] = bounds;
    this.changes.clear();
  }
}

/** For LPs whose pivots are dense, or whose numbers defeat our own simplex. */
export class HighsTrialLp implements TrialLp {
  private readonly solver: ScaledSolver;
  private readonly columns: Side;
  private readonly rows: Side;
  private accepted: Outcome | undefined;

  constructor(model: Model) {
    const solver = new ScaledSolver(model, { presolve: 'off' });
    this.solver = solver;
    this.columns = new Side(model.lower.slice(), model.upper.slice(), solver.setColumnBounds.bind(solver));
    this.rows = new Side(model.rowLower.slice(), model.rowUpper.slice(), solver.setRowBounds.bind(solver));
  }

  get objective(): number {
    return this.accepted?.objective ?? Infinity;
  }

  value(column: number): number {
    return this.accepted?.values?.[column] ?? 0;
  }

  setColumnBounds(column: number, lower: number, upper: number): void {
    this.columns.change(column, lower, upper);
  }

  setRowBounds(row: number, lower: number, upper: number): void {
    this.rows.change(row, lower, upper);
  }

  acceptIfBelow(cutoff: number): boolean {
    const accepted = cutoff > -Infinity && this.dualBound() <= cutoff && this.solveBelow(cutoff);
    for (const side of [this.columns, this.rows]) side.endTrial(accepted);
    return accepted;
  }

  dispose(): void {
    this.solver.dispose();
  }

  private dualBound(): number {
    const { reducedCosts, rowDuals } = this.accepted ?? {};
    if (!reducedCosts || !rowDuals) return -Infinity;
    return this.objective + this.columns.dualChange(reducedCosts) + this.rows.dualChange(rowDuals);
  }

  private solveBelow(cutoff: number): boolean {
    for (const side of [this.columns, this.rows]) side.sendBounds('trial');
    const outcome = this.solver.solve({ cutoff });
    const accepted = outcome.status === 'optimal' && outcome.objective <= cutoff;
    if (accepted) this.accepted = outcome;
    else for (const side of [this.columns, this.rows]) side.sendBounds('accepted');
    return accepted;
  }
}
