import { highs } from '../../../model/highs.ts';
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
    const solver = this.highs;
    solver.setColumnBounds(range(model.cost.length), model.lower, model.upper);
    solver.setRowBounds(range(model.rowLower.length), model.rowLower, model.rowUpper);
    const { status, values, rowDuals } = solver.solve({ seconds: clock.secondsLeft() });
    if (this.keepsBases && (values || status === 'infeasible'))
      this.bases.keep(member, solver.basis(), 4 * (lp.values.length + lp.duals.length));
    const multipliers = status === 'infeasible' ? solver.dualRay() : rowDuals;
    if (!multipliers) return status === 'cutoff' ? 'limit' : status;
    lp.duals.set(multipliers);
    if (values) lp.values.set(values);
    return values ? 'optimal' : 'ray';
  }

  sides(): Int8Array | undefined {
    const basis = this.highs?.basis();
    const { basic } = highs().constants.basisStatus;
    return basis && new Int8Array([...basis.colStatus, ...basis.rowStatus].map((status) => Number(status !== basic)));
  }

  reset(): void {
    this.highs?.dispose();
    this.highs = undefined;
  }

  private start({ model, member }: HeldLp): ScaledSolver {
    this.reset();
    this.model = model;
    const solver = new ScaledSolver(model);
    const basis = this.bases.of(member) ?? this.bases.latest;
    if (basis) solver.setBasis(basis);
    return solver;
  }
}
