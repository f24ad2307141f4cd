import type { TreeNode, TreeState } from '../../../methods/tree/index.ts';
import { sum } from '../../../support/arrays.ts';
import { largestFirst, leastWaste, type Selection, savingsAt } from './selection.ts';

/** `first` and `both` are the bounds of Phillips et al. (2014). `prices` adds a Lagrangian one before them. */
export const boundChoices = ['none', 'first', 'both', 'prices'] as const;

export interface Ranking {
  bounds: (typeof boundChoices)[number];
  /** The blanks in the order in which they are tried. With `prices` it must be by falling savings. */
  order: number[];
  prices?: Float64Array;
}

/** All selections that hold `chosen`, and beyond that only blanks from `next` on. Both are places in the order. */
export interface Subsets {
  chosen: number[];
  next: number;
}

export interface Incumbent {
  /** Only what costs less is sought. */
  cutoff: number;
  /** Takes a selection, and returns the new cutoff. */
  onFound(blanks: number[], cost: number): number;
}

/** Depth-first search over selections, with the blanks of each in ascending order. All waste must be finite. */
export class SubsetSearch {
  nodes = 0;
  private readonly sorted: Selection;
  /** By place and order, the least waste on any blank from there on. */
  private readonly leastFrom: Float64Array[] = [];
  /** By place, the savings of the blanks before it. */
  private readonly savedBefore = [0];

  constructor(
    selection: Selection,
    private readonly ranking: Ranking,
  ) {
    const waste = ranking.order.map((blank) => selection.waste[blank]);
    this.sorted = { ...selection, waste };
    for (let place = waste.length - 1; place >= 0; place--) {
      this.leastFrom[place] = waste[place].map((area, order) =>
        Math.min(area, this.leastFrom[place + 1]?.[order] ?? area),
      );
    }
    for (const [place, saving] of (ranking.prices ? savingsAt(this.sorted, ranking.prices) : []).entries()) {
      this.savedBefore.push(this.savedBefore[place] + saving);
    }
  }

  /** Returns what is left of the node when `isLate`. */
  explore(root: TreeNode<Subsets>, incumbent: Incumbent, isLate: () => boolean): TreeState<Subsets> {
    const { waste, size } = this.sorted;
    const left: TreeState<Subsets> = { open: [], closedBound: Infinity };
    let [{ cutoff }, hasStopped] = [incumbent, false];

    const visit = (chosen: number[], first: number): void => {
      const least = leastWaste(this.sorted, chosen);
      if (chosen.length === size) {
        const cost = sum(least);
        left.closedBound = Math.min(left.closedBound, cost);
        if (cost < cutoff)
          cutoff = incumbent.onFound(
            chosen.map((place) => this.ranking.order[place]),
            cost,
          );
        return;
      }
      for (let next = first; next <= waste.length - (size - chosen.length); next++) {
        const bound = this.boundOf({ chosen, next }, least, cutoff, next === first);
        if (bound >= cutoff) {
          left.closedBound = Math.min(left.closedBound, bound);
          return;
        }
        hasStopped ||= ++this.nodes % 256 === 0 && isLate();
        if (hasStopped) {
          left.open.push({ bound: Math.max(bound, root.bound), depth: chosen.length, data: { chosen, next } });
          return;
        }
        visit([...chosen, next], next + 1);
      }
    };
    visit(root.data.chosen, root.data.next);
    return left;
  }

  /** The cheap bounds come first. The paper's second takes a pass over all later blanks, so it is tried once a node. */
  private boundOf({ chosen, next }: Subsets, least: Float64Array, cutoff: number, isFirstVisit: boolean): number {
    const { bounds, prices } = this.ranking;
    const { savedBefore, sorted } = this;
    const missing = sorted.size - chosen.length;
    if (bounds === 'none') return 0;
    let bound = 0;
    if (prices) {
      // An order pays its price or its waste so far, whichever is less, and a later blank saves at most what it did alone.
      bound = least.reduce(
        (total, area, order) => total + Math.min(area, prices[order]),
        savedBefore[next] - savedBefore[next + missing],
      );
    }
    if (bound < cutoff)
      bound = Math.max(
        bound,
        least.reduce((total, area, order) => total + Math.min(area, this.leastFrom[next][order]), 0),
      );
    if (bound >= cutoff || bounds === 'first' || chosen.length === 0 || missing < 2 || !isFirstVisit) return bound;
    const paid = prices ? least.map((area, order) => Math.min(area, prices[order])) : least;
    const savings = savingsAt({ ...sorted, waste: sorted.waste.slice(next) }, paid);
    return Math.max(
      bound,
      sum(paid) -
        sum(
          largestFirst(savings)
            .slice(0, missing)
            .map((place) => savings[place]),
        ),
    );
  }
}
