import type { Snapshot } from '../../lp/node-simplex/basis.ts';
import { type Pseudocosts, productScore } from '../tree/pseudocosts.ts';
import type { NodeSolver } from './node-solver.ts';

export interface Split {
  column: number;
  value: number;
  isUpFirst: boolean;
  /** The other child is proven to need no search. */
  isForced?: boolean;
}

/** Picks among the fractional columns of the node that was just solved. It leaves the node as it found it. */
export type Rule = (solver: NodeSolver) => Split;

/** How much a search may spend on trying columns out. */
export interface Diligence {
  /** A column is tried out this often before its pseudocosts are trusted. */
  reliability: number;
  /** Trials may take this many pivots, and half of all beyond them. */
  freePivots: number;
}

export const thorough: Diligence = { reliability: 4, freePivots: 20_000 };
/** For a search that only looks for plans. */
export const hasty: Diligence = { reliability: 1, freePivots: 200 };

/** The choice ends once this many trials in a row have not been better. */
const lookahead = 5;
const pivotsPerTrial = 25;

/** Reliability branching (Achterberg, Koch and Martin 2005). */
export class ReliabilityBranching {
  private trialPivots = 0;

  constructor(
    private readonly pseudocosts: Pseudocosts,
    private readonly diligence: Diligence,
  ) {}

  readonly choose: Rule = (solver) => {
    const { pseudocosts } = this;
    const { reliability, freePivots } = this.diligence;
    const { fractional, fractionalCount, lp } = solver;
    const { values } = solver.basis;
    const mayTry = this.trialPivots < freePivots + lp.pivots / 2;
    const doubtful: { column: number; value: number; score: number }[] = [];
    let best = fractional[0];
    let bestScore = -1;
    for (let at = 0; at < fractionalCount; at++) {
      const column = fractional[at];
      const score = pseudocosts.score(column, values[column]);
      if (mayTry && pseudocosts.observations(column) < reliability)
        doubtful.push({ column, value: values[column], score });
      else if (score > bestScore) {
        best = column;
        bestScore = score;
      }
    }
    if (doubtful.length === 0) return this.splitOn(best, values[best]);

    let split = this.splitOn(best, values[best]);
    const snapshot = solver.save();
    const pivotsBefore = lp.pivots;
    doubtful.sort((first, second) => second.score - first.score);
    for (let at = 0, lastGain = 0; at < doubtful.length && at <= lastGain + lookahead && !solver.goal.isLate; at++) {
      const { column, value } = doubtful[at];
      const up = this.tryOut(solver, snapshot, { column, value, isUpFirst: true });
      const down = up < Infinity ? this.tryOut(solver, snapshot, { column, value, isUpFirst: false }) : 0;
      if (up === Infinity || down === Infinity) {
        split = { column, value, isUpFirst: down === Infinity, isForced: true };
        break;
      }
      if (productScore(down, up) <= bestScore) continue;
      [split, bestScore, lastGain] = [this.splitOn(column, value), productScore(down, up), at];
    }
    solver.release(snapshot);
    this.trialPivots += lp.pivots - pivotsBefore;
    return split;
  };

  /** Rounding up settles more than rounding down, and so reaches plans sooner. */
  private splitOn(column: number, value: number): Split {
    return { column, value, isUpFirst: value - Math.floor(value) > 0.3 };
  }

  /** By how much the first child's bound rises: Infinity if it is pruned. */
  private tryOut(solver: NodeSolver, snapshot: Snapshot, { column, value, isUpFirst }: Split): number {
    const { lp, basis, goal } = solver;
    const isPruned = !solver.branch(column, value, isUpFirst) || lp.solve(goal.limit, pivotsPerTrial) === 'cutoff';
    const reached = isPruned ? goal.limit : basis.objective;
    const { objective } = snapshot;
    const distance = isUpFirst ? Math.ceil(value) - value : value - Math.floor(value);
    this.pseudocosts.record({ key: column, direction: isUpFirst ? 'up' : 'down', distance, objective }, reached);
    basis.restore(snapshot);
    return isPruned ? Infinity : reached - objective;
  }
}
