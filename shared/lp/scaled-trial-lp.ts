import type { Scaling } from '../model/scaling.ts';
import type { TrialLp } from './trial-lp.ts';

/** A trial LP over a scaled model, which takes and gives everything unscaled. */
export class ScaledTrialLp implements TrialLp {
  constructor(
    private readonly lp: TrialLp,
    private readonly scaling: Scaling,
  ) {}

  get objective(): number {
    return this.lp.objective / this.scaling.cost;
  }

  value(column: number): number {
    return this.lp.value(column) * this.scaling.columns[column];
  }

  setColumnBounds(column: number, lower: number, upper: number): void {
    const unit = this.scaling.columns[column];
    this.lp.setColumnBounds(column, lower / unit, upper / unit);
  }

  setRowBounds(row: number, lower: number, upper: number): void {
    const factor = this.scaling.rows[row];
    this.lp.setRowBounds(row, lower * factor, upper * factor);
  }

  acceptIfBelow(cutoff: number): boolean {
    return this.lp.acceptIfBelow(cutoff * this.scaling.cost);
  }
}
