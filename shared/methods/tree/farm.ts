import { setMaxListeners } from 'node:events';
import { clamp } from '../../support/arrays.ts';
import { now, pause } from '../../support/time.ts';
import { inLoops, type Run } from '../method.ts';
import { Tree, type TreeNode, type TreeState } from './tree.ts';

/** Some open nodes, for one worker to search for a while. */
export interface Slice<Data> {
  nodes: TreeNode<Data>[];
  seconds: number;
}

/** What is left of a slice's nodes. */
export interface Remainder<Data> extends TreeState<Data> {
  /** How many of those nodes were started on. */
  reached: number;
}

export interface Farm<Data> {
  /** Nodes whose bound reaches it are closed. */
  cutoff(): number;
  /** Has a slice searched. Call `take` once, when a worker is free, so that it gets the best nodes of that moment. */
  search(take: () => Slice<Data>): Promise<Remainder<Data>>;
  /** Other work for a free loop, such as a heuristic. It goes before the nodes. */
  sideWork?(): Promise<void> | undefined;
  /** After each slice or side work: the place to publish the tree's bound and to checkpoint. */
  onProgress(): void;
  /** Ends the search before the tree is finished. */
  isOver?(): boolean;
  loops?: number;
  /** In one slice. */
  mostNodes?: number;
  /** How long a slice grows to be where trips are quick. */
  longestSlice?: number;
}

const [shortestSlice, usualSlice] = [0.015, 0.25];
/** In case a loop has missed that the run is over. */
const longestWait = 0.25;

/**
 * Searches a tree on all workers, without rounds. A free worker takes its share of the best open nodes and brings back
 * what is left of them, which splits large subtrees and rebalances the rest.
 */
export async function farmOut<Data>(run: Run, tree: Tree<Data>, farm: Farm<Data>): Promise<void> {
  const { loops = run.workers, longestSlice = usualSlice, mostNodes = Infinity } = farm;
  let grown = shortestSlice;
  let batch = 1;
  /** Loops that wait for a worker, and will each want a node. */
  let asking = 0;
  let progress = newSignal();

  function take(): Slice<Data> {
    const wanted = clamp(Math.floor(tree.openCount / loops), 1, batch);
    const nodes: TreeNode<Data>[] = [];
    while (nodes.length < wanted) {
      const node = tree.next(farm.cutoff());
      if (!node) break;
      nodes.push(node);
    }
    // While workers wait for nodes, a subtree comes back as soon as its trip is worth it.
    const isStarving = tree.openCount < Math.max(asking, (loops - tree.busyCount) / 2);
    const seconds = isStarving
      ? Math.max(run.roundTrip, Math.min(grown, usualSlice) / 4)
      : Math.max(8 * run.roundTrip, grown);
    return { nodes, seconds };
  }

  async function sendSlice(): Promise<void> {
    let nodes: TreeNode<Data>[] = [];
    asking++;
    const remainder = await farm.search(() => {
      asking--;
      const slice = take();
      nodes = slice.nodes;
      return slice;
    });
    tree.graftAll(nodes, remainder);
    batch = Math.min(mostNodes, 2 * remainder.reached + 2);
    grown = Math.min(longestSlice, grown * 1.5 ** (1 / Math.sqrt(loops)));
  }

  await inLoops(loops, async () => {
    while (run.active() && !tree.isFinished && !farm.isOver?.()) {
      const work = farm.sideWork?.() ?? (tree.openCount > asking ? sendSlice() : undefined);
      await (work ?? pause(longestWait, progress.signal));
      if (!work) continue;
      farm.onProgress();
      progress.abort();
      progress = newSignal();
    }
  });
}

function newSignal(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}

/**
 * A worker's side of `farmOut`: takes the best node of the slice and of what has grown from it, until the time is up.
 * `explore` searches below a node for as long as it likes, and returns what is left.
 */
export function searchSlice<Data>(
  { nodes, seconds }: Slice<Data>,
  worker: {
    cutoff(): number;
    secondsLeft(): number;
    explore(node: TreeNode<Data>, deadline: number): TreeState<Data>;
  },
): Remainder<Data> {
  const deadline = now() + Math.min(seconds, worker.secondsLeft());
  const tree = new Tree({ open: nodes, closedBound: Infinity });
  do {
    const node = tree.next(worker.cutoff());
    if (!node) break;
    tree.graft(node, worker.explore(node, deadline));
  } while (now() < deadline && worker.secondsLeft() > 0);
  const left = tree.state();
  const untouched = new Set(left.open);
  return { ...left, reached: nodes.filter((node) => !untouched.has(node)).length };
}
