import { Accumulator } from '../../../lp/accumulator.ts';
import type { Basis } from '../../../lp/node-simplex/basis.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { range } from '../../../support/arrays.ts';
import type { Cut } from './cut.ts';
import { FlowPath } from './flow-path.ts';
import type { Implications } from './implications.ts';
import { Knapsack } from './knapsack.ts';
import { Path } from './path.ts';
import { coverCut, roundingCut } from './rounding.ts';
import { Vertex } from './vertex.ts';

const longestPath = 6;
const longestFlowPath = 16;
/** Paths from one row end once their equations have had this many entries. */
const entriesPerPath = 400;
const mostTableauRows = 100;
/** A tableau row is used only if its basic integer is this far from whole. */
const leastFraction = 0.02;

/** Finds cuts for any model: from implications, from single rows, from paths of rows and from the tableau. */
export class Separation {
  readonly cuts: Cut[] = [];
  private readonly vertex: Vertex;
  private readonly knapsack: Knapsack;

  /** `basis` must be optimal, at bounds that hold for the whole tree. */
  constructor(
    private readonly basis: Basis,
    private readonly mostEntries: number,
  ) {
    this.vertex = new Vertex(basis);
    this.knapsack = new Knapsack(this.vertex);
  }

  fromImplications(implications: Implications, isLate: () => boolean): void {
    for (const cut of implications.cutsAt(this.vertex, isLate)) this.take(cut);
  }

  /** From each of the first `rowCount` rows on. */
  alongPaths(rowCount: number, isLate: () => boolean): void {
    const { vertex } = this;
    const [path, flows, seen] = [new Path(vertex, rowCount), new FlowPath(vertex), new Set<string>()];
    for (let first = 0; first < rowCount && !(first % 64 === 0 && isLate()); first++) {
      if (vertex.isBound[first]) continue;
      path.start(first, 1);
      this.round(path.equation, true);
      if (!vertex.isTight(first)) continue;
      for (let entries = path.equation.count; path.rows.length < longestPath && entries < entriesPerPath; ) {
        if (!path.extend()) break;
        const { key } = path;
        if (seen.has(key)) break;
        seen.add(key);
        this.round(path.equation, false);
        entries += path.equation.count;
      }
      for (const sign of [1, -1]) {
        path.start(first, sign);
        this.followFlow(path, flows);
      }
    }
  }

  /** Gomory's (1960) cuts, from the rows of the most fractional integers. */
  fromTableau(isLate: () => boolean): void {
    const { basis, vertex } = this;
    const { basicAt, values, model } = basis;
    const equation = new Accumulator(values.length);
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
      if (entries <= 2 * this.mostEntries) this.round(equation, false);
    }
  }

  private round(equation: Accumulator, triesCovers: boolean): void {
    const { knapsack } = this;
    for (const sign of [1, -1]) {
      if (!knapsack.fill(equation, sign)) continue;
      this.take(roundingCut(knapsack));
      if (triesCovers) this.take(coverCut(knapsack));
    }
  }

  private followFlow(path: Path, flows: FlowPath): void {
    let entries = 0;
    flows.clear();
    do {
      this.take(flows.add(path.equation));
      entries += path.equation.count;
    } while (path.rows.length < longestFlowPath && entries < 2 * entriesPerPath && path.extend(true));
  }

  private take(cut: Cut | undefined): void {
    if (cut && cut.indices.length <= this.mostEntries) this.cuts.push(cut);
  }
}
