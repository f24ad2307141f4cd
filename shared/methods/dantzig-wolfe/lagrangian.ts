import { dot } from '../../model/sparse.ts';
import * as tolerance from '../../model/tolerances.ts';
import { type Domain, isCounted } from './domain.ts';
import type { Column } from './pool.ts';
import type { PricingProblem } from './pricing/pricer.ts';
import type { Reformulation } from './reformulation.ts';

/**
 * A node's master with its linking rows and rules priced into the objective. At any duals its optimum is a bound:
 * `constant` plus, for each block, its count times the least cost of its pricing problem.
 */
export class Lagrangian {
  readonly duals: Float64Array;
  readonly constant: number;

  /** A `costWeight` of 0 is for phase one, where a positive bound proves that the node is infeasible. */
  constructor(
    private readonly reformulation: Reformulation,
    private readonly domain: Domain,
    duals: Float64Array,
    private readonly costWeight: number,
  ) {
    const { rowLower, rowUpper, rules, lower, upper } = domain;
    this.duals = duals.slice();
    let constant = costWeight * domain.offset;
    for (let row = 0; row < duals.length; row++) {
      // A positive dual prices a row's lower side. One that points at a side that is not there is dropped.
      const rule = row < rowLower.length ? undefined : rules[row - rowLower.length];
      const ruleSide = rule?.atLeast === duals[row] > 0 ? rule.count : Infinity;
      const side = rule ? ruleSide : duals[row] > 0 ? rowLower[row] : rowUpper[row];
      if (Number.isFinite(side)) constant += duals[row] * side;
      else this.duals[row] = 0;
    }
    for (const column of reformulation.masterVariables) {
      const cost = this.variableCost(column);
      const best = cost > 0 ? lower[column] : upper[column];
      if (Number.isFinite(best) || Math.abs(cost) > tolerance.dual) constant += cost * best;
    }
    this.constant = constant;
  }

  /** From a lower bound on each block's pricing problem. */
  bound(blockValues: readonly number[]): number {
    let bound = this.constant;
    for (const [block, { count }] of this.domain.blocks.entries()) {
      if (count > 0 && blockValues[block] === Infinity) return Infinity;
      if (count > 0) bound += count * blockValues[block];
    }
    return bound;
  }

  /** A column's cost in its pricing problem. Less its block's convexity dual, this is its reduced cost. */
  columnCost(column: Column): number {
    const { rules, rowLower } = this.domain;
    let cost = this.costWeight * column.cost - dot(column.entries, this.duals);
    for (let index = 0; index < rules.length; index++) {
      const dual = this.duals[rowLower.length + index];
      if (dual !== 0 && isCounted(rules[index], column)) cost -= dual;
    }
    return cost;
  }

  pricingProblem(block: number, exact: boolean): PricingProblem {
    const { columns } = this.reformulation.blocks[block];
    const { rules, rowLower } = this.domain;
    const { lower, upper, forbidden, count } = this.domain.blocks[block];
    const costs = new Float64Array(columns.length);
    for (let variable = 0; variable < costs.length; variable++) costs[variable] = this.variableCost(columns[variable]);
    const charges = forbidden.map((box) => ({ box, cost: Infinity }));
    rules.forEach((rule, index) => {
      const cost = -this.duals[rowLower.length + index];
      if (rule.block === block && cost !== 0) charges.push({ box: rule.box, cost });
    });
    return { costs, lower, upper, charges, exact, wanted: Math.min(20, 1 + count) };
  }

  private variableCost(column: number): number {
    const { starts, indices, values } = this.reformulation.entries;
    let cost = this.costWeight * this.reformulation.linking.cost[column];
    for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
      cost -= values[entry] * this.duals[indices[entry]];
    }
    return cost;
  }
}
