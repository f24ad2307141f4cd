import { z } from 'zod';
import { inLanes, type Method } from '../../../../methods/method.ts';
import { cutoffFor, rootOf, Tree, type TreeState } from '../../../../methods/tree/index.ts';
import { clamp } from '../../../../support/arrays.ts';
import { InputError } from '../../../../support/errors.ts';
import { pause } from '../../../../support/time.ts';
import type { LotsProblem } from '../problem.ts';
import { undecided } from './schedules.ts';
import { exploreSetups, type SetupNode } from './subtree.ts';

/** Its LP has a row for each product and each period, and every node on the way down keeps a dense inverse. */
const mostRows = 300;

export function fitsSetupTree({ shop, isSingleLevel }: LotsProblem): boolean {
  return isSingleLevel && shop.products.length + shop.hours.length <= mostRows;
}

export const setupTree: Method<object, TreeState<Int8Array>, LotsProblem> = {
  name: 'setup-tree',
  summary: 'branches on setups under the bound by product, with a dual simplex that prices as it pivots',
  exact: true,
  settings: z.object({}),
  tasks: [exploreSetups],
  async solve(run) {
    const { products, hours } = run.problem.shop;
    if (!run.problem.isSingleLevel)
      throw new InputError('setup-tree takes no components, families, resources or backlog; try auto');
    if (!fitsSetupTree(run.problem)) {
      throw new InputError(`setup-tree takes ${mostRows} products and periods together at most; try dantzig-wolfe`);
    }
    const tree = new Tree(run.resumed ?? rootOf(new Int8Array(products.length * hours.length).fill(undecided)));
    const incumbent = (): number => run.best?.cost ?? Infinity;
    const longestSlice = Math.max(0.25, 10 * run.roundTrip);
    // Short slices at first give every worker nodes to start on.
    let seconds = longestSlice / 16;
    let batch = 1;

    await inLanes(run.workers, async () => {
      while (run.active() && !tree.isFinished) {
        if (tree.openCount === 0) {
          await pause(0.005);
          continue;
        }
        const nodes: SetupNode[] = [];
        const explored = await run.call(exploreSetups, () => {
          const wanted = clamp(Math.floor(tree.openCount / run.workers), 1, batch);
          for (let taken = 0; taken < wanted; taken++) {
            const node = tree.next(cutoffFor(incumbent(), run.gap));
            if (node) nodes.push(node);
          }
          return { nodes, incumbent: incumbent(), seconds };
        });
        nodes.forEach((node, at) => {
          tree.graft(node, explored.subtrees[at] ?? { open: [node], closedBound: Infinity });
        });
        batch = 2 * explored.subtrees.length + 2;
        seconds = Math.min(longestSlice, 1.5 * seconds);
        run.prove(tree.bound);
        run.count('rounds');
        run.count('nodes', explored.nodes);
        run.checkpoint(() => tree.state());
      }
    });
  },
};
