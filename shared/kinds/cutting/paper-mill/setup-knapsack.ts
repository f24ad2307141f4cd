import * as tolerance from '../../../model/tolerances.ts';

/** Something of which any number up to `most` may be taken, after one setup. */
export interface Family {
  profit: number;
  weight: number;
  setupCost: number;
  setupWeight: number;
  most: number;
}

interface Label {
  weight: number;
  profit: number;
  /** What was added to the label before. */
  family: number;
  count: number;
  before?: Label;
}

const mostLabels = 50_000;

/**
 * The knapsack with setups, by a dynamic program over the undominated pairs of weight and profit, so that weights
 * need not be whole. Undefined if there are too many of those. No setup cost may be negative.
 */
export function setupKnapsack(families: Family[], capacity: number): { counts: number[]; profit: number } | undefined {
  const room = capacity + tolerance.rounding * Math.max(1, capacity);
  const extended = (labels: Label[], family: number, count: number, weight: number, profit: number): Label[] =>
    labels
      .filter((label) => label.weight + weight <= room)
      .map((before) => ({ weight: before.weight + weight, profit: before.profit + profit, family, count, before }));

  let labels: Label[] = [{ weight: 0, profit: 0, family: 0, count: 0 }];
  for (const [family, { profit, weight, setupCost, setupWeight, most }] of families.entries()) {
    if (most * profit <= setupCost) continue;
    let setUp = extended(labels, family, 0, setupWeight, -setupCost);
    // Lots of 1, 2, 4 and so on make up every count.
    for (let lot = 1, left = most; left > 0; left -= lot, lot = Math.min(2 * lot, left)) {
      setUp = undominated(setUp, extended(setUp, family, lot, lot * weight, lot * profit));
      if (setUp.length > mostLabels) return undefined;
    }
    labels = undominated(labels, setUp);
  }
  const best = labels[labels.length - 1];
  const counts = families.map(() => 0);
  for (let label = best; label.before; label = label.before) counts[label.family] += label.count;
  return { counts, profit: best.profit };
}

/** Merges two lists that rise in weight and profit into one that does. */
function undominated(one: Label[], other: Label[]): Label[] {
  const kept: Label[] = [];
  for (let first = 0, second = 0; first < one.length || second < other.length; ) {
    const isFirst = second === other.length || (first < one.length && one[first].weight <= other[second].weight);
    const label = isFirst ? one[first++] : other[second++];
    const last = kept.at(-1);
    if (last && label.profit <= last.profit) continue;
    if (last && label.weight <= last.weight * (1 + tolerance.sameSum)) kept.pop();
    kept.push(label);
  }
  return kept;
}
