import { gather, type Model, type SparseVector, tagOf } from '../../model/model.ts';
import { splitEvenly } from '../../support/arrays.ts';
import type { Run } from '../method.ts';
import { formulationOf } from '../problem.ts';
import { type Subproblem, solveSubproblem } from '../subproblem.ts';

/** Where a chain of windows stands. Windows are lists of integer columns. */
export interface Chain {
  fixed: number[][];
  open: number[][];
  /** The latest solution, by column. */
  values: Float64Array;
}

export interface ChainRules {
  formulation?: string;
  /** The share of the next window that stays integer too, but is not fixed yet. */
  overlap: number;
  /** The first window's time over the last one's. */
  taper: number;
  /** The share of the wall clock for which the chain can expect a worker. */
  timeShare?: number;
  /** How many periods after a window are modelled in full. */
  lookahead: number;
  /** What becomes of the periods after those. */
  tail: 'coarse' | 'none';
  /** Cuts the open windows anew after each solution. */
  reorder?(chain: Chain): number[][];
}

export function scatter(model: Model, entries: SparseVector | undefined): Float64Array {
  const values = new Float64Array(model.cost.length);
  entries?.indices.forEach((column, entry) => {
    values[column] = entries.values[entry];
  });
  return values;
}

/** Solves and fixes one window after another, the later ones relaxed. The last window publishes the plan. */
export async function runChain(run: Run<Chain>, first: Chain, rules: ChainRules): Promise<void> {
  const { model } = formulationOf(run.problem, rules.formulation);
  const chain = run.resumed ?? first;
  let patience = 1;
  while (chain.open.length > 0) {
    const { status, integers } = await run.call(solveSubproblem, () => ({
      ...nextSubproblem(model, chain, rules),
      seconds: patience * windowSeconds(run.budgetLeft() * (rules.timeShare ?? 1), chain, rules.taper),
    }));
    run.count('rounds');
    if (!integers && !run.active()) return;
    const [window, ...later] = chain.open;
    if (integers) {
      chain.values = scatter(model, integers);
      chain.fixed.push(window);
      chain.open = later;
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
    } else {
      // An earlier choice left no way on: back up and solve the two windows as one.
      const previous = chain.fixed.pop();
      if (!previous) return;
      chain.open = [[...previous, ...window], ...later];
      run.count('backtracks');
    }
    run.checkpoint(() => chain);
  }
}

function nextSubproblem(model: Model, chain: Chain, rules: ChainRules): Omit<Subproblem, 'seconds'> {
  const [window, next = [], ...later] = chain.open;
  const overlapping = next.slice(0, Math.floor(rules.overlap * next.length));
  const relaxed = [...next.slice(overlapping.length), ...later.flat()];
  const fixed = chain.fixed.flat();
  const lastInSight = [...fixed, ...window, ...overlapping].reduce(
    (last, column) => Math.max(last, tagOf(model.columnTags, 'period', column) + rules.lookahead),
    0,
  );
  return {
    formulation: rules.formulation,
    fixed: gather(chain.values.map(Math.round), fixed),
    relaxed: Int32Array.from(relaxed),
    start: 'dive',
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
