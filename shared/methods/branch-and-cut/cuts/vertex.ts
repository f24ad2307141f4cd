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
  /** How far a variable is above its nearest lower bound and below its nearest upper one, variable bounds included. */
  readonly below: Float64Array;
  readonly above: Float64Array;
  /** By column: the nearest lower and upper variable bounds, where they are as near as its own bounds. */
  private readonly floors: (VariableBound | undefined)[];
  private readonly ceilings: (VariableBound | undefined)[];

  constructor(readonly basis: Basis) {
    const { model, columnCount } = basis;
    this.model = model;
    this.values = basis.values;
    this.lower = basis.lower.slice();
    this.upper = basis.upper.slice();
    this.below = this.values.map((value, variable) => value - this.lower[variable]);
    this.above = this.values.map((value, variable) => this.upper[variable] - value);
    this.units = new Float64Array(this.values.length);
    this.units.set(model.integer);
    this.isBound = new Uint8Array(basis.rowCount);
    [this.floors, this.ceilings] = [new Array(columnCount).fill(undefined), new Array(columnCount).fill(undefined)];
    const { starts, indices, values } = model.rows;
    for (let row = 0; row < basis.rowCount; row++) {
      const from = starts[row];
      const to = starts[row + 1];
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

  /** Its own lower bound for a positive `side`, and otherwise its upper one. */
  boundOn(variable: number, side: number): number {
    return side > 0 ? this.lower[variable] : this.upper[variable];
  }

  /** How far a variable is from the nearest of all its bounds. */
  room(variable: number): number {
    return Math.min(this.below[variable], this.above[variable]);
  }

  isTight(row: number): boolean {
    return this.room(this.basis.columnCount + row) <= tolerance.used;
  }

  isFractional(variable: number): boolean {
    return Math.abs(this.values[variable] - Math.round(this.values[variable])) > tolerance.violation;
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
    this.below[slack] = this.values[slack] - this.lower[slack];
    this.above[slack] = this.upper[slack] - this.values[slack];
  }

  private readBound(row: number): void {
    const { rows, rowLower, rowUpper, integer } = this.model;
    const from = rows.starts[row];
    const own = integer[rows.indices[from]] ? from + 1 : from;
    const other = own === from ? from + 1 : from;
    const variable = rows.indices[own];
    const column = rows.indices[other];
    const entry = rows.values[own];
    this.isBound[row] = 1;
    for (const side of [1, -1]) {
      const constant = (side * entry > 0 ? rowLower[row] : rowUpper[row]) / entry;
      const slope = -rows.values[other] / entry;
      const room = side * (this.values[variable] - constant - slope * this.values[column]);
      const rooms = side > 0 ? this.below : this.above;
      if (!Number.isFinite(room) || room > rooms[variable] + tolerance.zero) continue;
      rooms[variable] = room;
      (side > 0 ? this.floors : this.ceilings)[variable] = { column, slope, constant };
    }
  }
}
