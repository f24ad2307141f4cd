/** A part of the search space. `data` is plain, and says all that sets the node apart from the root. */
export interface TreeNode<Data> {
  /** Proven: no solution in the node costs less. Raise it as the node is solved. */
  bound: number;
  depth: number;
  data: Data;
}

/** A tree as plain data, for checkpoints and for subtrees that travel to a worker and back. */
export interface TreeState<Data> {
  open: TreeNode<Data>[];
  /** The least bound of any closed node. Nodes are pruned within the gap, so it may lie below the incumbent. */
  closedBound: number;
}

export function rootOf<Data>(data: Data, bound = -Infinity): TreeState<Data> {
  return { open: [{ bound, depth: 0, data }], closedBound: Infinity };
}

/** A plunge goes on while its bound is within this share of the way from the best bound to the cutoff. */
const plungeShare = 0.5;

/**
 * Best-bound search with plunging. A node from `next` counts towards the bound until it is handed to `close`,
 * `branch` or `graft`, so the bound holds whenever the search is cut short.
 */
export class Tree<Data> {
  /** The most promising node is last. */
  private readonly open: TreeNode<Data>[] = [];
  private readonly inProgress = new Set<TreeNode<Data>>();
  private closedBound = Infinity;
  private plunge: TreeNode<Data> | undefined;

  constructor(state: TreeState<Data>) {
    this.adopt(state);
  }

  /** Holds for the whole tree. Infinity says that every node was infeasible. */
  get bound(): number {
    let bound = Math.min(this.closedBound, this.open.at(-1)?.bound ?? Infinity);
    for (const node of this.inProgress) bound = Math.min(bound, node.bound);
    return bound;
  }

  get openCount(): number {
    return this.open.length;
  }

  get busyCount(): number {
    return this.inProgress.size;
  }

  get isFinished(): boolean {
    return this.open.length === 0 && this.inProgress.size === 0;
  }

  /** Closes the nodes whose bound reaches `cutoff`, and hands out one of the rest. */
  next(cutoff: number): TreeNode<Data> | undefined {
    const { open, plunge } = this;
    const firstKept = open.findIndex(({ bound }) => bound < cutoff);
    for (const { bound } of open.splice(0, firstKept < 0 ? open.length : firstKept)) {
      this.closedBound = Math.min(this.closedBound, bound);
    }
    this.plunge = undefined;
    const best = open.at(-1);
    if (!best) return undefined;
    const goesOn =
      plunge && plunge.bound < cutoff && !(plunge.bound - best.bound > plungeShare * (cutoff - best.bound));
    const [node] = open.splice(goesOn ? open.lastIndexOf(plunge) : -1, 1);
    this.inProgress.add(node);
    return node;
  }

  /** Ends a node that is solved, pruned or (with Infinity) infeasible. */
  close(node: TreeNode<Data>, bound = node.bound): void {
    this.graft(node, { open: [], closedBound: Math.max(bound, node.bound) });
  }

  /** Replaces a node by children that cover it, with any `bounds` known of them. The search plunges into the first. */
  branch(node: TreeNode<Data>, children: readonly Data[], bounds: readonly number[] = []): void {
    const open = children.map((data, child) => ({
      bound: Math.max(node.bound, bounds[child] ?? -Infinity),
      depth: node.depth + 1,
      data,
    }));
    this.graft(node, { open: [...open].reverse(), closedBound: Infinity });
    this.plunge = open[0];
  }

  /** Puts an unfinished node back. */
  reopen(node: TreeNode<Data>): void {
    this.graft(node, { open: [node], closedBound: Infinity });
  }

  /** Replaces a node by what is left of a search below it. */
  graft(node: TreeNode<Data>, subtree: TreeState<Data>): void {
    this.graftAll([node], subtree);
  }

  graftAll(nodes: readonly TreeNode<Data>[], subtrees: TreeState<Data>): void {
    for (const node of nodes) this.inProgress.delete(node);
    this.adopt(subtrees);
  }

  /** Nodes in progress are saved as open. */
  state(): TreeState<Data> {
    return { open: [...this.open, ...this.inProgress], closedBound: this.closedBound };
  }

  private adopt({ open, closedBound }: TreeState<Data>): void {
    this.closedBound = Math.min(this.closedBound, closedBound);
    for (const node of open) this.open.splice(this.placeFor(node), 0, node);
  }

  /** Among equal bounds the deepest and then the latest node comes first, which makes the search depth-first. */
  private placeFor({ bound, depth }: TreeNode<Data>): number {
    let [low, high] = [0, this.open.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const other = this.open[middle];
      if (other.bound > bound || (other.bound === bound && other.depth <= depth)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
