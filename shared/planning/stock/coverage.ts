import { type ModelBuilder, type Term, terms } from '../../model/builder.ts';
import { range } from '../../support/arrays.ts';
import type { Walk } from '../sequences/walks.ts';

/** One product, with its demand and its columns of stock and backlog by period. */
export interface Covered {
  product: number;
  demand: number[];
  opening: number;
  held: number[];
  owed: number[];
  /** By period: what `held` includes beyond the units that wait for this demand. */
  heldAnyway?: number[];
  /** Each machine that can make it: its walks by period, and its setup for the product. */
  makers: { walks: Walk[]; setup: number }[];
}

/** Longer spans add rows but hardly any bound: backlog is dear, and stock is seldom held so long. */
const periodsBack = 5;
const periodsAhead = 1;

/**
 * Without these rows, the LP keeps each machine fractionally set up for everything and never changes over.
 *
 * Serve a product's demand first in, first out. The demand of period `due` is then made before a span of periods
 * around it, or after the span, or some machine is set up for the product within the span. What is made earlier lies
 * in stock until due, and what is made later is owed. This is the Wagner-Whitin relaxation with backlog and
 * start-ups (Pochet and Wolsey 1994), summed over the machines.
 */
export function coverDemand(builder: ModelBuilder, covered: Covered): void {
  const { product, demand, opening, heldAnyway, makers } = covered;
  const periods = range(demand.length);
  const { due: netDemand, leftOver } = netOfOpening(demand, opening);
  const columnsOf = (period: number, part: 'visited' | 'entry'): number[] =>
    makers.map(({ walks, setup }) => walks[period][part][setup]);
  const variableFor = (period: number, row: Term[]): number => {
    const column = builder.continuous({ name: 'machinesSetUp', tags: { product, period } });
    builder.equal([[-1, column], ...row], 0, { product, period });
    return column;
  };
  // How many machines are set up for the product in a period, and how many of those were not on entering it.
  const setUp = periods.map((period) => variableFor(period, terms(columnsOf(period, 'visited'))));
  const takenUp = periods.map((period) =>
    variableFor(period, [[1, setUp[period]], ...terms(columnsOf(period, 'entry'), -1)]),
  );

  const held = periods.map((): Term[] => []);
  const owed = periods.map((): Term[] => []);
  for (const due of periods.filter((period) => netDemand[period] > 0)) {
    /** The share of this demand that is in stock, or owed, at the end of `period`. */
    const share = (period: number, rows: Term[][]): number => {
      const column = builder.continuous({ name: 'share', upper: 1, tags: { product, period: Math.max(period, due) } });
      rows[period].push([-netDemand[due], column]);
      return column;
    };
    const firsts = periods.slice(Math.max(0, due - periodsBack), due + 1);
    const early = firsts.map((first) => (first > 0 ? [share(first - 1, held)] : []));
    for (const last of periods.slice(due, due + periodsAhead + 1)) {
      const late = share(last, owed);
      firsts.forEach((first, index) => {
        const withinSpan = [setUp[first], ...takenUp.slice(first + 1, last + 1)];
        builder.atLeast(terms([...early[index], late, ...withinSpan]), 1, { product, period: last });
      });
    }
  }
  for (const period of periods) {
    builder.atLeast([[1, covered.held[period]], ...held[period]], leftOver[period] + (heldAnyway?.[period] ?? 0), {
      product,
      period,
    });
    builder.atLeast([[1, covered.owed[period]], ...owed[period]], 0, { product, period });
  }
}

/** The demand that the opening stock does not cover, and what is left of that stock after each period. */
function netOfOpening(demand: number[], opening: number): { due: number[]; leftOver: number[] } {
  let stock = opening;
  const leftOver: number[] = [];
  const due = demand.map((units) => {
    const uncovered = Math.max(0, units - stock);
    stock = Math.max(0, stock - units);
    leftOver.push(stock);
    return uncovered;
  });
  return { due, leftOver };
}
