import { Accumulator } from '../../../lp/accumulator.ts';
import * as tolerance from '../../../model/tolerances.ts';
import type { Vertex } from './vertex.ts';

/** The multipliers of a path stay within this factor of the first. */
const mostMultiplier = 1e4;

/** A sum of tight rows, each of which cancels a continuous column of those before it. */
export class Path {
  /** Over columns and slacks, and equal to 0. */
  readonly equation: Accumulator;
  readonly rows: number[] = [];

  /** It keeps to the first `rowCount` rows. */
  constructor(
    private readonly vertex: Vertex,
    private readonly rowCount: number,
  ) {
    this.equation = new Accumulator(vertex.values.length);
  }

  /** The same for the same rows in any order. */
  get key(): string {
    return this.rows.toSorted((one, other) => one - other).join();
  }

  start(row: number, sign: number): void {
    this.rows.length = 0;
    this.equation.clear();
    this.add(row, sign);
  }

  /** Cancels the column furthest from its bounds, by its shortest row. With `isOutflow`, only one of negative weight. */
  extend(isOutflow = false): boolean {
    const { vertex, equation } = this;
    const { columns, columnCount, model } = vertex.basis;
    const { starts, indices, values } = columns;
    let bestRoom = tolerance.used;
    let bestLength = 0;
    let bestRow = -1;
    let bestFactor = 0;
    for (let at = 0; at < equation.count; at++) {
      const column = equation.indices[at];
      const weight = equation.values[column];
      if (column >= columnCount || vertex.units[column] > 0) continue;
      if ((isOutflow ? -weight : Math.abs(weight)) < tolerance.zero) continue;
      const room = vertex.room(column);
      for (let entry = starts[column]; entry < starts[column + 1] && room >= bestRoom; entry++) {
        const row = indices[entry];
        if (row >= this.rowCount || !vertex.isTight(row) || this.rows.includes(row)) continue;
        const length = model.rows.starts[row + 1] - model.rows.starts[row];
        const factor = -weight / values[entry];
        const isSafe = Math.abs(factor) <= mostMultiplier && Math.abs(factor) * mostMultiplier >= 1;
        if (!isSafe || (room === bestRoom && length >= bestLength)) continue;
        bestRoom = room;
        bestLength = length;
        bestRow = row;
        bestFactor = factor;
      }
    }
    if (bestRow >= 0) this.add(bestRow, bestFactor);
    return bestRow >= 0;
  }

  private add(row: number, factor: number): void {
    this.rows.push(row);
    this.vertex.addEquation(row, factor, this.equation);
  }
}
