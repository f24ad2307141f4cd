import type { Snapshot } from '../../lp/node-simplex/basis.ts';
import { now } from '../../support/time.ts';
import type { Branched, Pseudocosts } from '../tree/pseudocosts.ts';
import type { TreeNode } from '../tree/tree.ts';
import type { Rule, Split } from './branching.ts';
import { type NodeData, pack, unpack } from './node.ts';
import type { NodeSolver } from './node-solver.ts';

export type Node = TreeNode<NodeData>;

/** What a search has left over. All else is pruned up to the goal's limit. Bounds are in the presolved model's costs. */
export interface Leftovers {
  open: Node[];
  /** Their LPs were beyond our simplex. */
  failed: Node[];
  leafBound: number;
}

export interface Budget {
  nodes: number;
  deadline: number;
  isDone?(): boolean;
}

/** A child that waits for its turn, with its parent's LP. */
interface Waiting {
  snapshot: Snapshot;
  split: Split;
  bound: number;
  depth: number;
}

const mostStackBytes = 2 ** 26;
const nodesBetweenClockReads = 8;

/** Searches below a node. Backtracking restores the parent's LP, so every child is a few pivots from its optimum. */
export class DepthFirst {
  nodes = 0;
  deadEnds = 0;

  constructor(
    readonly solver: NodeSolver,
    private readonly pseudocosts: Pseudocosts,
  ) {}

  /** The first node is always branched on, so that every search gets somewhere. */
  explore(start: Node, rule: Rule, budget: Budget): Leftovers {
    const { solver } = this;
    const { basis, goal } = solver;
    const left: Leftovers = { open: [], failed: [], leafBound: Infinity };
    const stack: Waiting[] = [];
    let { bound, depth } = start;
    let { branched } = start.data;
    let isAlive = true;
    unpack(basis, start.data);
    for (let count = 0; ; count++) {
      while (!isAlive) {
        const waiting = stack.pop();
        if (!waiting) return left;
        this.deadEnds++;
        ({ bound, depth } = waiting);
        branched = branchedBy(waiting, !waiting.split.isUpFirst);
        isAlive = this.takeUp(waiting);
      }
      const isDue =
        count >= budget.nodes ||
        budget.isDone?.() ||
        (count % nodesBetweenClockReads === 1 && (now() > budget.deadline || goal.isLate));
      const verdict = isDue ? 'late' : solver.solve();
      if (verdict === 'late') break;
      this.nodes++;
      if (branched) this.pseudocosts.record(branched, solver.bound < Infinity ? solver.bound : goal.limit);
      bound = Math.max(bound, solver.bound);
      if (verdict === 'leaf') left.leafBound = Math.min(left.leafBound, bound);
      if (verdict === 'failed') left.failed.push({ bound, depth, data: pack(basis) });
      isAlive = verdict === 'fractional' && solver.fixByReducedCosts();
      branched = undefined;
      if (!isAlive || !this.keepsFractions()) continue;

      solver.lp.tidy();
      const split = rule(solver);
      if (!split.isForced) {
        const waiting = { snapshot: solver.save(), split, bound, depth: ++depth };
        if (stack.length * basis.snapshotBytes < mostStackBytes) stack.push(waiting);
        else this.putAside(waiting, left);
        branched = branchedBy(waiting, split.isUpFirst);
      }
      isAlive = solver.branch(split.column, split.value, split.isUpFirst);
    }
    left.open.push({ bound, depth, data: pack(basis, branched) });
    for (const waiting of stack.reverse()) this.putAside(waiting, left);
    return left;
  }

  /** False if fixing has cut the LP's solution off, so that the node must be solved again. */
  private keepsFractions(): boolean {
    const { fractional, fractionalCount, basis } = this.solver;
    for (let at = 0; at < fractionalCount; at++) {
      const column = fractional[at];
      if (basis.values[column] < basis.lower[column] || basis.values[column] > basis.upper[column]) return false;
    }
    return basis.isSettled;
  }

  private takeUp({ snapshot, split, bound }: Waiting): boolean {
    const { solver } = this;
    solver.basis.restore(snapshot);
    solver.release(snapshot);
    return bound < solver.goal.limit && solver.branch(split.column, split.value, !split.isUpFirst);
  }

  /** Leaves the solver at the waiting child's parent. */
  private putAside(waiting: Waiting, left: Leftovers): void {
    const { basis } = this.solver;
    const { split, bound, depth } = waiting;
    if (this.takeUp(waiting))
      left.open.push({ bound, depth, data: pack(basis, branchedBy(waiting, !split.isUpFirst)) });
    basis.restore(waiting.snapshot);
  }
}

function branchedBy({ split: { column, value }, snapshot: { objective } }: Waiting, isUp: boolean): Branched {
  const distance = isUp ? Math.ceil(value) - value : value - Math.floor(value);
  return { key: column, direction: isUp ? 'up' : 'down', distance, objective };
}
