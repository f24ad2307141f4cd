import type { SparseVector } from '../../model/model.ts';
import { nonZeros } from '../../model/sparse.ts';
import { now } from '../../support/time.ts';
import type { Task } from '../method.ts';
import { type PseudocostState, Pseudocosts } from '../tree/pseudocosts.ts';
import { knownFrom, type Root, type RootRequest, solveRoot } from './root.ts';
import { type SubtreeRequest, searchSubtrees } from './subtrees.ts';

/** A tree that the workers can take up. */
export interface Start extends Pick<Root, 'presolved' | 'tree' | 'ceiling'> {
  /** Tells workers one presolved model from another. */
  key: string;
  pseudocosts?: PseudocostState;
  /** Of the best plan. */
  values?: SparseVector;
}

interface StartReport {
  start?: Start;
  rootBound: number;
  figures: Record<string, number>;
}

/** Many trees end within this on the thread that the root has warmed up, and the others then have a node for each worker. */
const firstSliceSeconds = 0.5;
const firstHeuristicShare = 0.3;

/** The root, and the first slice of its tree. */
export const startTree: Task<RootRequest & Pick<SubtreeRequest, 'key' | 'cubes'>, StartReport> = {
  name: 'branch-and-cut root',
  run(request, context): StartReport {
    const known = { ...knownFrom(request, context), deadline: now() + 1 + 2 * request.seconds };
    const root = solveRoot(request, known);
    if (!root) return { rootBound: -Infinity, figures: {} };
    const { presolved, tree, ceiling, bound, cuts } = root;
    const values = known.values && nonZeros(known.values);
    const start = { key: request.key, presolved, tree, ceiling, values };
    if (tree.open.length === 0) return { start, rootBound: bound, figures: { cuts } };

    const { open, closedBound, pseudocosts, found, figures } = searchSubtrees.run(
      {
        ...request,
        ...start,
        cost: known.cost,
        nodes: tree.open,
        seconds: Math.min(firstSliceSeconds, request.seconds),
        pseudocosts: new Pseudocosts().state,
        heuristicShare: firstHeuristicShare,
      },
      context,
    );
    return {
      start: { ...start, tree: { open, closedBound }, pseudocosts, values: found?.values ?? values },
      rootBound: bound,
      figures: { cuts, ...figures },
    };
  },
};
