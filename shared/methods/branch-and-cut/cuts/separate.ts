import { Accumulator } from '../../../lp/accumulator.ts';
import type { Basis } from '../../../lp/node-simplex/basis.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { range } from '../../../support/arrays.ts';
import { type Cut, Knapsack } from './knapsack.ts';
import { coverCut, roundingCut } from './rounding.ts';
import { Vertex } from './vertex.ts';

const longestPath = 8;
const mostTableauRows = 100;
/** A tableau row is used only if its basic integer is this far from whole. */
const leastFraction = 0.02;
/** The multipliers of a path stay within this factor of each other. */
const mostMultiplier = 1e4;

/** Finds cuts for any model, from single rows, from paths of rows and from the tableau. */
export class Separation {
  readonly cuts: Cut[] = [];
  private readonly vertex: Vertex;
  private readonly knapsack: Knapsack;
  private readonly equation: Accumulator;

  /** `basis` must be optimal, at bounds that hold for the whole tree. */
  constructor(
    private readonly basis: Basis,
    private readonly mostEntries: number,
  ) {
    this.vertex = new Vertex(basis);
    this.knapsack = new Knapsack(this.vertex);
    this.equation = new Accumulator(basis.values.length);
  }

  /** From each of the first `rowCount` rows on, adds rows that cancel the continuous column furthest from its bounds. */
  alongPaths(rowCount: number, isLate: () => boolean): void {
    const { vertex, equation } = this;
    for (let first = 0; first < rowCount && !(first % 64 === 0 && isLate()); first++) {
      if (vertex.isBound[first]) continue;
      const path = [first];
      equation.clear();
      vertex.addEquation(first, 1, equation);
      if (this.slackOf(first) > tolerance.used) this.cutEquation(true);
      else while (!this.cutEquation(path.length === 1) && path.length < longestPath && this.extend(path, rowCount));
    }
  }

  /** Gomory's (1960) cuts, from the rows of the most fractional integers. */
  fromTableau(isLate: () => boolean): void {
    const { basis, vertex, equation } = this;
    const { basicAt, values, model } = basis;
    const fraction = (position: number): number =>
      Math.abs(values[basicAt[position]] - Math.round(values[basicAt[position]]));
    const positions = range(basis.rowCount)
      .filter((position) => model.integer[basicAt[position]] && fraction(position) > leastFraction)
      .sort((first, second) => fraction(second) - fraction(first));
    const inverse = new Float64Array(basis.rowCount);
    for (const position of positions.slice(0, mostTableauRows)) {
      if (isLate()) return;
      inverse.fill(0);
      inverse[position] = 1;
      basis.etas.backward(inverse);
      equation.clear();
      for (let row = 0; row < inverse.length; row++)
        if (Math.abs(inverse[row]) > tolerance.cancellation) vertex.addEquation(row, inverse[row], equation);
      let entries = 0;
      for (let at = 0; at < equation.count; at++)
        if (Math.abs(equation.values[equation.indices[at]]) > tolerance.zero) entries++;
      if (entries <= 2 * this.mostEntries) this.cutEquation(false);
    }
  }

  /** Returns whether it found a cut. */
  private cutEquation(triesCovers: boolean): boolean {
    const { knapsack, cuts } = this;
    const before = cuts.length;
    for (const sign of [1, -1]) {
      if (!knapsack.fill(this.equation, sign)) continue;
      for (const cut of [roundingCut(knapsack), triesCovers ? coverCut(knapsack) : undefined])
        if (cut && cut.indices.length <= this.mostEntries) cuts.push(cut);
    }
    return cuts.length > before;
  }

  private extend(path: number[], rowCount: number): boolean {
    const { vertex, equation, basis } = this;
    const { starts, indices, values } = basis.columns;
    const rowStarts = basis.model.rows.starts;
    let [bestRoom, bestLength, bestRow, bestFactor] = [tolerance.used, 0, -1, 0];
    for (let at = 0; at < equation.count; at++) {
      const column = equation.indices[at];
      const weight = equation.values[column];
      if (column >= basis.columnCount || vertex.units[column] > 0 || Math.abs(weight) < tolerance.zero) continue;
      const room = Math.min(vertex.room(column, 1), vertex.room(column, -1));
      for (let entry = starts[column]; entry < starts[column + 1] && room >= bestRoom; entry++) {
        const row = indices[entry];
        const length = rowStarts[row + 1] - rowStarts[row];
        const factor = -weight / values[entry];
        if (row >= rowCount || (room === bestRoom && length >= bestLength) || path.includes(row)) continue;
        if (this.slackOf(row) > tolerance.used || Math.abs(Math.log(Math.abs(factor))) > Math.log(mostMultiplier))
          continue;
        [bestRoom, bestLength, bestRow, bestFactor] = [room, length, row, factor];
      }
    }
    if (bestRow < 0) return false;
    path.push(bestRow);
    vertex.addEquation(bestRow, bestFactor, equation);
    return true;
  }

  private slackOf(row: number): number {
    const slack = this.basis.columnCount + row;
    return Math.min(this.vertex.room(slack, 1), this.vertex.room(slack, -1));
  }
}
