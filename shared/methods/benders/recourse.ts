import { type Model, relaxed } from '../../model/model.ts';
import { ScaledSolver } from '../../model/scaled-solver.ts';
import { solveModel } from '../../model/solve.ts';
import type { Outcome } from '../../model/solver.ts';
import * as tolerance from '../../model/tolerances.ts';
import { sum } from '../../support/arrays.ts';
import { checkedCost, isIntegral, Minorant } from './certificate.ts';
import type { Family } from './decomposition.ts';
import { held, recessionCone, slackLp } from './derived-models.ts';
import { binaryLinks, Member } from './members.ts';
import { type Clock, RecourseLp } from './recourse-lp.ts';
import { solveSmallMip } from './small-mip.ts';
import type { LpSolver } from './solvers/lp-solver.ts';
import { Roster } from './solvers/roster.ts';

/** After `optimal` the cut is an optimality cut, and after `infeasible` a feasibility cut. */
export type Answer = 'optimal' | 'infeasible' | 'unbounded' | 'limit';

type MipOutcome = Pick<Outcome, 'status' | 'bound' | 'values'>;

/** How far towards the core point a subproblem is moved to break ties between its optimal duals. */
const paretoStep = 1e-4;
/** Thousands of these are solved, and HiGHS's heuristics take longer than their search. */
const smallMipOptions = { mip_heuristic_run_feasibility_jump: false, mip_abs_gap: tolerance.leastGap };

const lenientOptions = { presolve: 'off', primal_feasibility_tolerance: tolerance.feasibility / 2 };

/** Solves the members of one family, warm. Every cost and cut that it gives has been checked against the member. */
export class Recourse {
  readonly member: Member;
  readonly solvers: Roster;
  cut: Minorant;
  cost = 0;
  values: Float64Array;
  private index = 0;
  private spare: Minorant;
  private readonly lp: RecourseLp;
  private readonly links: number;
  private readonly binaryLinks: number[] | undefined;
  /** Falls with each failure of branching in place, which is given up at 0. */
  private branchingCredit: number;

  /** The first member without an optimum had a ray along which its cost falls. */
  private tendsToFall?: boolean;

  constructor(family: Family, master: Model, families: number) {
    this.member = new Member(family);
    this.links = family.links.length;
    this.lp = new RecourseLp(this.member.model, family);
    this.cut = new Minorant(family.model.cost.length, this.links);
    this.spare = new Minorant(family.model.cost.length, this.links);
    this.values = this.lp.values;
    this.binaryLinks = binaryLinks(family, master);
    this.solvers = new Roster(this.lp, family, families);
    this.branchingCredit = this.solvers.hasDense ? 5 : 0;
  }

  load(index: number): void {
    this.index = index;
    this.member.load(index);
    this.lp.memberChanged(index);
  }

  /** Solves the member's LP relaxation with its links at `point`. */
  solve(point: Float64Array, clock: Clock): Answer {
    this.values = this.lp.values;
    if (!this.lp.hold(point)) return this.solveAfresh(this.member.model, point, clock);
    const { solver } = this.solvers.race;
    const started = performance.now();
    const answer =
      (solver !== this.solvers.highs && this.solveInPlace(solver, point, clock)) || this.solveByHighs(point, clock);
    if (answer === 'optimal') this.solvers.keepBasis(this.index, solver);
    this.solvers.race.charge((performance.now() - started) / 1000);
    return answer;
  }

  /**
   * Among the cuts that are tight at `point`, takes the highest at `core` (Magnanti and Wong 1981), by solving again a
   * small step towards it (Sherali and Lunday 2013). It overwrites `values`.
   */
  makeParetoOptimal(point: Float64Array, core: Float64Array, clock: Clock): void {
    const { lp, spare, cut } = this;
    if (!lp.hold(point.map((value, link) => value + paretoStep * (core[link] - value)))) return;
    const attempt = lp.solveBy(this.solvers.race.solver, clock);
    if (attempt !== 'optimal' || !spare.derive(this.member.model, lp.duals, 1)) return;
    if (spare.at(point) < cut.at(point) - tolerance.tie * (1 + Math.abs(this.cost))) return;
    [this.cut, this.spare] = [spare, cut];
  }

  /** How fast the cost grows as the links go off along `direction`, with the cut that says so. */
  solveAlong(direction: Float64Array, clock: Clock): Answer {
    return this.solveAfresh(recessionCone(this.member.model), direction, clock);
  }

  /**
   * Goes on from the LP to the member's MIP. With binary links it raises the cut to the MIP's bound at `point`, and
   * leaves it at or below the LP's at every other binary point: the integer L-shaped cut (Laporte and Louveaux 1993)
   * on top of a Benders cut. An infeasible MIP leaves a cut that removes `point` alone.
   */
  solveIntegers(point: Float64Array, relaxation: Answer, clock: Clock): Answer {
    const { model } = this.member;
    if (relaxation === 'optimal' && isIntegral(model, this.values, this.links)) return 'optimal';
    const { status, bound, values } =
      (relaxation === 'optimal' && this.branchInPlace(point, clock)) || this.solveMip(point, clock);
    if (status === 'infeasible') {
      this.cut.constant = 0;
      this.cut.slopes.fill(0);
      this.raiseCutAt(point, 1);
      return 'infeasible';
    }
    if (status !== 'optimal' || !values) return status === 'unbounded' ? status : 'limit';
    if (relaxation === 'unbounded') return relaxation;
    const rounded = values.map((value, column) =>
      model.integer[column] && column >= this.links ? Math.round(value) : value,
    );
    this.values = checkedCost(model, this.links, rounded) < Infinity ? rounded : values;
    this.cost = checkedCost(model, this.links, this.values);
    this.raiseCutAt(point, Math.max(0, bound - this.cut.at(point)));
    return 'optimal';
  }

  dispose(): void {
    this.solvers.highs.reset();
  }

  private branchInPlace(point: Float64Array, clock: Clock): MipOutcome | undefined {
    if (this.branchingCredit <= 0) return undefined;
    const result = solveSmallMip(this.member.model, this.lp, point, clock);
    this.branchingCredit += result ? 1 : -1;
    return result && { ...result, status: result.values ? 'optimal' : 'infeasible' };
  }

  private solveMip(point: Float64Array, clock: Clock): MipOutcome {
    return solveModel(held(this.member.model, point), { seconds: clock.secondsLeft(), gap: 0 }, smallMipOptions);
  }

  private hasFallingRay(clock: Clock): boolean {
    const cone = held(recessionCone(this.member.model), new Float64Array(this.links));
    const box = {
      lower: cone.lower.map((side) => Math.max(side, -1)),
      upper: cone.upper.map((side) => Math.min(side, 1)),
    };
    const { objective, values } = solveModel({ ...cone, ...box }, { seconds: clock.secondsLeft() });
    const size = sum(cone.cost.map((cost, column) => Math.abs(cost * (values?.[column] ?? 0))));
    return objective < -tolerance.refutation * Math.max(1, size);
  }

  /** With such a ray it only matters whether there is a solution, which the simplex tells far sooner without costs. */
  private solveFalling(point: Float64Array, clock: Clock): Answer | undefined {
    const { model } = this.member;
    const solver = new ScaledSolver(
      { ...relaxed(held(model, point)), cost: model.cost.map(() => 0) },
      { presolve: 'off' },
    );
    try {
      const { status } = solver.solve({ seconds: clock.secondsLeft() });
      const ray = status === 'infeasible' ? solver.dualRay() : undefined;
      if (ray && this.cut.provesInfeasible(model, ray, point)) return 'infeasible';
      return status === 'optimal' && this.hasFallingRay(clock) ? 'unbounded' : undefined;
    } finally {
      solver.dispose();
    }
  }

  /** Undefined if the answer does not stand the check. */
  private solveInPlace(solver: LpSolver, point: Float64Array, clock: Clock): Answer | undefined {
    const attempt = this.lp.solveBy(solver, clock);
    if (attempt === 'optimal' && this.isOptimal(point)) return attempt;
    if (attempt === 'ray' && this.isRay(point)) return 'infeasible';
    solver.reset();
    return undefined;
  }

  private solveByHighs(point: Float64Array, clock: Clock): Answer {
    const answerIfFalling = this.tendsToFall && this.solveFalling(point, clock);
    if (answerIfFalling) return answerIfFalling;
    const attempt = this.lp.solveBy(this.solvers.highs, clock);
    if (attempt !== 'optimal') this.tendsToFall ??= this.hasFallingRay(clock);
    if (attempt === 'ray' && this.isRay(point)) return 'infeasible';
    return attempt === 'optimal' && this.isOptimal(point)
      ? 'optimal'
      : this.solveAfresh(this.member.model, point, clock);
  }

  /** Adds `amount` times one less the number of links that differ from `point`. */
  private raiseCutAt(point: Float64Array, amount: number): void {
    if (!this.binaryLinks) return;
    this.cut.constant += amount;
    for (const link of this.binaryLinks) {
      this.cut.constant -= amount * point[link];
      this.cut.slopes[link] += amount * (2 * point[link] - 1);
    }
  }

  private isOptimal(point: Float64Array): boolean {
    const { model } = this.member;
    this.cost = checkedCost(model, this.links, this.lp.values);
    return this.cut.provesOptimal(model, this.lp.duals, point, this.cost);
  }

  private isRay(point: Float64Array): boolean {
    return this.cut.provesInfeasible(this.member.model, this.lp.duals, point);
  }

  /** The slow and sure way. `model` is the member or its recession cone: their duals obey the same rows. */
  private solveAfresh(model: Model, point: Float64Array, clock: Clock, isLenient = false): Answer {
    const lp = relaxed(held(model, point));
    const { status, values, rowDuals } = solveModel(
      lp,
      { seconds: clock.secondsLeft() },
      isLenient ? lenientOptions : {},
    );
    if (status === 'unbounded') return status;
    if (values && rowDuals) {
      this.values = values;
      this.cost = checkedCost(model, this.links, values);
      if (this.cut.derive(this.member.model, rowDuals, 1)) return 'optimal';
    } else if (status === 'infeasible') {
      const slack = solveModel(slackLp(lp), { seconds: clock.secondsLeft() });
      // A point on a feasibility cut leaves rows that only just hold, and no cut would move it.
      if (slack.objective <= tolerance.primal && !isLenient) return this.solveAfresh(model, point, clock, true);
      if (slack.rowDuals && this.cut.derive(this.member.model, slack.rowDuals, 0)) return status;
      if (slack.status === 'infeasible') {
        // Only a column's own bounds can do that, wherever the links are.
        this.cut.slopes.fill(0);
        this.cut.constant = 1;
        return status;
      }
    }
    return 'limit';
  }
}
