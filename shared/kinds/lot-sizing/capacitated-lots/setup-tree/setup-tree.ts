import { z } from 'zod';
import type { Method } from '../../../../methods/method.ts';
import { cutoffFor, farmOut, rootOf, Tree, type TreeState } from '../../../../methods/tree/index.ts';
import { InputError } from '../../../../support/errors.ts';
import type { LotsProblem } from '../problem.ts';
import { undecided } from './schedules.ts';
import { exploreSetups } from './subtree.ts';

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
    await farmOut(run, tree, {
      cutoff: () => cutoffFor(incumbent(), run.gap),
      async search(take) {
        const explored = await run.call(exploreSetups, () => ({ ...take(), incumbent: incumbent() }));
        run.count('rounds');
        run.count('nodes', explored.nodes);
        return explored;
      },
      onProgress() {
        run.prove(tree.bound);
        run.checkpoint(() => tree.state());
      },
    });
  },
};
