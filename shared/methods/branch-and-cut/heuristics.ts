import * as tolerance from '../../model/tolerances.ts';
import { clamp, minBy } from '../../support/arrays.ts';
import type { Random } from '../../support/random.ts';
import { now } from '../../support/time.ts';
import { hasty, type Rule } from './branching.ts';
import { addCuts } from './cuts/rounds.ts';
import type { Node } from './depth-first.ts';
import { Goal } from './goal.ts';
import { pack, unpack } from './node.ts';
import { NodeSolver } from './node-solver.ts';
import { presolve } from './presolve/presolve.ts';
import { Search } from './search.ts';

const neighbourhoodNodes = 500;
const neighbourhoodCutRounds = 2;

/** Dives and neighbourhood searches, in turn. They only offer plans, and prove nothing. */
export class Heuristics {
  private dives = 0;
  private turns = 0;
  /** Of the integers that a neighbourhood could fix, the share that it leaves free. It follows what can be searched. */
  private freeShare = 0.1;

  constructor(
    private readonly search: Search,
    private readonly random: Random,
  ) {}

  /** Returns whether it found a better plan. */
  takeTurn(node: Node, deadline: number): boolean {
    const { goal } = this.search;
    const { cost } = goal;
    if (this.turns++ % 3 === 0 || (cost === Infinity && this.turns % 3 === 0))
      this.search.dive(node, this.nextRule(), deadline);
    else this.searchNeighbourhood(node, deadline);
    goal.listen();
    return goal.cost < cost;
  }

  /** Each rule says of a fractional column which way it should go, and how much that is against the grain. */
  private nextRule(): Rule {
    const { random } = this;
    const { pseudocosts, goal } = this.search;
    const guide = goal.guide();
    type Lean = (column: number, value: number, fraction: number) => [isUp: boolean, strain: number];
    const upwards: Lean = (_column, _value, fraction) => [true, 1 - fraction];
    const nearest: Lean = (_column, _value, fraction) => [fraction > 0.5, Math.min(fraction, 1 - fraction)];
    const cheapest: Lean = (column, _value, fraction) => {
      const down = fraction * pseudocosts.perUnit(column, 'down');
      const up = (1 - fraction) * pseudocosts.perUnit(column, 'up');
      return [up < down, Math.min(up / down, down / up)];
    };
    const guided: Lean = (column, value, fraction) =>
      guide && guide[column] < value ? [false, fraction] : [true, 1 - fraction];
    const leans = [upwards, cheapest, guided, nearest];
    const noise = this.dives < leans.length - 2 ? 0 : 0.3;
    const lean = leans[this.dives++ % leans.length];
    return ({ fractional, fractionalCount, basis: { values } }) => {
      const splits = Array.from(fractional.subarray(0, fractionalCount), (column) => {
        const value = values[column];
        const [isUpFirst, strain] = lean(column, value, value - Math.floor(value));
        return { column, value, isUpFirst, strain: strain + noise * random.next() };
      });
      return minBy(splits, ({ strain }) => strain) ?? splits[0];
    };
  }

  /**
   * Fixes integers on which the node's LP agrees with the best plan (Danna, Rothberg and Le Pape 2005), or without a plan,
   * those that it leaves whole (Berthold 2014). What remains gets a presolve, cuts and a small tree of its own.
   */
  private searchNeighbourhood(node: Node, deadline: number): void {
    const { solver, model, goal } = this.search;
    unpack(solver.basis, node.data);
    if (solver.solve() !== 'fractional') return;
    const { values } = solver.basis;
    const guide = goal.guide();
    const [lower, upper] = [model.lower.slice(), model.upper.slice()];
    const isFreed = this.nearRandomRows();
    for (const column of solver.integers) {
      const whole = clamp(Math.round((guide ?? values)[column]), lower[column], upper[column]);
      const isAgreed = Math.abs(values[column] - whole) < tolerance.whole;
      const isFixed =
        this.freeShare > 0
          ? isAgreed && !isFreed[column]
          : isAgreed || (guide && !this.random.chance(1 + this.freeShare));
      if (isFixed) lower[column] = upper[column] = whole;
    }
    const isExhausted = this.searchWithin(lower, upper, deadline);
    this.freeShare = clamp(this.freeShare + (isExhausted ? 0.07 : -0.1), -0.8, 0.9);
  }

  /** Marks `freeShare` of the columns, row by row, since columns that share no row can seldom trade places. */
  private nearRandomRows(): Uint8Array {
    const { rows, cost, rowLower } = this.search.model;
    const isMarked = new Uint8Array(cost.length);
    for (let left = this.freeShare * cost.length, tries = 0; left > 0 && tries < 3 * rowLower.length; tries++) {
      const row = this.random.below(rowLower.length);
      for (let entry = rows.starts[row]; entry < rows.starts[row + 1] && left > 0; entry++) {
        left -= 1 - isMarked[rows.indices[entry]];
        isMarked[rows.indices[entry]] = 1;
      }
    }
    return isMarked;
  }

  private searchWithin(lower: Float64Array, upper: Float64Array, deadline: number): boolean {
    const { model, goal } = this.search;
    const inner = presolve({ ...goal.presolved, model: { ...model, lower, upper } });
    if (!inner) return true;
    const plain = new NodeSolver(inner.model, new Goal(inner, goal.known));
    unpack(plain.basis, {});
    if (plain.solve() !== 'fractional') return true;
    const { solver, verdict } = addCuts(plain, neighbourhoodCutRounds, (3 * now() + deadline) / 4);
    if (verdict !== 'fractional') return true;
    const root = { bound: solver.bound, depth: 0, data: pack(solver.basis) };
    return new Search(solver.model, solver.goal, hasty).exhaust(root, { nodes: neighbourhoodNodes, deadline });
  }
}
