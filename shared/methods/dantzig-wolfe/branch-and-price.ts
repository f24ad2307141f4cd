import { now } from '../../support/time.ts';
import { type Context, Interrupted } from '../method.ts';
import { cutoffFor } from '../tree/pruning.ts';
import type { Pseudocosts } from '../tree/pseudocosts.ts';
import { Tree, type TreeNode, type TreeState } from '../tree/tree.ts';
import { type Candidate, candidatesOf, childrenOf } from './branching.ts';
import type { ColumnGeneration, Steps } from './column-generation.ts';
import { Domain, type Restrictions } from './domain.ts';
import type { Mix } from './master.ts';
import { offerMix } from './solution.ts';

/** What a stretch of tree search or diving works with. */
export class Search {
  constructor(
    readonly context: Context,
    readonly generation: ColumnGeneration,
    readonly pseudocosts: Pseudocosts,
    /** The cost of the best plan that is known here. */
    public incumbent: number,
  ) {}

  get cutoff(): number {
    return cutoffFor(this.incumbent, this.context.gap);
  }

  /** What could be branched on. If there is nothing, the mix is a plan and is offered. */
  inspect(mix: Mix): Candidate[] {
    const { reformulation, duals } = this.generation;
    const candidates = candidatesOf(reformulation, mix, this.pseudocosts, duals);
    if (candidates.length === 0) this.incumbent = Math.min(this.incumbent, offerMix(this.context, reformulation, mix));
    return candidates;
  }
}

/** Searches below a node until the time `until`, and returns what is left. It finishes the node that it is on. */
export function* searchSubtree(
  search: Search,
  root: TreeNode<Restrictions>,
  until: number,
): Steps<TreeState<Restrictions>> {
  const tree = new Tree({ open: [{ ...root }], closedBound: Infinity });
  try {
    for (let node = tree.next(search.cutoff); node; node = now() < until ? tree.next(search.cutoff) : undefined) {
      yield* solveNode(search, tree, node);
    }
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  return tree.state();
}

function* solveNode(search: Search, tree: Tree<Restrictions>, node: TreeNode<Restrictions>): Steps<void> {
  const { context, generation, pseudocosts, cutoff } = search;
  const onBound = (bound: number): void => {
    node.bound = Math.max(node.bound, bound);
  };
  const relaxation = yield* generation.solve(context, new Domain(generation.reformulation, node.data), {
    cutoff,
    onBound,
  });
  generation.figures.nodes++;
  onBound(generation.reformulation.roundBound(relaxation.bound));
  if (node.data.branched) pseudocosts.record(node.data.branched, Math.min(relaxation.bound, cutoff));
  // A stalled node is closed at the bound that it has, which leaves the gap open and claims nothing.
  if (relaxation.status !== 'solved') return tree.close(node);

  const [candidate] = search.inspect(relaxation.solution);
  if (candidate) return tree.branch(node, childrenOf(node.data, candidate, relaxation.bound));
  // A plan that the bound meets within the LP's tolerance is the node's optimum.
  const { objective } = relaxation.solution;
  tree.close(node, objective - node.bound <= 1e-7 * Math.max(1, Math.abs(objective)) ? objective : node.bound);
}
