import type { Model } from '../../../model/model.ts';
import { addScaled, dot, lineOf, stack } from '../../../model/sparse.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { range } from '../../../support/arrays.ts';
import { now } from '../../../support/time.ts';
import { NodeSolver, type Verdict } from '../node-solver.ts';
import { type Cut, depthOf } from './cut.ts';
import { Implications } from './implications.ts';
import { Separation } from './separate.ts';

/** Of two cuts whose directions have a larger cosine, only the better is taken. */
const mostCosine = 0.9;
/** A round stalls if it adds less than these shares of what the cuts have gained, and of the bound. */
const [stallShare, stallShareOfBound] = [0.005, 0.0005];
const mostStalls = 3;

/** A model with cuts as its last rows, and its solved LP. */
export interface Strengthened {
  solver: NodeSolver;
  verdict: Verdict;
}

/** Adds rounds of cuts to a solved, fractional LP for as long as they lift it. Only the binding ones stay. */
export function addCuts(first: NodeSolver, mostRounds: number, deadline: number): Strengthened {
  const { rowCount, columnCount } = first.basis;
  const isLate = (): boolean => now() > deadline || first.goal.isLate;
  const implications = new Implications(first.basis);
  let solver = first;
  for (let round = 0, stalls = 0; round < mostRounds && stalls < mostStalls && !isLate(); round++) {
    const separation = new Separation(solver.basis, 100 + 0.15 * columnCount);
    separation.fromImplications(implications, isLate);
    separation.alongPaths(rowCount, isLate);
    // Cuts from the tableau grow dense when they build on each other, so they wait for the sparse ones to tire.
    if (stalls > 0 || round % 4 === 3 || separation.cuts.length === 0) separation.fromTableau(isLate);
    const cuts = selected(separation.cuts, solver.basis.values, 50 + rowCount / 2);
    if (cuts.length === 0) break;
    const next = withCuts(solver, rowCount, cuts);
    if (next.verdict === 'failed' || next.verdict === 'late') break;
    if (next.verdict !== 'fractional') return next;
    const gain = next.solver.bound - solver.bound;
    const worthwhile = Math.min(stallShare * (solver.bound - first.bound), stallShareOfBound * Math.abs(solver.bound));
    stalls = gain > worthwhile + tolerance.used * Math.abs(first.bound) ? 0 : stalls + 1;
    solver = next.solver;
  }
  const last = solver === first ? undefined : withCuts(solver, rowCount, []);
  return last && last.verdict !== 'failed' && last.verdict !== 'late' ? last : { solver, verdict: 'fractional' };
}

function selected(cuts: Cut[], point: Float64Array, most: number): Cut[] {
  const ranked = cuts.map((cut) => ({ cut, merit: depthOf(cut, point) / cut.indices.length ** 0.25 }));
  const taken: Cut[] = [];
  // By column. A cut is held only against those that have its largest entry's column, as nearly all parallel ones do.
  const takenAt = new Map<number, Cut[]>();
  const dense = new Float64Array(point.length);
  for (const { cut } of ranked.sort((first, second) => second.merit - first.merit)) {
    if (taken.length >= most) break;
    addScaled(dense, 1, cut);
    const rivals = takenAt.get(cut.indices[cut.values.findIndex((value) => Math.abs(value) === 1)]) ?? [];
    const isNew = rivals.every((other) => dot(other, dense) < mostCosine * cut.norm * other.norm);
    for (const column of cut.indices) {
      dense[column] = 0;
      if (isNew) takenAt.set(column, [...(takenAt.get(column) ?? []), cut]);
    }
    if (isNew) taken.push(cut);
  }
  return taken;
}

/** Drops the slack rows after the first `rowCount`, adds `cuts`, and solves from the same basis. */
function withCuts({ model, basis, goal }: NodeSolver, rowCount: number, cuts: Cut[]): Strengthened {
  const { columnCount } = basis;
  const isBinding = (slack: number): boolean =>
    !basis.isBasic[slack] || (cuts.length > 0 && basis.values[slack] - basis.lower[slack] < tolerance.used);
  const rows = range(basis.rowCount).filter((row) => row < rowCount || isBinding(columnCount + row));
  const next: Model = {
    ...model,
    rows: stack([...rows.map((row) => lineOf(model.rows, row)), ...cuts]),
    rowLower: Float64Array.from([...rows.map((row) => model.rowLower[row]), ...cuts.map(() => -Infinity)]),
    rowUpper: Float64Array.from([...rows.map((row) => model.rowUpper[row]), ...cuts.map(({ limit }) => limit)]),
  };
  const [before, sides] = [basis.sides(), new Int8Array(columnCount + next.rowLower.length)];
  sides.set(before.subarray(0, columnCount));
  for (const [place, row] of rows.entries()) sides[columnCount + place] = before[columnCount + row];
  const solver = new NodeSolver(next, goal);
  solver.basis.load(next.lower, next.upper, sides);
  return { solver, verdict: solver.solve() };
}
