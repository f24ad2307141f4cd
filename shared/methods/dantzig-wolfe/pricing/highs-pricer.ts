import { type Model, relaxed } from '../../../model/model.ts';
import { ScaledSolver } from '../../../model/scaled-solver.ts';
import { solveModel } from '../../../model/solve.ts';
import { leanOptions } from '../../../model/solver.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { range } from '../../../support/arrays.ts';
import { now } from '../../../support/time.ts';
import type { Priced, Pricer, PricingProblem } from './pricer.ts';

/** A block is small and solved often. */
const mipOptions = {
  mip_abs_gap: tolerance.leastGap,
  mip_feasibility_tolerance: tolerance.strictFeasibility,
  mip_detect_symmetry: false,
  ...leanOptions,
};
const quickNodes = 30;
const allNodes = 2 ** 31 - 1;

/** Prices any block: by its warm LP if that comes out whole, and otherwise as a MIP. */
export class HighsPricer implements Pricer {
  private lp: ScaledSolver | undefined;
  private mip: ScaledSolver | undefined;

  constructor(private readonly model: Model) {}

  price(problem: PricingProblem, seconds: number): Priced {
    const deadline = now() + seconds;
    this.lp ??= new ScaledSolver(relaxed(this.model), { presolve: 'off' });
    const { status, values, bound } = pose(this.lp, problem).solve({ seconds });
    if (status === 'unbounded') return this.priceUnbounded(problem, deadline);
    if (!values) return { points: [], bound };
    // Far tighter than the usual tolerance, which would let a big-M row leak into a column.
    const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < tolerance.strictWhole;
    if (values.every((value, variable) => !this.model.integer[variable] || isWhole(value))) {
      return { points: [this.rounded(values)], bound };
    }

    this.mip ??= new ScaledSolver(this.model, mipOptions);
    this.mip.configure({ mip_max_nodes: problem.exact ? allNodes : quickNodes });
    const incumbents: Float64Array[] = [];
    const outcome = pose(this.mip, problem).solve({
      seconds: deadline - now(),
      gap: 0,
      onIncumbent: (point) => incumbents.unshift(point.slice()),
    });
    const points = outcome.values ? [outcome.values, ...incumbents.slice(1, problem.wanted)] : [];
    return { points: points.map((point) => this.rounded(point)), bound: Math.max(bound, outcome.bound) };
  }

  dispose(): void {
    this.lp?.dispose();
    this.mip?.dispose();
  }

  /** If the block has any solution, its hull recedes in the same directions as its LP (Meyer 1974). */
  private priceUnbounded({ costs, lower, upper }: PricingProblem, deadline: number): Priced {
    const { model } = this;
    const any = solveModel({ ...model, cost: costs.map(() => 0), lower, upper }, { seconds: deadline - now() });
    if (!any.values) return { points: [], bound: any.status === 'infeasible' ? Infinity : -Infinity };
    const cone = {
      ...relaxed(model),
      cost: costs,
      lower: lower.map((least) => (least === -Infinity ? -1 : 0)),
      upper: upper.map((most) => (most === Infinity ? 1 : 0)),
      rowLower: model.rowLower.map((least) => (least === -Infinity ? least : 0)),
      rowUpper: model.rowUpper.map((most) => (most === Infinity ? most : 0)),
    };
    const { values, objective } = solveModel(cone, { seconds: deadline - now() });
    return { points: [this.rounded(any.values)], bound: -Infinity, ray: objective < 0 ? values : undefined };
  }

  private rounded(point: Float64Array): Float64Array {
    return point.map((value, variable) => (this.model.integer[variable] ? Math.round(value) : value));
  }
}

function pose(solver: ScaledSolver, { costs, lower, upper }: PricingProblem): ScaledSolver {
  const variables = range(costs.length);
  solver.setCosts(variables, costs);
  solver.setColumnBounds(variables, lower, upper);
  return solver;
}
