import { scatter } from '../../model/sparse.ts';
import { minBy } from '../../support/arrays.ts';
import type { Run } from '../method.ts';
import { formulationOf } from '../problem.ts';
import { solveSubproblem } from '../subproblem.ts';
import { isFractional } from '../tree/pruning.ts';
import { type Chain, type ChainRules, nextSubproblem } from './chain.ts';

/** Opens a finished chain again where its solution breaks rows. Returns whether there were any. */
export function reopenBrokenRows(chain: Chain): boolean {
  if (!chain.inBrokenRows || chain.open.length > 0) return false;
  const reopened = new Set(chain.inBrokenRows);
  chain.fixed = without(chain.fixed, reopened);
  chain.open = [[...reopened]];
  chain.inBrokenRows = undefined;
  return true;
}

/**
 * The adjusted relax-and-fix of Smidt (2020): it sweeps over the windows, fixes only what is not 0, and relaxes the
 * zeros again. It leaves the rest to the chain once the solution is whole, at a dead end, or after half the time.
 */
export async function fixNonZeros(run: Run, chain: Chain, rules: ChainRules): Promise<void> {
  const { model } = formulationOf(run.problem, rules.formulation);
  const reserve = run.budgetLeft() / 2;
  const fix = (columns: number[]): void => {
    chain.fixed.push(columns);
    chain.open = without(chain.open, new Set(columns));
  };
  for (let turn = 0, fruitless = 0; chain.open.length > 1 && run.budgetLeft() > reserve; turn++) {
    const first = turn % chain.open.length;
    const open = [...chain.open.slice(first), ...chain.open.slice(0, first)];
    const { integers } = await run.call(solveSubproblem, () => ({
      ...nextSubproblem(model, { ...chain, open }, { ...rules, lookahead: Infinity }),
      seconds: (reserve * (rules.timeShare ?? 1)) / open.length,
    }));
    run.count('rounds');
    if (!integers) return;
    const values = scatter(model, integers);
    chain.values = values;
    const free = open.flat();
    const nearestToRising = minBy(
      free.filter((column) => isFractional(values[column])),
      (column) => Math.ceil(values[column]) - values[column],
    );
    const isWhole = nearestToRising === undefined;
    const nonZeros = (isWhole ? free : open[0]).filter((column) => Math.round(values[column]) !== 0);
    if (nonZeros.length > 0) fix(nonZeros);
    if (isWhole) {
      chain.open = [chain.open.flat()];
      return;
    }
    fruitless = nonZeros.length > 0 ? 0 : fruitless + 1;
    if (fruitless < open.length) continue;
    // A whole sweep has fixed nothing, so one integer is forced up.
    values[nearestToRising] = Math.ceil(values[nearestToRising]);
    fix([nearestToRising]);
    fruitless = 0;
  }
}

function without(windows: number[][], columns: Set<number>): number[][] {
  return windows.map((window) => window.filter((column) => !columns.has(column))).filter(({ length }) => length > 0);
}
