import { integerColumns } from '../../model/model.ts';
import type { Outcome } from '../../model/solver.ts';
import * as tolerance from '../../model/tolerances.ts';
import { minBy } from '../../support/arrays.ts';
import { cutoffFor, isFractional } from '../tree/pruning.ts';
import type { Branched, Direction, Pseudocosts } from '../tree/pseudocosts.ts';
import type { Tree, TreeNode } from '../tree/tree.ts';
import { isIntegral } from './certificate.ts';
import type { Master } from './master.ts';
import { pointOf } from './rounds.ts';

type Restriction = [column: number, lower: number, upper: number];

export interface NodeData {
  /** A later one for the same column is tighter. */
  restrictions: Restriction[];
  branched?: Branched;
}

interface Rules {
  gap: number;
  cutsFractions: boolean;
  /** The cost that a plan must beat. */
  incumbent(): number;
}

/** A fractional node gets another round of cuts while the last one closed this share of its gap. */
const worthwhileGain = 0.1;

/** The nodes of branch-and-Benders-cut over one warm master, on the orchestrator or on a worker. Its caller gets the cuts. */
export class MasterSearch {
  private readonly integers: number[];
  private lower = new Float64Array();
  private upper = new Float64Array();
  /** The node's bound before its last round of cuts. */
  private before = -Infinity;

  constructor(
    private readonly master: Master,
    private readonly pseudocosts: Pseudocosts,
    private readonly rules: Rules,
  ) {
    this.integers = integerColumns(master.model);
  }

  get cutoff(): number {
    return cutoffFor(this.rules.incumbent(), this.rules.gap);
  }

  enter(node: TreeNode<NodeData>): void {
    this.restrict(node.data.restrictions);
    this.before = -Infinity;
  }

  /** Raises the node's bound to the master's. Returns the point to ask the subproblems about, if that is worth a round. */
  pointToCut(node: TreeNode<NodeData>, { bound, values }: Outcome): Float64Array | undefined {
    const { master, before, cutoff } = this;
    node.bound = Math.max(node.bound, bound);
    if (!values || node.bound >= cutoff) return undefined;
    const point = pointOf(master.model, values);
    const hasStalled = bound - before < worthwhileGain * (cutoff - before);
    this.before = bound;
    return isIntegral(master.model, point) || (this.rules.cutsFractions && !hasStalled) ? point : undefined;
  }

  /** Branches on the node's last solution, or closes it. */
  leave(tree: Tree<NodeData>, node: TreeNode<NodeData>, solution: Outcome): void {
    const { model } = this.master;
    if (node.data.branched) this.pseudocosts.record(node.data.branched, Math.min(node.bound, this.cutoff));
    const isOpen = solution.values && node.bound < this.cutoff && !isIntegral(model, pointOf(model, solution.values));
    if (isOpen) tree.branch(node, this.children(tree, node, solution));
    else tree.close(node);
  }

  /** Branches by pseudocosts. Both children keep the bounds that reduced costs have tightened. */
  private children(
    tree: Tree<NodeData>,
    node: TreeNode<NodeData>,
    { values = this.lower, reducedCosts, bound }: Outcome,
  ): NodeData[] {
    const { lower, upper } = this;
    const restrictions = [...node.data.restrictions];
    const room = this.rules.incumbent() - bound;
    for (const column of this.integers) {
      const reducedCost = reducedCosts?.[column] ?? 0;
      const reach = Math.floor(room / Math.abs(reducedCost) + tolerance.whole);
      if (!(Math.abs(reducedCost) > tolerance.dual && reach < upper[column] - lower[column])) continue;
      if (reducedCost > 0) restrictions.push([column, lower[column], lower[column] + reach]);
      else restrictions.push([column, upper[column] - reach, upper[column]]);
    }
    // What they cut off costs more than the best plan, and the tree's bound must answer for it.
    if (restrictions.length > node.data.restrictions.length) tree.close({ ...node }, this.rules.incumbent());

    const fractional = this.integers.filter((column) => isFractional(values[column]));
    const column = minBy(fractional, (each) => -this.pseudocosts.score(each, values[each])) ?? this.integers[0];
    const value = values[column];
    const child = (direction: Direction, least: number, most: number): NodeData => ({
      restrictions: [...restrictions, [column, least, most]],
      branched: { key: column, direction, distance: Math.max(least - value, value - most), objective: bound },
    });
    const [down, up] = [child('down', lower[column], Math.floor(value)), child('up', Math.ceil(value), upper[column])];
    return value - Math.floor(value) < 0.3 ? [down, up] : [up, down];
  }

  private restrict(restrictions: Restriction[]): void {
    const { integers, master } = this;
    this.lower = master.model.lower.map((lower) => Math.ceil(lower - tolerance.rounding));
    this.upper = master.model.upper.map((upper) => Math.floor(upper + tolerance.rounding));
    for (const [column, lower, upper] of restrictions) [this.lower[column], this.upper[column]] = [lower, upper];
    master.setBounds(
      integers,
      integers.map((column) => this.lower[column]),
      integers.map((column) => this.upper[column]),
    );
  }
}
