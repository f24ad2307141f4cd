import type { Family } from '../decomposition.ts';
import type { RecourseLp } from '../recourse-lp.ts';
import { HighsSolver } from './highs.ts';
import type { LpSolver } from './lp-solver.ts';
import { bytesPerBasis, packBases, unpackBases } from './packed-bases.ts';
import { Race } from './race.ts';
import { SparseSolver } from './sparse.ts';

/** The sparse simplex takes 8 bytes per row squared at the worst, and mostly a small part of that. */
const mostSparseEntries = 2.5e7;
/** The dense one always does. All families together get 72 MB. */
const mostDenseEntries = 9e6;
/** It flips no bounds in its ratio test, so on a wider LP it takes many times HiGHS's pivots. */
const mostDenseColumns = 5000;
const mostTravellingBytes = 3e6;
/** Quicker solves gain less from a member's own basis than it takes to keep and to factorise. */
const leastSecondsForBases = 2e-4;

/** The solvers that a family's size allows, in a race. */
export class Roster {
  readonly race: Race;
  readonly highs: HighsSolver;
  readonly hasDense: boolean;
  private readonly sparse = new SparseSolver();
  private readonly sides: number;
  private readonly hasOwnBases: boolean;
  /** Whether all members' bases are few enough to be sent in every round. */
  private readonly basesTravel: boolean;

  constructor(
    private readonly lp: RecourseLp,
    { model, links, count }: Family,
    families: number,
  ) {
    const { sparse } = this;
    const entries = lp.rowCount ** 2 * families;
    const hasSparse = entries <= mostSparseEntries;
    this.hasDense = entries <= mostDenseEntries && model.cost.length <= mostDenseColumns;
    this.hasOwnBases = hasSparse && count > 1;
    this.highs = new HighsSolver(!lp.onlyBoundsVary);
    this.race = new Race([
      ...(this.hasOwnBases ? [sparse.fromOwnBasis] : []),
      ...(hasSparse ? [sparse] : []),
      ...(this.hasDense ? [lp.dense] : []),
      this.highs,
    ]);
    this.sides = model.cost.length - links.length + lp.rowCount;
    this.basesTravel = families === 1 && count * bytesPerBasis(this.sides) <= mostTravellingBytes;
  }

  /** A start from the member's own basis is quick only if that is fresh, so it could not win its trials without this. */
  keepBasis(member: number, solver: LpSolver): void {
    const sides = this.areBasesWorthKeeping ? solver.sides?.() : undefined;
    const basics = sides?.reduce((count, side) => count + 1 - side, 0);
    if (sides && basics === this.lp.rowCount) this.sparse.bases.keep(member, sides, sides.length);
  }

  private get areBasesWorthKeeping(): boolean {
    return this.hasOwnBases && this.race.usualSeconds > leastSecondsForBases;
  }

  /** The bases of the members from `from` up to `to`, if they are worth their trip. */
  basesOf(from: number, to: number): Uint8Array | undefined {
    const { sparse, race } = this;
    const isUsed = race.quickest === sparse || race.quickest === sparse.fromOwnBasis || this.areBasesWorthKeeping;
    return this.basesTravel && isUsed ? packBases(sparse.bases, from, to, this.sides) : undefined;
  }

  takeBases(packed: Uint8Array, from: number): void {
    unpackBases(packed, from, this.sides, this.sparse.bases);
  }
}
