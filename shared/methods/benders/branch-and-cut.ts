import { integerColumns } from '../../model/model.ts';
import type { Outcome } from '../../model/solver.ts';
import * as tolerance from '../../model/tolerances.ts';
import { minBy } from '../../support/arrays.ts';
import { cutoffFor, isFractional } from '../tree/pruning.ts';
import { type Branched, type Direction, type PseudocostState, Pseudocosts } from '../tree/pseudocosts.ts';
import { rootOf, Tree, type TreeNode, type TreeState } from '../tree/tree.ts';
import { isIntegral } from './certificate.ts';
import type { Engine } from './engine.ts';
import { pointOf } from './rounds.ts';

type Restriction = [column: number, lower: number, upper: number];

interface NodeData {
  /** A later one for the same column is tighter. */
  restrictions: Restriction[];
  branched?: Branched;
}

export interface SearchState {
  tree: TreeState<NodeData>;
  pseudocosts: PseudocostState;
}

/** A fractional node gets another round of cuts while the last one closed this share of its gap. */
const worthwhileGain = 0.1;

/** Branch-and-Benders-cut: one tree over the warm master. Cuts hold everywhere, so all nodes share the pool. */
export class BranchAndCut {
  private readonly tree: Tree<NodeData>;
  private readonly pseudocosts: Pseudocosts;
  private readonly integers: number[];
  private lower = new Float64Array();
  private upper = new Float64Array();

  constructor(private readonly engine: Engine) {
    const saved = engine.run.resumed?.search;
    this.tree = new Tree(saved?.tree ?? rootOf({ restrictions: [] }));
    this.pseudocosts = new Pseudocosts(saved?.pseudocosts);
    this.integers = integerColumns(engine.master.model);
  }

  async search(): Promise<void> {
    const { engine, tree } = this;
    const { run } = engine;
    for (let node = tree.next(this.cutoff); node; node = tree.next(this.cutoff)) {
      this.restrict(node.data.restrictions);
      const fractional = await this.solveNode(node);
      if (!run.active() || engine.hasRay) return;
      if (fractional) tree.branch(node, this.children(node, fractional));
      else tree.close(node);
      run.count('nodes');
      run.prove(tree.bound);
      engine.checkpoint(() => ({ tree: tree.state(), pseudocosts: this.pseudocosts.state }));
    }
    run.prove(tree.bound);
  }

  private get cutoff(): number {
    return cutoffFor(this.engine.cutoff, this.engine.run.gap);
  }

  /** Raises the node's bound by rounds of cuts. Returns the solution to branch on, unless the node is done with. */
  private async solveNode(node: TreeNode<NodeData>): Promise<Outcome | undefined> {
    const { engine } = this;
    const { master } = engine;
    for (let before = -Infinity; ; ) {
      const solution = await engine.solveMaster();
      node.bound = Math.max(node.bound, solution.bound);
      const point = solution.values && node.bound < this.cutoff ? pointOf(master.model, solution.values) : undefined;
      const isWhole = point && isIntegral(master.model, point);
      const hasStalled = solution.bound - before < worthwhileGain * (this.cutoff - before);
      const cutsFractions = engine.settings.rootCuts === undefined && !hasStalled;
      if (point && (isWhole || cutsFractions)) {
        before = solution.bound;
        engine.separate(point);
        const { cost } = await engine.startRound(point).finished;
        if (isWhole && engine.solvesIntegers && !master.cutsOff(solution)) await engine.solveIntegers(point, cost);
        if (master.cutsOff(solution) && !engine.hasRay) continue;
      }
      if (node.data.branched) this.pseudocosts.record(node.data.branched, Math.min(node.bound, this.cutoff));
      return point && !isWhole ? solution : undefined;
    }
  }

  /** Branches by pseudocosts. Both children keep the bounds that reduced costs have tightened. */
  private children(node: TreeNode<NodeData>, { values = this.lower, reducedCosts, bound }: Outcome): NodeData[] {
    const { lower, upper } = this;
    const restrictions = [...node.data.restrictions];
    const room = this.engine.cutoff - bound;
    for (const column of this.integers) {
      const reducedCost = reducedCosts?.[column] ?? 0;
      const reach = Math.floor(room / Math.abs(reducedCost) + tolerance.whole);
      if (!(Math.abs(reducedCost) > tolerance.dual && reach < upper[column] - lower[column])) continue;
      if (reducedCost > 0) restrictions.push([column, lower[column], lower[column] + reach]);
      else restrictions.push([column, upper[column] - reach, upper[column]]);
    }
    // What they cut off costs more than the best plan, and the tree's bound must answer for it.
    if (restrictions.length > node.data.restrictions.length) this.tree.close({ ...node }, this.engine.cutoff);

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
    const { integers } = this;
    const { master } = this.engine;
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
