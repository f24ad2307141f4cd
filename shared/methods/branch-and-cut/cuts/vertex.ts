import type { Accumulator } from '../../../lp/accumulator.ts';
import type { Basis } from '../../../lp/node-simplex/basis.ts';
import type { Model } from '../../../model/model.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { greatestCommonDivisor } from '../../../support/divisor.ts';

/** A bound on a continuous column that is `constant + slope · column`, for an integer column. */
export interface VariableBound {
  column: number;
  slope: number;
  constant: number;
}

/** Rows are scaled by powers of two, so this makes the entries of a row of whole numbers whole again. */
const unscaling = 2 ** 16;

/** The root LP's solution as the separators see it. Variables are the columns and then the slacks, as in `Basis`. */
export class Vertex {
  readonly model: Model;
  readonly values: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** What a variable's values are all multiples of, or 0 for a continuous one. */
  readonly units: Float64Array;
  /** By row: whether it is a variable bound. */
  readonly isBound: Uint8Array;
  /** By column: the nearest lower and upper variable bounds, where they are as near as its own bounds. */
  private readonly floors: (VariableBound | undefined)[];
  private readonly ceilings: (VariableBound | undefined)[];

  constructor(readonly basis: Basis) {
    const { model, columnCount } = basis;
    this.model = model;
    this.values = basis.values;
    this.lower = basis.lower.slice();
    this.upper = basis.upper.slice();
    this.units = new Float64Array(this.values.length);
    this.units.set(model.integer);
    this.isBound = new Uint8Array(basis.rowCount);
    [this.floors, this.ceilings] = [new Array(columnCount).fill(undefined), new Array(columnCount).fill(undefined)];
    const { starts, indices, values } = model.rows;
    for (let row = 0; row < basis.rowCount; row++) {
      const [from, to] = [starts[row], starts[row + 1]];
      if (to - from === 2 && model.integer[indices[from]] !== model.integer[indices[from + 1]]) this.readBound(row);
      let isWhole = true;
      for (let entry = from; entry < to && isWhole; entry++)
        isWhole = model.integer[indices[entry]] === 1 && Number.isInteger(unscaling * values[entry]);
      if (isWhole && to > from) this.makeWhole(columnCount + row, values.subarray(from, to));
    }
  }

  variableBound(variable: number, side: number): VariableBound | undefined {
    return variable < this.floors.length ? (side > 0 ? this.floors : this.ceilings)[variable] : undefined;
  }

  /** How far a variable is from its nearest lower (1) or upper (-1) bound. */
  room(variable: number, side: number): number {
    const bound = this.variableBound(variable, side);
    const own = side > 0 ? this.lower[variable] : this.upper[variable];
    return side * (this.values[variable] - (bound ? bound.constant + bound.slope * this.values[bound.column] : own));
  }

  /** Adds a multiple of `rows · x + slack = 0`. */
  addEquation(row: number, factor: number, sum: Accumulator): void {
    this.addTerm(this.basis.columnCount + row, -factor, sum);
    sum.add(this.basis.columnCount + row, factor);
  }

  /** Adds a multiple of a variable, in terms of the columns alone. */
  addTerm(variable: number, factor: number, sum: Accumulator): void {
    const row = variable - this.basis.columnCount;
    const { starts, indices, values } = this.model.rows;
    if (row < 0) sum.add(variable, factor);
    else
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) sum.add(indices[entry], -factor * values[entry]);
  }

  private makeWhole(slack: number, entries: Float64Array): void {
    const unit = greatestCommonDivisor(entries.map((entry) => unscaling * entry)) / unscaling;
    this.units[slack] = unit;
    this.lower[slack] = unit * Math.ceil((this.lower[slack] - tolerance.feasibility) / unit);
    this.upper[slack] = unit * Math.floor((this.upper[slack] + tolerance.feasibility) / unit);
  }

  private readBound(row: number): void {
    const { rows, rowLower, rowUpper, integer } = this.model;
    const from = rows.starts[row];
    const [own, other] = integer[rows.indices[from]] ? [from + 1, from] : [from, from + 1];
    const [variable, column, entry] = [rows.indices[own], rows.indices[other], rows.values[own]];
    this.isBound[row] = 1;
    for (const side of [1, -1]) {
      const constant = (side * entry > 0 ? rowLower[row] : rowUpper[row]) / entry;
      const slope = -rows.values[other] / entry;
      const room = side * (this.values[variable] - constant - slope * this.values[column]);
      if (Number.isFinite(room) && room <= this.room(variable, side) + tolerance.zero)
        (side > 0 ? this.floors : this.ceilings)[variable] = { column, slope, constant };
    }
  }
}
