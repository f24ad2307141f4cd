import type { SparseMatrix } from '../../model/model.ts';
import * as tolerance from '../../model/tolerances.ts';
import type { EtaFile } from './eta-file.ts';
import { Nucleus } from './nucleus.ts';

const unassigned = -1;

/**
 * Writes the LU factors of a basis. A basic slack stays in its own row and needs no factor. Singletons are their own
 * factors, and only what remains is eliminated (Suhl and Suhl 1990).
 */
export class Factoriser {
  private readonly nucleus = new Nucleus();
  private readonly columnCount: number;
  /** The basic columns that have no row yet come first. */
  private readonly basics: Int32Array;
  private waiting = 0;
  /** By row: how many waiting columns it has, and the exclusive or of their numbers, which names the last one. */
  private readonly counts: Int32Array;
  private readonly members: Int32Array;
  private readonly queue: Int32Array;
  /** The rows of the column singletons, as they were found. */
  private readonly singletons: Int32Array;
  private readonly isPlaced: Uint8Array;
  /** From a row to its number in the nucleus, and back. */
  private readonly inner: Int32Array;
  private readonly outer: Int32Array;

  constructor(
    private readonly columns: SparseMatrix,
    private readonly basicAt: Int32Array,
    /** The rows to leave out. Their slacks are basic. */
    private readonly isIdle: Uint8Array,
    private readonly etas: EtaFile,
  ) {
    const list = (): Int32Array => new Int32Array(basicAt.length);
    this.columnCount = columns.starts.length - 1;
    this.isPlaced = new Uint8Array(this.columnCount);
    [this.basics, this.counts, this.members, this.queue] = [list(), list(), list(), list()];
    [this.singletons, this.inner, this.outer] = [list(), list(), list()];
  }

  /** Reorders `basicAt` so that each variable is at its pivot's row. Slacks replace the columns that depend on others. */
  factorise(): void {
    const { basicAt, columnCount, etas, inner } = this;
    etas.restart();
    this.waiting = 0;
    inner.fill(unassigned);
    for (let position = 0; position < basicAt.length; position++) {
      const variable = basicAt[position];
      if (variable >= columnCount) inner[variable - columnCount] = variable;
      else this.basics[this.waiting++] = variable;
    }
    basicAt.set(inner);
    const found = this.findColumnSingletons();
    this.writeRowSingletons();
    if (this.waiting > 0) this.writeNucleus();
    for (let at = found - 1; at >= 0; at--) this.writeColumn(this.singletons[at]);
    etas.factored = etas.end;
  }

  private findColumnSingletons(): number {
    const { basicAt, basics, singletons } = this;
    const { starts, indices, values } = this.columns;
    let found = 0;
    // The nucleus finds those that a few passes leave.
    for (let pass = 0, before = -1; pass < 4 && found > before; pass++) {
      before = found;
      for (let at = this.waiting - 1; at >= 0; at--) {
        const column = basics[at];
        let count = 0;
        let last = 0;
        for (let entry = starts[column]; entry < starts[column + 1] && count < 2; entry++) {
          if (basicAt[indices[entry]] !== unassigned) continue;
          count++;
          last = entry;
        }
        if (count !== 1 || Math.abs(values[last]) < tolerance.zero) continue;
        basicAt[indices[last]] = column;
        singletons[found++] = indices[last];
        basics[at] = basics[--this.waiting];
      }
    }
    return found;
  }

  private writeRowSingletons(): void {
    const { basicAt, basics, counts, members, queue, isPlaced } = this;
    const { starts, indices } = this.columns;
    counts.fill(0);
    members.fill(0);
    for (let at = 0; at < this.waiting; at++) {
      const column = basics[at];
      isPlaced[column] = 0;
      for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
        counts[indices[entry]]++;
        members[indices[entry]] ^= column;
      }
    }
    let queued = 0;
    for (let row = 0; row < counts.length; row++)
      if (counts[row] === 1 && basicAt[row] === unassigned) queue[queued++] = row;
    while (queued > 0) {
      const row = queue[--queued];
      if (counts[row] !== 1) continue;
      const column = members[row];
      basicAt[row] = column;
      isPlaced[column] = 1;
      this.writeColumn(row);
      for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
        const other = indices[entry];
        members[other] ^= column;
        if (--counts[other] === 1 && basicAt[other] === unassigned) queue[queued++] = other;
      }
    }
    for (let at = this.waiting - 1; at >= 0; at--) if (isPlaced[basics[at]]) basics[at] = basics[--this.waiting];
  }

  private writeNucleus(): void {
    const { basicAt, basics, inner, outer, nucleus, etas, waiting } = this;
    const { starts, indices, values } = this.columns;
    for (let row = 0, count = 0; row < basicAt.length; row++) {
      inner[row] = basicAt[row] === unassigned ? count++ : unassigned;
      if (inner[row] !== unassigned) outer[inner[row]] = row;
    }
    nucleus.reset(waiting);
    for (let at = 0; at < waiting; at++) {
      for (let entry = starts[basics[at]]; entry < starts[basics[at] + 1]; entry++)
        if (inner[indices[entry]] !== unassigned) nucleus.set(inner[indices[entry]], at, values[entry]);
    }
    nucleus.eliminate(etas, outer);
    let isSingular = false;
    for (let step = waiting - 1; step >= 0; step--) {
      const at = nucleus.order[step];
      if (nucleus.pivotRows[at] < 0) {
        isSingular = true;
        continue;
      }
      const row = outer[nucleus.pivotRows[at]];
      basicAt[row] = basics[at];
      etas.reserve(basicAt.length);
      for (let entry = starts[basics[at]]; entry < starts[basics[at] + 1]; entry++)
        if (inner[indices[entry]] === unassigned && !this.isIdle[indices[entry]])
          etas.add(indices[entry], values[entry]);
      etas.close(row, nucleus.addUpper(at, etas, outer));
    }
    // A row without a pivot has had no eta of its own, which is just what its slack needs.
    if (isSingular)
      for (const row of basicAt.keys()) if (basicAt[row] === unassigned) basicAt[row] = this.columnCount + row;
  }

  private writeColumn(row: number): void {
    const { etas } = this;
    const { starts, indices, values } = this.columns;
    const column = this.basicAt[row];
    let pivot = 1;
    etas.reserve(starts[column + 1] - starts[column]);
    for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
      if (indices[entry] === row) pivot = values[entry];
      else if (!this.isIdle[indices[entry]]) etas.add(indices[entry], values[entry]);
    }
    etas.close(row, pivot);
  }
}
