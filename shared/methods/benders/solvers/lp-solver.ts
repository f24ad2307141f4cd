import type { Model } from '../../../model/model.ts';

export interface Clock {
  secondsLeft(): number;
}

/** `ray` says that the LP seems infeasible, and that `duals` holds a Farkas ray. */
export type Attempt = 'optimal' | 'ray' | 'infeasible' | 'unbounded' | 'limit';

/** A subproblem without its links, and room for the answer. */
export interface HeldLp {
  /** Its bounds change in place. Other costs or entries make it another object. */
  model: Model;
  member: number;
  readonly values: Float64Array;
  readonly duals: Float64Array;
}

/** One way to solve a family's LPs, each warm from earlier ones. Its answers are unchecked. */
export interface LpSolver {
  solve(lp: HeldLp, clock: Clock): Attempt;
  /** The last solve's basis, for the sparse simplex: by column and then row, 0 if it is basic and otherwise 1. */
  sides?(): Int8Array | undefined;
  /** Frees what it holds. The next solve starts afresh. */
  reset(): void;
}

const mostKeptBytes = 8e7;

/** Each member's last basis, as far as there is room. */
export class MemberBases<Basis> {
  latest?: Basis;
  private readonly bases = new Map<number, Basis>();

  of(member: number): Basis | undefined {
    return this.bases.get(member);
  }

  keep(member: number, basis: Basis, bytes: number): void {
    this.latest = basis;
    // A typed array costs some 200 bytes beside its content.
    if (this.bases.size * (bytes + 200) < mostKeptBytes || this.bases.has(member)) this.bases.set(member, basis);
  }
}
