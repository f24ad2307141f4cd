import type { Model } from '../../../model/model.ts';
import { ScaledSolver } from '../../../model/scaled-solver.ts';
import type { Basis } from '../../../model/solver.ts';
import { range } from '../../../support/arrays.ts';
import { type Attempt, type Clock, type HeldLp, type LpSolver, MemberBases } from './lp-solver.ts';

/** HiGHS, which takes any size and any numbers. Where each member needs a model of its own, it keeps their bases. */
export class HighsSolver implements LpSolver {
  private model?: Model;
  private highs?: ScaledSolver;
  private readonly bases = new MemberBases<Basis>();

  constructor(private readonly keepsBases: boolean) {}

  solve(lp: HeldLp, clock: Clock): Attempt {
    const { model, member } = lp;
    if (!this.highs || model !== this.model) this.highs = this.start(lp);
    const { highs } = this;
    highs.setColumnBounds(range(model.cost.length), model.lower, model.upper);
    highs.setRowBounds(range(model.rowLower.length), model.rowLower, model.rowUpper);
    const { status, values, rowDuals } = highs.solve({ seconds: clock.secondsLeft() });
    if (this.keepsBases && (values || status === 'infeasible'))
      this.bases.keep(member, highs.basis(), 4 * (lp.values.length + lp.duals.length));
    const multipliers = status === 'infeasible' ? highs.dualRay() : rowDuals;
    if (!multipliers) return status === 'cutoff' ? 'limit' : status;
    lp.duals.set(multipliers);
    if (values) lp.values.set(values);
    return values ? 'optimal' : 'ray';
  }

  reset(): void {
    this.highs?.dispose();
    this.highs = undefined;
  }

  private start({ model, member }: HeldLp): ScaledSolver {
    this.reset();
    this.model = model;
    const highs = new ScaledSolver(model);
    const basis = this.bases.of(member) ?? this.bases.latest;
    if (basis) highs.setBasis(basis);
    return highs;
  }
}
