import { type SparseMatrix, transpose } from '../model/model.ts';
import * as tolerance from '../model/tolerances.ts';
import type { Accumulator } from './accumulator.ts';
import { eliminate, type Triangles } from './elimination.ts';

/** The LU factors of a basis. A solve visits only the steps that its result reaches, which a bit set keeps in order. */
export class SparseFactors {
  private readonly lowerByRow: SparseMatrix;
  private readonly upperByRow: SparseMatrix;
  /** By step. Both are empty between solves. */
  private readonly work: Float64Array;
  private readonly reached: Int32Array;

  /** Of a matrix that is given by column. Undefined if it is singular. */
  static of(columns: SparseMatrix): SparseFactors | undefined {
    const triangles = eliminate(columns);
    return triangles && new SparseFactors(triangles);
  }

  private constructor(private readonly triangles: Triangles) {
    const size = triangles.diagonal.length;
    this.lowerByRow = transpose(triangles.lower, size);
    this.upperByRow = transpose(triangles.upper, size);
    this.work = new Float64Array(size);
    this.reached = new Int32Array((size + 31) >> 5);
  }

  /** Adds the inverse times a vector by row to `target`, which is by column. */
  solve(byRow: Accumulator, target: Accumulator): void {
    const { lower, upper, stepOfRow, columnAt } = this.triangles;
    this.load(byRow, stepOfRow);
    this.forward(lower);
    this.backward(upper, columnAt, target);
  }

  /** Adds a vector by column times the inverse to `target`, which is by row. */
  solveTransposed(byColumn: Accumulator, target: Accumulator): void {
    this.load(byColumn, this.triangles.stepOfColumn);
    this.forward(this.upperByRow);
    this.backward(this.lowerByRow, this.triangles.rowAt, target);
  }

  private load({ indices, values, count }: Accumulator, stepOf: Int32Array): void {
    for (let entry = 0; entry < count; entry++) {
      const step = stepOf[indices[entry]];
      this.work[step] = values[indices[entry]];
      this.reached[step >> 5] |= 1 << step;
    }
  }

  private forward(triangle: SparseMatrix): void {
    const { work, reached } = this;
    const { diagonal } = this.triangles;
    for (let word = 0; word < reached.length; word++) {
      for (let done = 0, bits = reached[word]; bits !== 0; bits = reached[word] & ~done) {
        const lowest = bits & -bits;
        done |= lowest;
        const step = (word << 5) + 31 - Math.clz32(lowest);
        if (Math.abs(work[step]) > tolerance.tiny) this.subtract(triangle, step);
        work[step] /= diagonal[step];
      }
    }
  }

  private backward(triangle: SparseMatrix, indexAt: Int32Array, target: Accumulator): void {
    const { work, reached } = this;
    for (let word = reached.length - 1; word >= 0; word--) {
      while (reached[word] !== 0) {
        const step = (word << 5) + 31 - Math.clz32(reached[word]);
        reached[word] &= ~(1 << step);
        if (Math.abs(work[step]) > tolerance.tiny) {
          target.add(indexAt[step], work[step]);
          this.subtract(triangle, step);
        }
        work[step] = 0;
      }
    }
  }

  private subtract({ starts, indices, values }: SparseMatrix, step: number): void {
    const { work, reached } = this;
    const value = work[step];
    for (let entry = starts[step]; entry < starts[step + 1]; entry++) {
      const other = indices[entry];
      work[other] -= values[entry] * value;
      reached[other >> 5] |= 1 << other;
    }
  }
}
