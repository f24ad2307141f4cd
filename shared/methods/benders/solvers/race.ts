import { minBy } from '../../../support/arrays.ts';
import type { LpSolver } from './lp-solver.ts';

interface Entrant {
  solver: LpSolver;
  /** For one solve, lately. */
  seconds: number;
  /** On trials: its first turn, and those while it was behind. */
  spent: number;
}

/** A turn is this many solves. The first is not timed: the solver may be cold, or the point new. */
const turnLength = 9;
const longestTurn = 0.2;
/** Of the time so far, what each solver that is behind may spend on trying again. */
const trialShare = 0.02;
/** Until so much has been spent, no trial would pay for its start. */
const secondsBeforeTrials = 0.05;

/** Chooses among solvers by timing them in turns. Those that are behind go on getting a few, since the LPs change. */
export class Race {
  private readonly entrants: Entrant[];
  private current: Entrant;
  private leader: Entrant;
  private solves = 0;
  private spent = 0;
  private timed = 0;

  /** The first leads until another is seen to be quicker. */
  constructor(solvers: LpSolver[]) {
    this.entrants = solvers.map((solver) => ({ solver, seconds: Infinity, spent: 0 }));
    this.current = this.leader = this.entrants[0];
  }

  get solver(): LpSolver {
    return this.current.solver;
  }

  get quickest(): LpSolver {
    return this.leader.solver;
  }

  /** What a solve has lately taken the quickest. */
  get usualSeconds(): number {
    return this.leader.seconds;
  }

  /** Charges the current solver for one solve, with whatever it took to check and to mend its answer. */
  charge(seconds: number): void {
    const { current, leader } = this;
    if (current !== leader || current.seconds === Infinity) current.spent += seconds;
    this.spent += seconds;
    if (this.solves++ > 0) this.timed += seconds;
    const isHopeless = leader !== current && this.timed > turnLength * leader.seconds;
    if (this.solves < turnLength && !isHopeless && this.timed < longestTurn) return;

    const latest = this.timed / (this.solves - 1);
    const memory = current === leader ? 0.9 : 0.5;
    current.seconds = current.seconds < Infinity ? memory * current.seconds + (1 - memory) * latest : latest;
    this.solves = this.timed = 0;
    this.leader = minBy(this.entrants, (entrant) => entrant.seconds) ?? leader;
    const allowance = this.spent < secondsBeforeTrials ? 0 : trialShare * this.spent;
    this.current = this.entrants.find((entrant) => entrant !== this.leader && entrant.spent < allowance) ?? this.leader;
  }
}
