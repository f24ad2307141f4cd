import type { SparseMatrix } from '../model/model.ts';
import type { Accumulator } from './accumulator.ts';
import { EtaFile } from './eta-file.ts';
import { SparseFactors } from './sparse-factors.ts';

/** A simplex's basis, with pivots on trial that can be taken back. Both solves add their result to `target`. */
export interface BasisInverse {
  /** To the slack basis, which is minus the identity. */
  reset(): void;
  /** From a vector by row to one by position. `target` must be empty. */
  solve(byRow: Accumulator, target: Accumulator): void;
  /** From a vector by position, which it spoils, to one by row. */
  solveTransposed(byPosition: Accumulator, target: Accumulator): void;
  /** `column` is the inverse times the entering column. */
  pivot(leaving: number, column: Accumulator): void;
  commit(): void;
  undo(): void;
  /** Of the committed inverse's row, where that is at hand. */
  squaredNorm?(position: number): number;
}

/** Factorising costs about as much as passing this many entries of etas for each row. */
const etasPerRow = 20;

/** LU factors, and the pivots since in product form. It takes little memory, whatever the number of rows. */
export class FactoredInverse implements BasisInverse {
  private factors!: SparseFactors;
  private readonly etas: EtaFile;
  private committed = 0;

  /** `basicAt` is the simplex's own. Variables beyond `columns` are the rows' slacks. */
  constructor(
    private readonly columns: SparseMatrix,
    private readonly basicAt: Int32Array,
  ) {
    this.etas = new EtaFile(basicAt.length);
  }

  reset(): void {
    this.factorise();
  }

  solve(byRow: Accumulator, target: Accumulator): void {
    this.factors.solve(byRow, target);
    this.etas.applyToColumn(target);
  }

  solveTransposed(byPosition: Accumulator, target: Accumulator): void {
    this.etas.applyToRow(byPosition);
    this.factors.solveTransposed(byPosition, target);
  }

  pivot(leaving: number, column: Accumulator): void {
    this.etas.push(leaving, column);
  }

  commit(): void {
    this.committed = this.etas.count;
    if (this.etas.work > etasPerRow * this.basicAt.length) this.factorise();
  }

  undo(): void {
    this.etas.truncate(this.committed);
  }

  /** Where rounding makes the basis look singular, the etas go on standing for it. */
  private factorise(): void {
    this.etas.work = 0;
    const factors = SparseFactors.of(this.basis());
    if (!factors) return;
    this.factors = factors;
    this.committed = 0;
    this.undo();
  }

  private basis(): SparseMatrix {
    const { columns, basicAt } = this;
    const columnCount = columns.starts.length - 1;
    const starts = new Int32Array(basicAt.length + 1);
    for (let position = 0; position < basicAt.length; position++) {
      const variable = basicAt[position];
      const length = variable < columnCount ? columns.starts[variable + 1] - columns.starts[variable] : 1;
      starts[position + 1] = starts[position] + length;
    }
    const indices = new Int32Array(starts[basicAt.length]);
    const values = new Float64Array(indices.length);
    for (let position = 0; position < basicAt.length; position++) {
      const variable = basicAt[position];
      const isSlack = variable >= columnCount;
      for (let to = starts[position], from = isSlack ? 0 : columns.starts[variable]; to < starts[position + 1]; to++) {
        indices[to] = isSlack ? variable - columnCount : columns.indices[from];
        values[to] = isSlack ? -1 : columns.values[from++];
      }
    }
    return { starts, indices, values };
  }
}
