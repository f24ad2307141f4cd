import * as tolerance from '../../model/tolerances.ts';
import { minBy } from '../../support/arrays.ts';
import { now } from '../../support/time.ts';
import { type Context, Interrupted } from '../method.ts';
import { cutoffFor } from '../tree/pruning.ts';
import { type Pseudocosts, productScore } from '../tree/pseudocosts.ts';
import { Tree, type TreeNode, type TreeState } from '../tree/tree.ts';
import { type Candidate, candidatesOf, childrenOf } from './branching.ts';
import type { ColumnGeneration, Goal, Relaxation, Steps } from './column-generation.ts';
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
    return cutoffFor(Math.min(this.incumbent, this.context.best?.cost ?? Infinity), this.context.gap);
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
  const relaxation = yield* relax(search, node.data, (bound) => {
    node.bound = Math.max(node.bound, bound);
  });
  search.generation.figures.nodes++;
  // A stalled node is closed at the bound that it has, which leaves the gap open and claims nothing.
  if (relaxation.status !== 'solved') return tree.close(node);

  const candidates = search.inspect(relaxation.solution);
  if (candidates.length > 0) {
    const { children, bounds } = yield* chooseBranching(search, node.data, candidates, relaxation.bound);
    return tree.branch(node, children, bounds);
  }
  // A plan that the bound meets within the LP's tolerance is the node's optimum.
  const { objective } = relaxation.solution;
  tree.close(
    node,
    objective - node.bound <= tolerance.improvement * Math.max(1, Math.abs(objective)) ? objective : node.bound,
  );
}

function* relax(search: Search, restrictions: Restrictions, onBound: Goal['onBound']): Steps<Relaxation> {
  const { context, generation, pseudocosts, cutoff } = search;
  const domain = new Domain(generation.reformulation, restrictions);
  const relaxation = yield* generation.solve(context, domain, { cutoff, onBound, precision: 'gap' });
  onBound?.(generation.reformulation.roundBound(relaxation.bound));
  if (restrictions.branched) pseudocosts.record(restrictions.branched, Math.min(relaxation.bound, cutoff));
  return relaxation;
}

const mostProbes = 4;

interface Branching {
  children: Restrictions[];
  bounds: number[];
  score: number;
}

/** Reliability branching: a promising candidate that the pseudocosts know nothing of has its children solved. */
function* chooseBranching(
  search: Search,
  parent: Restrictions,
  candidates: Candidate[],
  bound: number,
): Steps<Branching> {
  const { generation, pseudocosts } = search;
  const { duals } = generation;
  const options: Branching[] = [];
  for (const candidate of candidates.slice(0, mostProbes)) {
    const option = {
      children: childrenOf(parent, candidate, bound),
      bounds: [-Infinity, -Infinity],
      score: pseudocosts.score(candidate.key, candidate.value),
    };
    options.push(option);
    if (candidates.length === 1 || bound === -Infinity || pseudocosts.observations(candidate.key) > 0) continue;
    const gains: number[] = [];
    for (const [index, child] of option.children.entries()) {
      const probe = yield* relax(search, child, (childBound) => {
        option.bounds[index] = Math.max(option.bounds[index], childBound);
      });
      if (probe.status === 'solved') search.inspect(probe.solution);
      generation.duals = duals;
      // A branching that loses a child at once costs the tree nothing.
      if (option.bounds[index] >= search.cutoff) return option;
      gains.push(probe.bound - bound);
    }
    option.score = productScore(gains[0], gains[1]);
  }
  return minBy(options, ({ score }) => -score) ?? options[0];
}
