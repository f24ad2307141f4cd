import { DualSimplex } from '../../../lp/dual-simplex.ts';
import type { Model } from '../../../model/model.ts';
import type { Attempt, Clock, HeldLp, LpSolver } from './lp-solver.ts';

/** The simplex with an explicit inverse, going on from the last member's basis. It is quickest where that is nearly right. */
export class DenseSolver implements LpSolver {
  private model?: Model;
  private simplex?: DualSimplex;
  private box = 0;

  solve({ model, values, duals }: HeldLp, clock: Clock): Attempt {
    if (!this.simplex || model !== this.model) this.simplex = this.start(model);
    const { cost, lower, upper, rowLower, rowUpper } = model;
    const { simplex, box } = this;
    for (let column = 0; column < cost.length; column++) {
      const least = lower[column] > -Infinity ? lower[column] : Math.min(-box, upper[column]);
      simplex.setColumnBounds(column, least, upper[column] < Infinity ? upper[column] : Math.max(box, least));
    }
    for (let row = 0; row < duals.length; row++) simplex.setRowBounds(row, rowLower[row], rowUpper[row]);
    // Reading the clock would take longer than solving a small LP.
    const solved = simplex.reoptimise(cost.length > 1000 ? clock.secondsLeft() : Infinity);
    for (let column = 0; column < cost.length; column++) values[column] = simplex.value(column);
    for (let row = 0; row < duals.length; row++) duals[row] = solved ? simplex.rowDual(row) : simplex.dualRay(row);
    return solved ? 'optimal' : 'ray';
  }

  sides(): Int8Array | undefined {
    return this.simplex?.nonbasic();
  }

  reset(): void {
    this.simplex = undefined;
  }

  /** It starts without rows, and with a box for missing bounds. A solution that leans on the box fails the check. */
  private start(model: Model): DualSimplex {
    this.model = model;
    this.box = 1e5;
    for (const sides of [model.rowLower, model.rowUpper, model.lower, model.upper]) {
      for (const side of sides) if (Math.abs(side) < 1e7) this.box = Math.max(this.box, 100 * Math.abs(side));
    }
    return new DualSimplex({
      ...model,
      lower: model.lower.map(() => 0),
      upper: model.upper.map(() => 0),
      rowLower: model.rowLower.map(() => -Infinity),
      rowUpper: model.rowUpper.map(() => Infinity),
    });
  }
}
