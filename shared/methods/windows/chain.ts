import { gather, type Model, tagOf } from '../../model/model.ts';
import { scatter } from '../../model/sparse.ts';
import { splitEvenly } from '../../support/arrays.ts';
import type { Run } from '../method.ts';
import { formulationOf } from '../problem.ts';
import { type Subproblem, solveSubproblem } from '../subproblem.ts';

const leastSeconds = 0.05;

/** Where a chain of windows stands. Windows are lists of integer columns. */
export interface Chain {
  fixed: number[][];
  open: number[][];
  /** The latest solution, by column, and its cost with any penalties. */
  values: Float64Array;
  cost: number;
  /** What each fixed window took to solve. */
  seconds: number[];
  /** Present once rows may be broken: the integers in those that the latest solution breaks. */
  inBrokenRows?: number[];
}

export interface ChainRules {
  formulation?: string;
  /** The share of the next window that stays integer too, but is not fixed yet. */
  overlap: number;
  /** How many such integers there are at least. */
  ahead?: number;
  /** The first window's time over the last one's. */
  taper: number;
  /** The share of the wall clock for which the chain can expect a worker. */
  timeShare?: number;
  /** Its own allowance. Each window plans with what the earlier ones have left of it. */
  seconds?: number;
  /** How many periods after a window are modelled in full. */
  lookahead: number;
  /** What becomes of the periods after those. */
  tail: 'coarse' | 'none';
  /** At an infeasible window, go on with rows broken at a price, and do not back up. */
  penalises?: boolean;
  /** So many of the first fixed windows are never opened again. */
  pinned?: number;
  /** Rows that every window must keep, beside the model's own. */
  restrictions?: Subproblem['restrictions'];
  /** Cuts the open windows anew after each solution. */
  reorder?(chain: Chain): number[][];
}

export function newChain(model: Model, windows: number[][]): Chain {
  const values = new Float64Array(model.cost.length);
  return { fixed: [], open: windows.length > 0 ? windows : [[]], values, cost: Infinity, seconds: [] };
}

/** Solves and fixes one window after another, the later ones relaxed. The last window publishes the plan. */
export async function runChain(run: Run, chain: Chain, rules: ChainRules, onStep?: () => void): Promise<void> {
  const { model } = formulationOf(run.problem, rules.formulation);
  let patience = 1;
  let spent = 0;
  // An allowance that is used up still leaves each window a moment, so that the chain reaches a plan.
  const budget = (): number =>
    Math.min(
      run.budgetLeft() * (rules.timeShare ?? 1),
      Math.max(leastSeconds * chain.open.length, (rules.seconds ?? Infinity) - spent),
    );
  while (chain.open.length > 0) {
    const { status, integers, cost, seconds, inBrokenRows } = await run.call(solveSubproblem, () => ({
      ...nextSubproblem(model, chain, rules),
      seconds: patience * windowSeconds(budget(), chain, rules.taper),
    }));
    spent += seconds;
    run.count('rounds');
    if (!integers && !run.active()) return;
    const [window, ...later] = chain.open;
    if (integers) {
      Object.assign(chain, { values: scatter(model, integers), cost, open: later, inBrokenRows });
      chain.seconds[chain.fixed.push(window) - 1] = seconds;
      if (rules.reorder && later.length > 0) chain.open = rules.reorder(chain);
      patience = 1;
    } else if (status === 'limit') {
      // Nothing found in time: a smaller window is easier.
      chain.open = [...(window.length > 1 ? splitEvenly(window, 2) : [window]), ...later];
      patience *= 2;
    } else if (status === 'unbounded') {
      // Only the whole problem can tell whether the relaxation's ray is a real one.
      if (later.length === 0) return;
      chain.open = [chain.open.flat()];
    } else if (rules.penalises && !chain.inBrokenRows && chain.fixed.length > 0) {
      chain.inBrokenRows = [];
      run.count('penalisedChains');
    } else {
      // An earlier choice left no way on: back up and solve the two windows as one.
      const previous = chain.fixed.length > (rules.pinned ?? 0) && chain.fixed.pop();
      if (!previous) return;
      chain.open = [[...previous, ...window], ...later];
      run.count('backtracks');
    }
    onStep?.();
  }
}

export function nextSubproblem(model: Model, chain: Chain, rules: ChainRules): Omit<Subproblem, 'seconds'> {
  const [window, ...later] = chain.open;
  const relaxed = later.flat();
  const overlapping = relaxed.splice(
    0,
    Math.max(rules.ahead ?? 0, Math.floor(rules.overlap * (later[0]?.length ?? 0))),
  );
  const fixed = chain.fixed.flat();
  const lastInSight = [...fixed, ...window, ...overlapping].reduce(
    (last, column) => Math.max(last, tagOf(model.columnTags, 'period', column) + rules.lookahead),
    0,
  );
  return {
    formulation: rules.formulation,
    fixed: gather(chain.values.map(Math.round), fixed),
    relaxed: Int32Array.from(relaxed),
    restrictions: rules.restrictions,
    start: 'dive',
    penalised: chain.inBrokenRows !== undefined,
    ...(relaxed.length > 0 &&
      (rules.tail === 'none' ? { lastPeriod: lastInSight } : { lastDetailedPeriod: lastInSight })),
  };
}

/** Shares what is left over the open windows, on a straight line from `taper` down to 1 (Araujo et al. 2021). */
function windowSeconds(budget: number, { fixed, open }: Chain, taper: number): number {
  const weight = 1 + ((taper - 1) * (open.length - 1)) / Math.max(1, fixed.length + open.length - 1);
  // The reserve pays for HiGHS overrunning and for backing up late in the chain.
  const reserve = 0.15;
  return ((1 - reserve) * budget * weight) / ((open.length * (weight + 1)) / 2);
}
