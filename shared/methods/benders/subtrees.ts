import { now } from '../../support/time.ts';
import type { Task } from '../method.ts';
import { type Remainder, type Slice, searchSlice } from '../tree/farm.ts';
import { type PseudocostState, Pseudocosts } from '../tree/pseudocosts.ts';
import { Tree, type TreeNode } from '../tree/tree.ts';
import { type Cut, cutsOf, valueAt } from './cuts.ts';
import type { BendersProblem } from './decomposition.ts';
import { Master } from './master.ts';
import { MasterSearch, type NodeData } from './master-search.ts';
import { roundInPlace } from './rounds.ts';
import type { Settings } from './settings.ts';

export interface SubtreeRequest extends Slice<NodeData> {
  settings: Settings;
  groups: number;
  incumbent: number;
  /** Numbered, so that a worker takes each only once. */
  cuts: (Cut & { number: number })[];
  pseudocosts: PseudocostState;
}

export interface SubtreeReport extends Remainder<NodeData> {
  /** Those that it has found. */
  cuts: Cut[];
  pseudocosts: PseudocostState;
  figures: Record<'nodes' | 'rounds' | 'cuts', number>;
}

const mostCutsReported = 100;

/** Searches subtrees of the master on a worker's own copy of it, and solves the subproblems' LPs in place. */
export const searchMasterSubtrees: Task<SubtreeRequest, SubtreeReport, BendersProblem> = {
  name: 'benders-subtrees',
  run({ settings, groups, incumbent, cuts: shared, pseudocosts, ...slice }, context) {
    const decomposition = context.problem.decomposition();
    const key = `benders-master-${groups}`;
    const master = context.cached(key, () => new Master(decomposition.master, groups, settings.patience));
    const seen = context.cached(`${key}-seen`, () => new Set<number>());
    for (const cut of shared) if (!seen.has(cut.number)) master.add(cut);
    for (const { number } of shared) seen.add(number);
    const search = new MasterSearch(master, new Pseudocosts(pseudocosts), {
      gap: context.gap,
      cutsFractions: settings.rootCuts === undefined,
      incumbent: () => Math.min(incumbent, context.best?.cost ?? Infinity),
    });
    const cuts: Cut[] = [];
    const figures = { nodes: 0, rounds: 0 };
    const secondsLeft = (): number => context.secondsLeft();
    const onCut = (cut: Cut): void => {
      master.add(cut);
      cuts.push(cut);
    };

    function solveNode(tree: Tree<NodeData>, node: TreeNode<NodeData>): void {
      search.enter(node);
      for (;;) {
        const solution = master.solve(secondsLeft);
        const point = search.pointToCut(node, solution);
        if (point) {
          const own = decomposition.separate?.(point).flatMap(cutsOf) ?? [];
          if (own.some((cut) => valueAt(cut, point) > 0)) own.forEach(onCut);
          roundInPlace(context, { point, mode: 'relaxed' }, { groups, onCut });
          figures.rounds++;
        }
        if (secondsLeft() <= 0) tree.reopen(node);
        else if (point && master.cutsOff(solution)) continue;
        else search.leave(tree, node, solution);
        return;
      }
    }

    const remainder = searchSlice(slice, {
      cutoff: () => search.cutoff,
      secondsLeft,
      explore(root, deadline) {
        const tree = new Tree({ open: [root], closedBound: Infinity });
        for (
          let node = tree.next(search.cutoff);
          node;
          node = now() < deadline && secondsLeft() > 0 ? tree.next(search.cutoff) : undefined
        ) {
          solveNode(tree, node);
          figures.nodes++;
        }
        return tree.state();
      },
    });
    return {
      ...remainder,
      cuts: cuts.slice(-mostCutsReported),
      pseudocosts,
      figures: { ...figures, cuts: cuts.length },
    };
  },
};
