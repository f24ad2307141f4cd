import { solveModel } from '../../model/solve.ts';
import { leanOptions } from '../../model/solver.ts';
import { nonZeros } from '../../model/sparse.ts';
import { Random } from '../../support/random.ts';
import { now } from '../../support/time.ts';
import type { Task } from '../method.ts';
import { type Remainder, type Slice, searchSlice } from '../tree/farm.ts';
import type { PseudocostState } from '../tree/pseudocosts.ts';
import type { TreeState } from '../tree/tree.ts';
import type { Node } from './depth-first.ts';
import { Goal, type Known } from './goal.ts';
import { Heuristics } from './heuristics.ts';
import { boundsOf, type NodeData } from './node.ts';
import type { Presolved } from './presolve/presolve.ts';
import { type Briefing, knownFrom } from './root.ts';
import { Search } from './search.ts';

export interface SubtreeRequest extends Slice<NodeData>, Briefing {
  /** Names the presolved model, which is sent only until the workers have it. */
  key: string;
  presolved?: Presolved;
  pseudocosts: PseudocostState;
  /** Of the tree's time, what heuristics may take. */
  heuristicShare: number;
  /** Whether HiGHS gets the first go at each node. */
  cubes: boolean;
  seed: number;
}

export interface SubtreeReport extends Remainder<NodeData> {
  /** The worker lacked the model, and did nothing. */
  needsModel?: boolean;
  pseudocosts?: PseudocostState;
  /** A better plan than it was told of. */
  found?: Pick<Briefing, 'cost' | 'values'>;
  figures: Record<string, number>;
}

export const searchSubtrees: Task<SubtreeRequest, SubtreeReport> = {
  name: 'branch-and-cut subtrees',
  run(request, context) {
    const { key, presolved, nodes, seed } = request;
    const known = knownFrom(request, context);
    const kept = context.cached<{ key?: string; worker?: Worker }>('branch-and-cut', () => ({}));
    if (kept.key !== key && presolved) Object.assign(kept, { key, worker: new Worker(presolved, known, seed) });
    if (kept.key === key && kept.worker) return kept.worker.search(request, known);
    return { open: nodes, closedBound: Infinity, reached: 0, needsModel: true, figures: {} };
  },
};

/** HiGHS gets at least this long for a cube, since each call starts from nothing. */
const cubeSeconds = 2;
/** A heuristic may outlast a short slice, and then waits longer for its next turn. */
const heuristicSeconds = 0.5;

/** What a thread keeps between slices. */
class Worker {
  private readonly goal: Goal;
  private readonly own: Search;
  private readonly heuristics: Heuristics;
  /** The seconds that heuristics have earned and not yet spent. */
  private allowance = 0;
  private cubeCount = 0;

  constructor(presolved: Presolved, known: Known, seed: number) {
    this.goal = new Goal(presolved, known);
    this.own = new Search(presolved.model, this.goal);
    this.heuristics = new Heuristics(this.own, new Random(seed));
  }

  search(request: SubtreeRequest, known: Known): SubtreeReport {
    const { goal, own } = this;
    const before = this.figures();
    const toldOf = known.values;
    goal.known = known;
    goal.listen();
    own.pseudocosts.merge(request.pseudocosts);
    const remainder = searchSlice(request, {
      cutoff: () => goal.limit,
      secondsLeft: () => known.context.secondsLeft(),
      explore: (node, deadline) => {
        goal.listen();
        if (this.allowance > 0)
          this.timed(-1, () => this.heuristics.takeTurn(node, now() + Math.max(heuristicSeconds, request.seconds)));
        return this.timed(request.heuristicShare, () => this.explore(node, deadline, request.cubes));
      },
    });
    const figures = Object.fromEntries(
      Object.entries(this.figures()).map(([name, count]) => [name, count - before[name]]),
    );
    const found =
      known.values && known.values !== toldOf ? { cost: known.cost, values: nonZeros(known.values) } : undefined;
    return {
      ...remainder,
      closedBound: Math.min(remainder.closedBound, goal.limit),
      pseudocosts: own.pseudocosts.state,
      found,
      figures,
    };
  }

  private explore(node: Node, deadline: number, cubes: boolean): TreeState<NodeData> {
    const cube = cubes && node.depth > 0 ? this.solveCube(node, cubeSeconds * (1 + node.depth / 4)) : undefined;
    if (cube?.isSolved) return { open: [], closedBound: cube.bound };
    const start = { ...node, bound: Math.max(node.bound, cube?.bound ?? -Infinity) };
    const { open, failed, leafBound } = this.own.explore(start, cubes ? -Infinity : deadline);
    let closedBound = leafBound;
    for (const each of failed) {
      const { bound, isSolved } = this.solveCube(each, Infinity);
      if (isSolved) closedBound = Math.min(closedBound, bound);
      else open.push({ ...each, bound });
    }
    return { open, closedBound };
  }

  /** Gives all below a node to HiGHS, with the limit as its cutoff. */
  private solveCube(node: Node, seconds: number): { bound: number; isSolved: boolean } {
    const { goal } = this;
    const { model } = goal.presolved;
    const { context } = goal.known;
    const limits = {
      seconds: Math.min(seconds, context.secondsLeft()),
      gap: 0.9 * context.gap,
      cutoff: goal.limit,
      onBound: () => goal.isLate,
    };
    const { status, bound, values, hasFailed } = solveModel(
      { ...model, ...boundsOf(model, node.data) },
      limits,
      leanOptions,
    );
    this.cubeCount++;
    if (hasFailed) throw new Error('HiGHS gave an error on a node of the tree');
    if (values) goal.offer(values);
    return { bound: Math.max(node.bound, bound), isSolved: status !== 'limit' };
  }

  private timed<Value>(earning: number, work: () => Value): Value {
    const started = now();
    const value = work();
    this.allowance += earning * (now() - started);
    return value;
  }

  private figures(): Record<string, number> {
    return { nodes: this.own.nodes, pivots: this.own.solver.lp.pivots, cubes: this.cubeCount };
  }
}
