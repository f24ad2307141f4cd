import * as tolerance from '../../model/tolerances.ts';
import type { Basis } from './basis.ts';

/** The leaving variable's row of the tableau, and the ratio test on it. */
export class PivotRow {
  /** Its row of the inverse, which is also its entries for the slacks. */
  readonly inverse: Float64Array;
  squaredNorm = 0;
  /** After `chooseEntering`: the entering variable's entry, and by how much the objective will rise. */
  pivot = 0;
  gain = 0;
  /** The variables that the step passes, which go to their other bounds. */
  readonly flips: Int32Array;
  flipCount = 0;
  private readonly variables: Int32Array;
  private readonly entries: Float64Array;
  private count = 0;
  private readonly dense: Float64Array;
  /** Of the variables that limit the step: which they are, their entries' sizes, and their reduced costs' sizes. */
  private readonly blockers: Int32Array;
  private readonly sizes: Float64Array;
  private readonly rooms: Float64Array;

  constructor(private readonly basis: Basis) {
    const size = basis.values.length;
    this.inverse = new Float64Array(basis.rowCount);
    this.dense = new Float64Array(basis.columnCount);
    [this.variables, this.blockers, this.flips] = [0, 1, 2].map(() => new Int32Array(size));
    [this.entries, this.sizes, this.rooms] = [0, 1, 2].map(() => new Float64Array(size));
  }

  /** Goes by rows or by columns, whichever has fewer entries. The columns have `liveEntries`. */
  compute(position: number, liveEntries: number): void {
    const { inverse, variables, entries, basis } = this;
    const { columnCount, isBasic } = basis;
    const { starts } = basis.model.rows;
    inverse.fill(0);
    inverse[position] = 1;
    basis.etas.backward(inverse);
    let count = 0;
    let rowEntries = 0;
    let squaredNorm = 0;
    for (let row = 0; row < inverse.length; row++) {
      const weight = inverse[row];
      if (weight === 0) continue;
      squaredNorm += weight * weight;
      rowEntries += starts[row + 1] - starts[row];
      if (isBasic[columnCount + row]) continue;
      variables[count] = columnCount + row;
      entries[count++] = weight;
    }
    this.squaredNorm = squaredNorm;
    this.count = rowEntries < liveEntries ? this.addByRows(count) : this.addByColumns(count);
  }

  /**
   * The long-step ratio test (Fourer 1994), with the tolerance of Harris (1973) in each group of breakpoints.
   * `excess` is how far the leaving variable is above its bounds, or (negative) below them. -1 if nothing limits the step.
   */
  chooseEntering(excess: number): number {
    const { variables, entries, blockers, sizes, rooms, flips } = this;
    const { moves, reducedCosts, lower, upper } = this.basis;
    const direction = Math.sign(excess);
    const noise = tolerance.zero;
    let left = 0;
    let longest = Infinity;
    for (let at = 0; at < this.count; at++) {
      const variable = variables[at];
      const size = direction * moves[variable] * entries[at];
      if (size < noise) continue;
      const room = moves[variable] * reducedCosts[variable];
      blockers[left] = variable;
      sizes[left] = size;
      rooms[left++] = room;
      if (room + noise < longest * size) longest = Math.max(0, room + noise) / size;
    }
    let slope = Math.abs(excess);
    this.flipCount = this.gain = 0;
    while (left > 0) {
      let best = -1;
      let bestSize = 0;
      let drop = 0;
      let gain = 0;
      let next = Infinity;
      let kept = 0;
      let flipCount = this.flipCount;
      // Rounding must not leave the group empty.
      longest *= 1 + tolerance.tiny;
      for (let at = 0; at < left; at++) {
        const variable = blockers[at];
        const size = sizes[at];
        const room = rooms[at];
        if (room > longest * size) {
          blockers[kept] = variable;
          sizes[kept] = size;
          rooms[kept++] = room;
          if (room + noise < next * size) next = (room + noise) / size;
          continue;
        }
        flips[flipCount++] = variable;
        drop += size * (upper[variable] - lower[variable]);
        gain += room * (upper[variable] - lower[variable]);
        if (size <= bestSize) continue;
        best = variable;
        bestSize = size;
      }
      if (slope - drop <= tolerance.primal) {
        this.pivot = direction * moves[best] * bestSize;
        this.gain += (slope * moves[best] * reducedCosts[best]) / bestSize;
        return best;
      }
      slope -= drop;
      this.gain += gain;
      this.flipCount = flipCount;
      left = kept;
      longest = next;
    }
    return -1;
  }

  stepDuals(step: number): void {
    const { variables, entries, count } = this;
    const { reducedCosts } = this.basis;
    for (let at = 0; at < count; at++) reducedCosts[variables[at]] -= step * entries[at];
  }

  private addByRows(from: number): number {
    const { inverse, variables, entries, dense } = this;
    const { live, liveCount, moves } = this.basis;
    const { starts, indices, values } = this.basis.model.rows;
    dense.fill(0);
    for (let row = 0; row < inverse.length; row++) {
      const weight = inverse[row];
      if (weight === 0) continue;
      for (let entry = starts[row], stop = starts[row + 1]; entry < stop; entry++)
        dense[indices[entry]] += weight * values[entry];
    }
    let count = from;
    for (let at = 0; at < liveCount; at++) {
      const column = live[at];
      if (dense[column] === 0 || moves[column] === 0) continue;
      variables[count] = column;
      entries[count++] = dense[column];
    }
    return count;
  }

  private addByColumns(from: number): number {
    const { inverse, variables, entries } = this;
    const { live, liveCount, moves } = this.basis;
    const { starts, indices, values } = this.basis.columns;
    let count = from;
    for (let at = 0; at < liveCount; at++) {
      const column = live[at];
      if (moves[column] === 0) continue;
      let total = 0;
      for (let entry = starts[column], stop = starts[column + 1]; entry < stop; entry++)
        total += inverse[indices[entry]] * values[entry];
      if (total === 0) continue;
      variables[count] = column;
      entries[count++] = total;
    }
    return count;
  }
}
