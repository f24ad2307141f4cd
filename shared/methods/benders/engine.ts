import type { Outcome } from '../../model/solver.ts';
import * as tolerance from '../../model/tolerances.ts';
import { now } from '../../support/time.ts';
import type { Question } from './batch.ts';
import type { SearchState } from './branch-and-cut.ts';
import { isIntegral } from './certificate.ts';
import { type Cut, cutsOf, roundedCut, valueAt } from './cuts.ts';
import type { Decomposition } from './decomposition.ts';
import { Master } from './master.ts';
import { binaryLinks, hasIntegers, memberCount } from './members.ts';
import { type BendersRun, type Round, type RoundResult, startRound } from './rounds.ts';
import type { Settings } from './settings.ts';

export interface State {
  formatVersion: 1;
  groups: number;
  cuts: Cut[];
  centre?: CostedPoint;
  core?: Float64Array;
  radius?: number;
  bestRelaxed?: CostedPoint;
  isRelaxationSolved: boolean;
  search?: SearchState;
}

export interface CostedPoint {
  point: Float64Array;
  cost: number;
}

/** A shorter round would lose more by its waves than it could save. */
const leastTripsForWaves = 40;

/** What the phases of the method share: the master, and the rounds that feed it with cuts. */
export class Engine {
  readonly decomposition: Decomposition;
  readonly master: Master;
  readonly hasIntegerRecourse: boolean;
  /** There is integer recourse, and cuts can be exact for it. */
  readonly solvesIntegers: boolean;
  /** The cheapest point of the LP relaxation so far. */
  centre?: CostedPoint;
  /** Of the trust region around it, while there is one. */
  radius?: number;
  /** Where cuts cannot be exact for integer recourse: the best whole point with that recourse relaxed. */
  bestRelaxed?: CostedPoint;
  isRelaxationSolved = false;
  /** The relaxation's cost can fall for ever, so all that is left to ask is whether there is a plan. */
  hasRay = false;
  private roundSeconds = 0;
  /** An average of the feasible points so far, which drifts into the interior. */
  private core?: Float64Array;
  /** They cut off points that the subproblems accept, and such a point is no centre. */
  private readonly roundedCuts: Cut[] = [];

  constructor(
    readonly run: BendersRun<State>,
    readonly settings: Settings,
  ) {
    this.decomposition = run.problem.decomposition();
    const { master, families } = this.decomposition;
    const wanted = { single: 1, grouped: settings.groups, multi: Infinity }[settings.cuts];
    const groups = run.resumed?.groups ?? Math.min(wanted, memberCount(this.decomposition));
    this.master = new Master(master, groups, settings.patience);
    this.hasIntegerRecourse = families.some(hasIntegers);
    this.solvesIntegers =
      this.hasIntegerRecourse && families.filter(hasIntegers).every((family) => binaryLinks(family, master));
    if (!run.resumed) return;
    ({
      bestRelaxed: this.bestRelaxed,
      centre: this.centre,
      core: this.core,
      radius: this.radius,
      isRelaxationSolved: this.isRelaxationSolved,
    } = run.resumed);
    for (const cut of run.resumed.cuts) this.master.add(cut);
  }

  /**
   * Solves the subproblems' LPs at `point`. Their cuts go to the master as they arrive. A long round is given up once they
   * prove that the point costs more than `toBeat` (after Blanchot et al. 2023).
   */
  startRound(point: Float64Array, quorum = 1, toBeat = Infinity): Round {
    const core = this.settings.pareto ? this.core : undefined;
    const started = now();
    const mayGiveUp = toBeat < Infinity && quorum === 1 && this.roundSeconds > leastTripsForWaves * this.run.roundTrip;
    const isHopeless = mayGiveUp ? (): boolean => this.master.leastCostAt(point) > toBeat : undefined;
    const round = this.ask({ point, mode: 'relaxed', core }, quorum, isHopeless);
    const finished = round.finished.then((result) => {
      this.roundSeconds = (now() - started) / result.shareSolved;
      if (result.cost < (this.centre?.cost ?? Infinity) && this.keepsRoundedCuts(point))
        this.centre = { point, cost: result.cost };
      const { coreStep } = this.settings;
      if (result.cost < Infinity)
        this.core = point.map((value, column) => coreStep * value + (1 - coreStep) * (this.core ?? point)[column]);
      const isInexact = this.hasIntegerRecourse && !this.solvesIntegers;
      if (isInexact && result.cost < this.cutoff && isIntegral(this.master.model, point))
        this.bestRelaxed = { point, cost: result.cost };
      this.hasRay ||= result.isUnbounded;
      return result;
    });
    finished.catch(() => {});
    return { enough: quorum < 1 ? round.enough : finished, finished };
  }

  /** Solves the subproblems' MIPs at `point`, where their LPs gave `relaxedCost`. */
  solveIntegers(point: Float64Array, relaxedCost: number): Promise<RoundResult> {
    const allowance = Number.isFinite(relaxedCost) ? Math.max(0, this.cutoff - relaxedCost) : Infinity;
    this.run.count('integerRounds');
    return this.ask({ point, mode: 'integer', allowance }, 1).finished;
  }

  /** The cost that a plan must beat. */
  get cutoff(): number {
    return Math.min(this.run.best?.cost ?? Infinity, this.bestRelaxed?.cost ?? Infinity);
  }

  /** Adds the kind's own inequalities, if `point` breaks any of them. */
  separate(point: Float64Array): void {
    const cuts = this.decomposition.separate?.(point).flatMap(cutsOf) ?? [];
    if (cuts.some((cut) => valueAt(cut, point) > 0)) for (const cut of cuts) this.addCut(cut);
  }

  /**
   * Solves the master's LP. While it is unbounded, the subproblems are asked about its ray (Van Slyke and Wets 1969):
   * either their cuts block it, or the whole relaxation falls along it.
   */
  async solveMaster(): Promise<Outcome> {
    const { master, run } = this;
    for (let lastRay = ''; ; ) {
      await run.breathe();
      const started = now();
      const outcome = master.solve(() => run.secondsLeft());
      run.count('masterSeconds', now() - started);
      if (outcome.status !== 'unbounded') return outcome;
      const point = master.ray(run.secondsLeft()).values?.slice(0, master.model.cost.length);
      if (!point || point.join() === lastRay) return { ...outcome, status: 'limit' };
      lastRay = point.join();
      const { cost, isUnbounded } = await this.ask({ point, mode: 'direction' }, 1).finished;
      this.hasRay ||= isUnbounded || cost < -tolerance.dual;
      if (this.hasRay) return outcome;
    }
  }

  checkpoint(search?: () => SearchState): void {
    const { master, centre, core, radius, bestRelaxed, isRelaxationSolved } = this;
    this.run.checkpoint(() => ({
      formatVersion: 1,
      groups: master.groups,
      cuts: master.cuts,
      centre,
      core,
      radius,
      bestRelaxed,
      isRelaxationSolved,
      search: search?.(),
    }));
  }

  private ask(question: Question, quorum: number, isHopeless?: () => boolean): Round {
    const onCut = (cut: Cut): void => this.addCut(cut);
    return startRound(this.run, question, { groups: this.master.groups, quorum, onCut, isHopeless });
  }

  private addCut(cut: Cut): void {
    // A straggler may come in after the method has ended.
    if (this.master.isDisposed) return;
    this.master.add(cut);
    this.run.count('cuts');
    const rounded = roundedCut(cut, this.master.model);
    if (!rounded) return;
    this.master.add(rounded);
    this.roundedCuts.push(rounded);
    if (this.centre && !this.keepsRoundedCuts(this.centre.point)) this.centre = undefined;
  }

  private keepsRoundedCuts(point: Float64Array): boolean {
    return this.roundedCuts.every((cut) => valueAt(cut, point) <= tolerance.feasibility);
  }
}
