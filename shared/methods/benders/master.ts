import { type Model, relaxed } from '../../model/model.ts';
import { solveModel } from '../../model/solve.ts';
import { type Outcome, Solver } from '../../model/solver.ts';
import * as tolerance from '../../model/tolerances.ts';
import { groupBy, minBy, range, sum } from '../../support/arrays.ts';
import { type Cut, noGroup, rowsOf, valueAt, withCuts } from './cuts.ts';
import { recessionCone } from './derived-models.ts';

interface PooledCut extends Cut {
  /** The last solve in which it was new or binding. */
  used: number;
}

/** The pool is scanned after every solve, so its idlest cuts go once it holds this many numbers. */
const mostPooledEntries = 400_000;
const leastPooledCuts = 2000;

/**
 * The master's LP, kept warm, over a pool of cuts. Its columns are the master's, then each group's estimate. A cut
 * enters the LP when a solution breaks it, and returns to the pool when it has been slack for `patience` solves.
 */
export class Master {
  isDisposed = false;
  private readonly solver: Solver;
  private readonly columns: number;
  private readonly hasCut: boolean[];
  private active: PooledCut[] = [];
  private resting: PooledCut[] = [];
  private solves = 0;
  /** How many of the active cuts the last solve saw. */
  private solvedRows = 0;

  constructor(
    readonly model: Model,
    readonly groups: number,
    private readonly patience: number,
  ) {
    this.columns = model.cost.length;
    this.hasCut = range(groups).map(() => false);
    // Tighter than the subproblems' tolerance, or a feasibility cut might not move the solution.
    this.solver = new Solver(relaxed(withCuts(model, groups, [])), {
      primal_feasibility_tolerance: tolerance.strictPrimal,
    });
  }

  get cuts(): Cut[] {
    return [...this.active, ...this.resting];
  }

  /** Until every group has a cut, the objective bounds nothing. */
  get isComplete(): boolean {
    return !this.hasCut.includes(false);
  }

  add({ group, constant, indices, values }: Cut): void {
    // Spreading a cut gives objects of many hidden shapes, which makes the scan of the pool many times slower.
    const pooled = { group, constant, indices, values, used: this.solves };
    if (group === noGroup || this.hasCut[group]) {
      this.resting.push(pooled);
      return;
    }
    this.hasCut[group] = true;
    this.solver.setColumnBounds([this.columns + group], [-Infinity], [Infinity]);
    this.activate([pooled]);
  }

  setBounds(columns: number[], lower: number[], upper: number[]): void {
    this.solver.setColumnBounds(columns, lower, upper);
  }

  /** The optimum over the whole pool. */
  solve(secondsLeft: () => number): Outcome {
    if (++this.solves % this.patience === 0) this.retire();
    for (;;) {
      const outcome = this.solver.solve({ seconds: secondsLeft() });
      this.solvedRows = this.active.length;
      const wanted = outcome.status === 'unbounded' ? this.resting : outcome.values ? this.broken(outcome.values) : [];
      if (wanted.length > 0) {
        this.activate(wanted);
        continue;
      }
      const firstCut = this.model.rowLower.length;
      for (const [at, cut] of this.active.entries()) if (outcome.rowDuals?.[firstCut + at]) cut.used = this.solves;
      return this.isComplete || outcome.status === 'infeasible' ? outcome : { ...outcome, bound: -Infinity };
    }
  }

  /** Whether the cuts that have come since `solution` was found would change it. */
  cutsOff(solution: Outcome): boolean {
    if (!solution.values) return false;
    return this.active.length > this.solvedRows || this.broken(solution.values).length > 0;
  }

  /** What the cuts prove of the cost at `point`: Infinity if one rules it out. */
  leastCostAt(point: Float64Array): number {
    const estimates = this.hasCut.map(() => -Infinity);
    for (const cut of this.cuts) {
      const value = valueAt(cut, point);
      if (cut.group !== noGroup) estimates[cut.group] = Math.max(estimates[cut.group], value);
      else if (value > tolerance.feasibility) return Infinity;
    }
    return this.model.offset + sum(estimates) + sum(point.map((value, column) => value * this.model.cost[column]));
  }

  /** The steepest direction, within a unit box, in which an unbounded master's objective falls for ever. */
  ray(seconds: number): Outcome {
    const cone = recessionCone(withCuts(this.model, this.groups, this.cuts));
    for (let column = 0; column < this.columns; column++) {
      cone.lower[column] = Math.max(-1, cone.lower[column]);
      cone.upper[column] = Math.min(1, cone.upper[column]);
    }
    return solveModel(cone, { seconds });
  }

  dispose(): void {
    this.isDisposed = true;
    this.solver.dispose();
  }

  /** Each group's most broken cut in the pool, and all the broken feasibility cuts. */
  private broken(values: Float64Array): PooledCut[] {
    const excess = (cut: Cut): number => valueAt(cut, values) - estimateOf(cut);
    const estimateOf = ({ group }: Cut): number => (group === noGroup ? 0 : values[this.columns + group]);
    const candidates = this.resting.filter(
      (cut) => excess(cut) > tolerance.keptCoefficient + tolerance.tie * Math.abs(estimateOf(cut)),
    );
    if (candidates.length === 0) return [];
    // What the LP tolerates of its own rows it would tolerate of a copy, for ever.
    const solvedRows = this.active.slice(0, this.solvedRows);
    const tolerated = solvedRows.reduce((most, cut) => Math.max(most, excess(cut)), 0);
    const worth = candidates.filter((cut) => excess(cut) > 2 * tolerated);
    return [...groupBy(worth, ({ group }) => group)].flatMap(([group, cuts]) =>
      group === noGroup ? cuts : (minBy(cuts, (cut) => -excess(cut)) ?? []),
    );
  }

  private activate(cuts: PooledCut[]): void {
    const chosen = new Set(cuts);
    const constants = Float64Array.from(cuts, ({ constant }) => constant);
    this.solver.addRows(constants, new Float64Array(cuts.length).fill(Infinity), rowsOf(cuts, this.columns));
    for (const cut of cuts) cut.used = this.solves;
    this.active = this.active.concat(cuts);
    this.resting = this.resting.filter((cut) => !chosen.has(cut));
  }

  private retire(): void {
    const isIdle = (cut: PooledCut): boolean => this.solves - cut.used > this.patience;
    const firstCut = this.model.rowLower.length;
    this.solver.deleteRows(this.active.flatMap((cut, at) => (isIdle(cut) ? firstCut + at : [])));
    const idle = [...this.resting, ...this.active.filter(isIdle)].sort((first, second) => second.used - first.used);
    this.active = this.active.filter((cut) => !isIdle(cut));
    let entries = 0;
    this.resting = idle.filter((cut, rank) => {
      entries += cut.indices.length;
      return rank < leastPooledCuts || entries <= mostPooledEntries;
    });
  }
}
