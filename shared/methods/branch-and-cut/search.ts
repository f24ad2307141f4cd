import type { Model } from '../../model/model.ts';
import { now } from '../../support/time.ts';
import { Pseudocosts } from '../tree/pseudocosts.ts';
import { Tree } from '../tree/tree.ts';
import { ReliabilityBranching, type Rule, thorough } from './branching.ts';
import { type Budget, DepthFirst, type Leftovers, type Node } from './depth-first.ts';
import type { Goal } from './goal.ts';
import { NodeSolver } from './node-solver.ts';

/** A dive that has to back up more often than this has lost its way. */
const mostDeadEnds = 12;

/** The searches that one thread can make of one model. */
export class Search {
  readonly pseudocosts = new Pseudocosts();
  readonly solver: NodeSolver;
  private readonly depthFirst: DepthFirst;
  private readonly branching: ReliabilityBranching;

  constructor(
    readonly model: Model,
    readonly goal: Goal,
    diligence = thorough,
  ) {
    this.branching = new ReliabilityBranching(this.pseudocosts, diligence);
    this.solver = new NodeSolver(model, goal);
    this.depthFirst = new DepthFirst(this.solver, this.pseudocosts);
  }

  get nodes(): number {
    return this.depthFirst.nodes;
  }

  /** Depth-first, for a number of nodes that grows with the root of the tree's size, and so keeps few nodes open. */
  explore(node: Node, deadline: number): Leftovers {
    const nodes = Math.ceil(10 + 3 * Math.sqrt(this.nodes));
    return this.depthFirst.explore(node, this.branching.choose, { nodes, deadline });
  }

  /** Looks for plans alone, by a rule of its own. */
  dive(node: Node, rule: Rule, deadline: number): void {
    const { cost } = this.goal;
    const diver = new DepthFirst(this.solver, new Pseudocosts());
    const isDone = (): boolean => this.goal.cost < cost || diver.deadEnds > mostDeadEnds;
    diver.explore(node, rule, { nodes: Infinity, deadline, isDone });
  }

  /** Looks for plans alone, best bound first. Returns whether it has searched all below the node. */
  exhaust(node: Node, { nodes, deadline }: Budget): boolean {
    const tree = new Tree({ open: [node], closedBound: Infinity });
    for (let next = tree.next(this.goal.limit); next; next = tree.next(this.goal.limit)) {
      if (this.nodes > nodes || now() > deadline || this.goal.isLate) return false;
      tree.graft(next, { open: this.explore(next, deadline).open, closedBound: Infinity });
    }
    return true;
  }
}
