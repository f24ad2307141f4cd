import { type Model, relaxed } from '../../model/model.ts';
import { solveModel } from '../../model/solve.ts';
import * as tolerance from '../../model/tolerances.ts';
import { clamp, sum } from '../../support/arrays.ts';
import { type Clock, type Cut, held, noGroup, Recourse, valueAt, withCuts } from '../benders/index.ts';
import { familyOf, hasIntegers, type Stage } from './scenario-tree.ts';

/** An affine function of a node's state. */
export interface Affine {
  constant: number;
  slopes: Float64Array;
}

/** What holds of a node and all that follows it, in any state. */
export interface Certificate {
  /** Its cost is at least this. */
  minorant?: Affine;
  /** This is at most 0 wherever it has a solution, and above 0 in the state that it was given. */
  refusal?: Affine;
}

export interface NodeSolution extends Certificate {
  /** The stage's columns, in their bounds. */
  values?: Float64Array;
  /** Of `values` in this stage alone, once they are checked against its rows; otherwise Infinity. */
  ownCost: number;
}

export interface NodeRequest {
  node: number;
  state: Float64Array;
  /** The pool of its future, with an estimate for each of `groups`. */
  cuts: Cut[];
  groups: number;
  keepsIntegers: boolean;
  /** How far its columns may go while too few cuts leave it unbounded. */
  reach: number;
}

/** So many of the latest cuts are rows. The others come back when a solution breaks them. */
const usualRows = 60;

/** Solves the nodes of one stage, each over the cuts of its future. Nodes with the same cuts share a warm LP. */
export class StageSolver {
  private recourse?: Recourse;
  private rows: Cut[] = [];
  private pool: Pick<NodeRequest, 'cuts' | 'groups'> & { size: number } = { cuts: [], groups: 0, size: 0 };
  /** The last solve in which a cut was new or binding. */
  private readonly used = new WeakMap<Cut, number>();
  private solves = 0;

  constructor(private readonly stage: Stage) {}

  solve(request: NodeRequest, clock: Clock): NodeSolution {
    const { cuts, groups } = request;
    const { pool } = this;
    this.solves++;
    let isStale = groups !== pool.groups || cuts.length !== pool.size || (cuts.length > 0 && cuts !== pool.cuts);
    for (;;) {
      if (isStale || !this.recourse) this.recourse = this.rebuild(request);
      const { solution, estimates } = this.solveOverRows(this.recourse, request, clock);
      const { values } = solution;
      if (!values) return solution;
      const rows = new Set(this.rows);
      isStale = false;
      for (const cut of cuts) {
        const estimate = cut.group === noGroup ? 0 : estimates[cut.group];
        const [excess, margin] = [valueAt(cut, values) - estimate, tolerance.zero * (1 + Math.abs(estimate))];
        if (excess > (rows.has(cut) ? -margin : margin)) this.used.set(cut, this.solves);
        isStale ||= excess > margin && !rows.has(cut);
      }
      if (!isStale) return solution;
      // The rows so far stay, or the same cuts could come and go for ever.
      for (const cut of this.rows) if (this.used.get(cut) === this.solves - 1) this.used.set(cut, this.solves);
    }
  }

  dispose(): void {
    this.recourse?.dispose();
    this.recourse = undefined;
  }

  private rebuild({ cuts, groups }: NodeRequest): Recourse {
    const { stage, used, solves } = this;
    this.dispose();
    this.pool = { cuts, groups, size: cuts.length };
    const lastUse = (cut: Cut): number => used.get(cut) ?? solves - 1;
    const seenGroups = new Set<number>();
    const latestFirst = cuts.toReversed().sort((one, other) => lastUse(other) - lastUse(one));
    this.rows = latestFirst.filter((cut, rank) => {
      const isFirstOfGroup = !seenGroups.has(cut.group);
      seenGroups.add(cut.group);
      return isFirstOfGroup || rank < usualRows + 4 * groups || lastUse(cut) === solves;
    });
    return new Recourse(familyOf(stage, withCuts(stage.model, groups, this.rows)), stage.model, 1);
  }

  private solveOverRows(
    recourse: Recourse,
    { node, state, groups, keepsIntegers, reach }: NodeRequest,
    clock: Clock,
  ): { solution: NodeSolution; estimates: Float64Array } {
    const { model: template, links } = this.stage;
    const columns = template.cost.length;
    const affine = (): Affine => ({ constant: recourse.cut.constant, slopes: recourse.cut.slopes.slice(0, links) });
    const without = (certificate: Certificate): { solution: NodeSolution; estimates: Float64Array } => ({
      solution: { ...certificate, ownCost: Infinity },
      estimates: new Float64Array(),
    });
    recourse.load(node);
    const { model } = recourse.member;
    const answer = recourse.solve(state, clock);
    if (answer === 'infeasible') return without({ refusal: affine() });
    if (answer === 'limit') return without({});
    if (answer === 'unbounded') {
      // Its children's cuts from far out will block the ray, if anything does. An integer cut needs a whole state.
      const values = solveBoxed(model, columns, state, reach, clock);
      if (!values) return without({});
      const solution = { values: this.inBounds(model, values, keepsIntegers), ownCost: Infinity };
      return { solution, estimates: values.subarray(columns) };
    }

    // Until every group has a cut, its estimate is held at 0 and bounds nothing.
    const isComplete = model.upper.subarray(columns, columns + groups).every((most) => most > 0);
    const certificate = (): Certificate => (isComplete ? { minorant: affine() } : {});
    if (keepsIntegers && hasIntegers(this.stage)) {
      const ofRelaxation = certificate();
      const whole = recourse.solveIntegers(state, answer, clock);
      // Only a binary state can be cut off alone.
      if (whole === 'infeasible' && (links === 0 || recourse.cut.at(state) > 0)) return without({ refusal: affine() });
      if (whole !== 'optimal') return without(ofRelaxation);
    }
    const estimates = recourse.values.slice(columns);
    const values = this.inBounds(model, recourse.values, keepsIntegers);
    return { solution: { ...certificate(), values, ownCost: recourse.cost - sum(estimates) }, estimates };
  }

  private inBounds({ lower, upper, integer }: Model, values: Float64Array, keepsIntegers: boolean): Float64Array {
    const { model, links } = this.stage;
    const own = values.slice(0, model.cost.length);
    for (let column = links; column < own.length; column++) {
      const value = clamp(own[column], lower[column], upper[column]);
      own[column] = (keepsIntegers && integer[column] ? Math.round(value) : value) + 0;
    }
    return own;
  }
}

function solveBoxed(
  model: Model,
  columns: number,
  state: Float64Array,
  reach: number,
  clock: Clock,
): Float64Array | undefined {
  // The parent may be at the edge of its own box, and this one must be able to follow.
  const width = state.reduce((most, value) => Math.max(most, 10 * Math.abs(value)), reach);
  const boxed = (sides: Float64Array): Float64Array =>
    sides.map((side, column) => (column < columns && !Number.isFinite(side) ? Math.sign(side) * width : side));
  const lp = relaxed(held({ ...model, lower: boxed(model.lower), upper: boxed(model.upper) }, state));
  return solveModel(lp, { seconds: clock.secondsLeft() }).values;
}
