import type { Model } from '../../model/model.ts';
import { isFractional } from '../tree/pruning.ts';

/** A checked solution of a subproblem's LP. Its arrays last until the next solve. */
export interface NodeLp {
  bound: number;
  cost: number;
  values: Float64Array;
  reducedCosts: Float64Array;
}

export interface SmallMipResult {
  /** Infinity if there is no solution. */
  bound: number;
  values?: Float64Array;
}

/**
 * Depth-first branch-and-bound for a subproblem that needs few nodes, where a call into HiGHS's MIP solver would cost
 * milliseconds before it began. It narrows the bounds of `model`'s columns from `first` on, and restores them.
 * Returns undefined if `solveLp` fails or `nodes` are not enough.
 */
export function solveSmallMip(
  model: Model,
  first: number,
  nodes: number,
  solveLp: () => NodeLp | 'infeasible' | undefined,
): SmallMipResult | undefined {
  const { lower, upper, integer } = model;
  const trail: [column: number, lower: number, upper: number][] = [];
  const result: SmallMipResult = { bound: Infinity };
  let cutoff = Infinity;
  let nodesLeft = nodes;

  const narrow = (column: number, least: number, most: number): void => {
    trail.push([column, lower[column], upper[column]]);
    [lower[column], upper[column]] = [least, most];
  };
  const restore = (length: number): void => {
    for (const [column, least, most] of trail.splice(length).reverse()) [lower[column], upper[column]] = [least, most];
  };

  const search = (): boolean => {
    const lp = nodesLeft-- > 0 ? solveLp() : undefined;
    if (!lp || lp === 'infeasible') return lp === 'infeasible';
    const { bound, values, reducedCosts } = lp;
    let [chosen, urgency] = [-1, 0];
    for (let column = first; column < integer.length && bound < cutoff; column++) {
      if (!integer[column] || lower[column] === upper[column]) continue;
      const value = values[column];
      if (isFractional(value)) {
        const score = Math.abs(value - Math.round(value)) * (1 + Math.abs(model.cost[column]));
        if (score > urgency) [chosen, urgency] = [column, score];
      } else if (bound + Math.abs(reducedCosts[column]) >= cutoff) {
        const side = reducedCosts[column] > 0 ? lower[column] : upper[column];
        if (!Number.isInteger(side)) continue;
        result.bound = Math.min(result.bound, bound + Math.abs(reducedCosts[column]));
        narrow(column, side, side);
      }
    }
    if (chosen < 0) {
      result.bound = Math.min(result.bound, bound);
      if (bound < cutoff) [result.values, cutoff] = [values.slice(), lp.cost - 1e-10 * (1 + Math.abs(lp.cost))];
      return true;
    }
    const [floor, length] = [Math.floor(values[chosen]), trail.length];
    const sides = [
      [lower[chosen], floor],
      [floor + 1, upper[chosen]],
    ];
    return (values[chosen] - floor < 0.5 ? sides : sides.reverse()).every(([least, most]) => {
      if (least > most) return true;
      narrow(chosen, least, most);
      const isDone = search();
      restore(length);
      return isDone;
    });
  };

  const isDone = search();
  restore(0);
  return isDone ? result : undefined;
}
