import type { Basis } from '../../../lp/node-simplex/basis.ts';
import { NodeSimplex, type Status } from '../../../lp/node-simplex/simplex.ts';
import type { Model } from '../../../model/model.ts';
import { type Attempt, type Clock, type HeldLp, type LpSolver, MemberBases } from './lp-solver.ts';

const pivotsBetweenLooks = 500;
const mostPivotsPerRow = 20;

/** The simplex with sparse factors, going on from the last member's basis. */
export class SparseSolver implements LpSolver {
  /** Sides of the columns and then of the rows, with 0 for a basic one. */
  readonly bases = new MemberBases<Int8Array>();
  /** The same simplex from each member's own last basis, which costs new factors and pays once the point has settled. */
  readonly fromOwnBasis: LpSolver = {
    solve: (lp, clock) => this.solve(lp, clock, this.bases.of(lp.member)),
    reset: () => this.reset(),
  };
  private simplex?: NodeSimplex;

  solve(lp: HeldLp, clock: Clock, sides?: Int8Array): Attempt {
    const { model, values, duals } = lp;
    const isNew = this.simplex?.basis.model !== model;
    if (!this.simplex || isNew) this.simplex = new NodeSimplex(model);
    const { simplex } = this;
    const { basis, certificate } = simplex;
    const columns = values.length;
    for (let row = 0; row < duals.length; row++) {
      basis.lower[columns + row] = -model.rowUpper[row];
      basis.upper[columns + row] = -model.rowLower[row];
    }
    const start = sides ?? this.bases.latest;
    if (start && (sides || isNew || !followBounds(basis, model)))
      basis.load(model.lower, model.upper, start, model.cost);
    // A good basis needs few pivots. Otherwise perturbed costs keep them from stalling.
    let status = start ? simplex.solve(Infinity, duals.length + 20) : 'unfinished';
    if (status === 'unfinished') {
      basis.load(model.lower, model.upper, start && basis.sides());
      status = optimise(simplex, clock);
      basis.removePerturbation();
      if (status === 'optimal') status = optimise(simplex, clock);
    }
    if (status === 'failed' || status === 'unfinished') return 'limit';
    this.bases.keep(lp.member, basis.sides(), basis.values.length);
    if (status === 'cutoff') {
      duals.set(certificate.multipliers);
      return 'ray';
    }
    for (let column = 0; column < columns; column++) values[column] = basis.values[column];
    for (let row = 0; row < duals.length; row++)
      duals[row] = basis.costs[columns + row] - basis.reducedCosts[columns + row];
    return 'optimal';
  }

  reset(): void {
    this.simplex = this.bases.latest = undefined;
  }
}

function optimise(simplex: NodeSimplex, clock: Clock): Status {
  for (let left = mostPivotsPerRow * simplex.basis.rowCount; ; left -= pivotsBetweenLooks) {
    const status = simplex.solve(Infinity, pivotsBetweenLooks);
    if (status !== 'unfinished' || left < 0 || clock.secondsLeft() <= 0) return status;
  }
}

/** Moves the nonbasic variables to their new bounds. False if one that was fixed is no longer, since it has not been priced. */
function followBounds(basis: Basis, model: Model): boolean {
  const { lower, upper, isBasic, moves } = basis;
  lower.set(model.lower);
  upper.set(model.upper);
  for (let variable = 0; variable < moves.length; variable++) {
    if (isBasic[variable]) continue;
    if (moves[variable] === 0 && lower[variable] < upper[variable]) return false;
    basis.moveTo(variable, moves[variable] || 1);
  }
  return true;
}
