import type { Model } from '../../model/model.ts';
import { propagate } from '../../model/propagation.ts';
import * as tolerance from '../../model/tolerances.ts';
import { clamp, range } from '../../support/arrays.ts';
import { greatestCommonDivisor } from '../../support/divisor.ts';
import { Random } from '../../support/random.ts';
import { isFractional } from '../tree/pruning.ts';
import { NodeLp } from './node-lp.ts';
import type { Clock, RecourseLp } from './recourse-lp.ts';

export interface SmallMipResult {
  /** Infinity if there is no solution. */
  bound: number;
  values?: Float64Array;
}

type Ending = 'done' | 'stopped' | 'failed';

const firstNodes = 100;
const growth = 1.3;
/** After this much, HiGHS is likely to be quicker. A node on few columns counts as a fifth of one. */
const mostEffort = 4000;
const nodeEffort = (columns: number): number => clamp(columns / 500, 0.2, 1);
/** Integers without bounds can lead a dive on for ever, and each level takes stack. */
const mostDepth = 1000;

/**
 * Depth-first branch-and-bound for a subproblem that needs few nodes, where a call into HiGHS's MIP solver would cost
 * milliseconds before it began. `lp` is that of `model`. Undefined if an LP fails or the nodes are not enough.
 *
 * Such a search can lose itself below one bad choice, so it starts again with other choices and more nodes. Each start
 * leaves out what the best solution so far rules out at the root, which is often most of the columns.
 */
export function solveSmallMip(
  model: Model,
  lp: RecourseLp,
  links: Float64Array,
  clock: Clock,
): SmallMipResult | undefined {
  return restoringBounds(model, () => {
    const { lower, upper, integer } = model;
    for (let column = 0; column < integer.length; column++) {
      if (column < links.length) lower[column] = upper[column] = links[column];
      else if (integer[column])
        [lower[column], upper[column]] = [
          Math.ceil(lower[column] - tolerance.rounding),
          Math.floor(upper[column] + tolerance.rounding),
        ];
    }
    const search = new Search(new NodeLp(model, lp, links), clock);
    let ending: Ending = 'stopped';
    for (let nodes = firstNodes; ending === 'stopped' && search.effort < mostEffort; nodes *= growth) {
      ending = search.start(nodes);
    }
    return ending === 'done' ? search.result() : undefined;
  });
}

function restoringBounds<Result>({ lower, upper }: Model, work: () => Result): Result {
  const saved = [lower.slice(), upper.slice()];
  const result = work();
  lower.set(saved[0]);
  upper.set(saved[1]);
  return result;
}

class Search {
  effort = 0;
  private readonly step: number;
  private readonly random = new Random(1);
  private best: SmallMipResult = { bound: Infinity };
  /** Only what costs less than this is looked for. */
  private cutoff = Infinity;
  private bound = -Infinity;
  private nodesLeft = 0;
  private starts = 0;

  constructor(
    private lp: NodeLp,
    private readonly clock: Clock,
  ) {
    this.step = objectiveStep(lp.model);
  }

  start(nodes: number): Ending {
    this.nodesLeft = nodes;
    if (this.starts++ > 0) {
      const root = this.solveNode();
      if (root !== 'open') return root;
      propagate(this.lp.model);
      this.lp = this.lp.narrowed();
    }
    return this.explore(0);
  }

  /** With a step, whatever was pruned cannot save a whole one. */
  result(): SmallMipResult {
    return this.step > 0 ? this.best : { ...this.best, bound: this.cutoff };
  }

  private explore(depth: number): Ending {
    if (this.nodesLeft-- <= 0 || depth > mostDepth) return 'stopped';
    const state = this.solveNode();
    if (state !== 'open') return state;
    const { model, values } = this.lp;
    const column = this.branchingColumn();
    if (column < 0) return this.keepSolution();
    const floor = Math.floor(values[column]);
    for (const isUp of values[column] - floor < 0.5 ? [false, true] : [true, false]) {
      const ending = restoringBounds(model, () => {
        if (isUp) model.lower[column] = floor + 1;
        else model.upper[column] = floor;
        return propagate(model) ? this.explore(depth + 1) : 'done';
      });
      if (ending !== 'done') return ending;
    }
    return 'done';
  }

  private solveNode(): Ending | 'open' {
    const { lp, cutoff, clock } = this;
    this.effort += nodeEffort(lp.values.length);
    // After a failure the simplex starts afresh, which mostly mends it.
    const bound = clock.secondsLeft() > 0 ? (lp.solve(clock) ?? lp.solve(clock)) : undefined;
    if (bound === undefined) return 'failed';
    if (bound >= cutoff) return 'done';
    this.bound = bound;
    lp.tighten(cutoff - bound);
    return 'open';
  }

  private branchingColumn(): number {
    const { model, values, links } = this.lp;
    let [chosen, urgency] = [-1, 0];
    for (let column = links.length; column < values.length; column++) {
      const value = values[column];
      if (!model.integer[column] || !isFractional(value)) continue;
      const noise = this.starts > 1 ? this.random.next() : 0;
      const score = Math.abs(value - Math.round(value)) * (1 + Math.abs(model.cost[column])) * (1 - noise);
      if (score > urgency) [chosen, urgency] = [column, score];
    }
    return chosen;
  }

  /** The first solution ends its start, since it rules out so much. */
  private keepSolution(): Ending {
    const { lp, bound, step } = this;
    const isFirst = !this.best.values;
    this.best = { bound, values: lp.solution() };
    this.cutoff = Math.min(bound, lp.cost - Math.max(0.99 * step, tolerance.tie * (1 + Math.abs(lp.cost))));
    return isFirst ? 'stopped' : 'done';
  }
}

/**
 * The step in which the best cost for whole integers moves, or 0. A continuous column is as good as whole if it is
 * fixed at a whole value, or only takes up the slack of one row whose numbers are all whole.
 */
function objectiveStep({ cost, integer, lower, upper, rows, rowLower, rowUpper }: Model): number {
  const isWhole = (value: number): boolean => Number.isInteger(value) || !Number.isFinite(value);
  const isFixed = (column: number): boolean => lower[column] === upper[column];
  const seen = new Set<number>();
  for (let row = 0; row < rowLower.length; row++) {
    let [hasSlack, allWhole] = [false, isWhole(rowLower[row]) && isWhole(rowUpper[row])];
    for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
      const [column, coefficient] = [rows.indices[entry], rows.values[entry]];
      allWhole &&= isWhole(isFixed(column) ? coefficient * lower[column] : coefficient);
      if (isFixed(column) || integer[column]) continue;
      if (seen.has(column) || Math.abs(coefficient) !== 1) return 0;
      seen.add(column);
      hasSlack = true;
    }
    if (hasSlack && !allWhole) return 0;
  }
  const free = range(cost.length).filter((column) => !isFixed(column));
  const isOnGrid = free.every((column) => [cost[column], lower[column], upper[column]].every(isWhole));
  return isOnGrid ? greatestCommonDivisor(free.map((column) => cost[column])) : 0;
}
