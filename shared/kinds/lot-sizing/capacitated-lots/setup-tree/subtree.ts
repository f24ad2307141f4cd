import type { Context, Task } from '../../../../methods/method.ts';
import {
  cutoffFor,
  isFractional,
  Pseudocosts,
  productScore,
  type Remainder,
  type Slice,
  searchSlice,
  type TreeNode,
  type TreeState,
} from '../../../../methods/tree/index.ts';
import { now } from '../../../../support/time.ts';
import type { LotsProblem } from '../problem.ts';
import { costCeiling, planOf, type Shop } from '../shop.ts';
import { ScheduleLp, type Snapshot } from './schedule-lp.ts';
import { closed, open } from './schedules.ts';

/** A node is a decision for each setup. */
type SetupNode = TreeNode<Int8Array>;

export const exploreSetups: Task<
  Slice<Int8Array> & { incumbent: number },
  Remainder<Int8Array> & { nodes: number },
  LotsProblem
> = {
  name: 'setup-subtrees',
  run(slice, context) {
    const search = context.cached('setup-subtrees', () => new DepthFirst(context.problem.shop));
    search.incumbent = slice.incumbent;
    search.nodes = 0;
    const remainder = searchSlice(slice, {
      cutoff: () => cutoffFor(search.incumbent, context.gap),
      secondsLeft: () => context.secondsLeft(),
      explore: (node, deadline) => search.explore(node, deadline, context),
    });
    return { ...remainder, nodes: search.nodes };
  },
};

/** A node whose LP is solved. */
interface Solved {
  bound: number;
  /** Absent if the node needs no more search. */
  snapshot?: Snapshot;
}

/** A setup is tried out this often before its pseudocosts are trusted. */
const reliability = 8;
/** The choice ends once this many candidates in a row have not been better. */
const lookahead = 8;
const pivotsBetweenClockReads = 200;

class DepthFirst {
  incumbent = Infinity;
  nodes = 0;
  private cutoff = Infinity;
  private readonly lp: ScheduleLp;
  private readonly pseudocosts = new Pseudocosts();
  private readonly setups: Float64Array;
  private readonly spare: Snapshot[] = [];
  /** A node whose bound reaches it has no plan. */
  private readonly ceiling: number;

  constructor(private readonly shop: Shop) {
    const periods = shop.hours.length;
    this.lp = new ScheduleLp(shop);
    this.setups = new Float64Array(periods * shop.products.length);
    this.ceiling = costCeiling(shop);
  }

  explore(root: SetupNode, deadline: number, context: Context): TreeState<Int8Array> {
    const { lp } = this;
    this.setCutoff(context.gap);
    if (!lp.restart(root.data)) return { open: [], closedBound: Infinity };
    const first = this.solve(root.bound, context);
    const stack = [{ ...first, depth: root.depth }];
    let closedBound = Infinity;
    // The root is always branched on, so that every slice gets somewhere.
    for (let isRoot = true; isRoot || now() < deadline; isRoot = false) {
      const node = stack.pop();
      if (!node) break;
      const { bound, snapshot, depth } = node;
      // What reduced-cost fixing leaves out is proven only up to the cutoff.
      if (snapshot && this.cutoff < this.ceiling) closedBound = Math.min(closedBound, this.cutoff);
      const children = snapshot && bound < this.cutoff ? this.branch(bound, snapshot, context) : [];
      if (children.length === 0) closedBound = Math.min(closedBound, bound);
      for (const child of children) stack.push({ ...child, depth: depth + 1 });
      this.release([node]);
    }

    const left: SetupNode[] = [];
    for (const { bound, snapshot, depth } of stack) {
      if (snapshot) left.push({ bound, depth, data: snapshot.decisions.slice() });
      else closedBound = Math.min(closedBound, bound);
    }
    this.release(stack);
    return { open: left, closedBound };
  }

  /** The children by reliability branching (Achterberg, Koch and Martin 2005), the better one last. None for a plan. */
  private branch(bound: number, solved: Snapshot, context: Context): Solved[] {
    const { lp, pseudocosts, setups } = this;
    this.nodes++;
    lp.restore(solved);
    lp.decideForced(this.cutoff);
    const snapshot = lp.save(solved);
    lp.mix('setups', setups);
    const candidates: { setup: number; score: number; children?: Solved[] }[] = [];
    for (let setup = 0; setup < setups.length; setup++) {
      if (isFractional(setups[setup]) && snapshot.decisions[setup] < 0)
        candidates.push({ setup, score: pseudocosts.score(setup, setups[setup]) });
    }
    if (candidates.length === 0) {
      this.offerPlan(context);
      return [];
    }

    const split = (setup: number): Solved[] =>
      [closed, open].map((decision) => {
        lp.restore(snapshot);
        lp.decide(setup, decision);
        const child = this.solve(bound, context);
        const branched = { key: setup, distance: Math.abs(decision - setups[setup]), objective: bound };
        pseudocosts.record({ ...branched, direction: decision === open ? 'up' : 'down' }, child.bound);
        return child;
      });
    candidates.sort((first, second) => second.score - first.score);
    let best = 0;
    for (let at = 0; at < candidates.length && at <= best + lookahead; at++) {
      const candidate = candidates[at];
      if (pseudocosts.observations(candidate.setup) < reliability) {
        const [down, up] = split(candidate.setup);
        candidate.children = [down, up];
        candidate.score = down.snapshot && up.snapshot ? productScore(down.bound - bound, up.bound - bound) : Infinity;
      }
      if (candidate.score > candidates[best].score) best = at;
      if (candidate.score === Infinity) break;
    }
    const [{ setup, children = split(setup) }] = candidates.splice(best, 1);
    for (const other of candidates) if (other.children) this.release(other.children);
    return children.sort((first, second) => second.bound - first.bound);
  }

  /** An LP that is cut short, or stalls, still gives a bound, and its setups still serve to branch on. */
  private solve(parentBound: number, context: Context): Solved {
    const { lp, cutoff } = this;
    let status = lp.solve(cutoff, pivotsBetweenClockReads);
    for (let rounds = 0; status === 'unfinished' && rounds < 100 && context.secondsLeft() > 0; rounds++) {
      status = lp.solve(cutoff, pivotsBetweenClockReads);
    }
    const bound = Math.max(parentBound, lp.bound());
    if (bound >= this.ceiling) return { bound: Infinity };
    return bound >= cutoff ? { bound } : { bound, snapshot: lp.save(this.spare.pop()) };
  }

  private offerPlan(context: Context): void {
    const { lp, shop, setups } = this;
    const made = lp
      .mix('made', new Float64Array(setups.length))
      .map((units, setup) => units * Math.round(setups[setup]));
    const cost = context.offer(planOf(shop, (product, period) => made[product * shop.hours.length + period]));
    this.incumbent = Math.min(this.incumbent, cost);
    this.setCutoff(context.gap);
  }

  private setCutoff(gap: number): void {
    this.cutoff = Math.min(this.ceiling, cutoffFor(this.incumbent, gap));
  }

  private release(nodes: Solved[]): void {
    for (const { snapshot } of nodes) if (snapshot) this.spare.push(snapshot);
  }
}
