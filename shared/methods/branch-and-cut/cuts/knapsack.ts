import { Accumulator } from '../../../lp/accumulator.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { type Cut, cutFrom } from './cut.ts';
import type { Vertex } from './vertex.ts';

/** A variable, measured from one of its bounds so that it is never negative. */
export interface Item {
  variable: number;
  /** 1 if it is measured upwards from a lower bound, -1 if downwards from an upper one. */
  side: number;
  /** What one unit of the item is of the variable. */
  unit: number;
  /** Of a continuous column: whether that bound is its variable bound. */
  isVariableBound: boolean;
  weight: number;
  value: number;
  range: number;
}

/**
 * A sum of rows, as a mixed knapsack: its items weigh at most `capacity` (Marchand and Wolsey 2001). Any multipliers
 * give a valid one, so the cuts do not rest on the factorisation.
 */
export class Knapsack {
  integers: Item[] = [];
  /** Only those of negative weight, since the rest can be left out. */
  continuous: Item[] = [];
  capacity = 0;
  private readonly sum: Accumulator;

  constructor(private readonly vertex: Vertex) {
    this.sum = new Accumulator(vertex.values.length);
  }

  /** From `sign · equation ≤ 0`, over columns and slacks. False if a free variable or whole values leave nothing to cut. */
  fill(equation: Accumulator, sign: number): boolean {
    const { vertex, sum } = this;
    this.integers = [];
    this.continuous = [];
    this.capacity = 0;
    sum.clear();
    for (let at = 0; at < equation.count; at++) {
      const variable = equation.indices[at];
      const weight = sign * equation.values[variable];
      // What is left of a cancellation must go even where the column has no bounds.
      if (Math.abs(weight) < tolerance.sameSum) continue;
      if (vertex.units[variable] > 0) sum.add(variable, weight);
      else if (!this.addContinuous(variable, weight)) return false;
    }
    let hasFraction = false;
    for (let at = 0; at < sum.count; at++) {
      const variable = sum.indices[at];
      const lower = vertex.lower[variable];
      const upper = vertex.upper[variable];
      const value = vertex.values[variable];
      const unit = vertex.units[variable];
      const weight = sum.values[variable];
      const side = value - lower <= upper - value ? 1 : -1;
      const bound = side > 0 ? lower : upper;
      if (!Number.isFinite(bound)) return false;
      this.capacity -= weight * bound;
      if (lower === upper || weight === 0) continue;
      const distance = (side * (value - bound)) / unit;
      hasFraction ||= Math.abs(distance - Math.round(distance)) > tolerance.violation;
      const range = (upper - lower) / unit;
      this.integers.push({
        variable,
        side,
        unit,
        isVariableBound: false,
        weight: side * unit * weight,
        value: distance,
        range,
      });
    }
    return hasFraction;
  }

  /** Measures an integer from its other bound. */
  complement(item: Item): void {
    this.capacity -= item.weight * item.range;
    item.side = -item.side;
    item.weight = -item.weight;
    item.value = item.range - item.value;
  }

  /** An inequality over the items as one over the model's columns. Undefined if it is shallow, or its numbers are unsafe. */
  cutOf(entryOf: (item: Item) => number, continuousFactor: number, most: number): Cut | undefined {
    const { vertex, sum } = this;
    let limit = most;
    const add = ({ variable, side, unit, isVariableBound }: Item, entry: number): void => {
      if (entry === 0) return;
      const factor = (side * entry) / unit;
      vertex.addTerm(variable, factor, sum);
      const bound = isVariableBound ? vertex.variableBound(variable, side) : undefined;
      if (bound) sum.add(bound.column, -factor * bound.slope);
      limit += factor * (bound ? bound.constant : vertex.boundOn(variable, side));
    };
    sum.clear();
    for (const item of this.integers) add(item, entryOf(item));
    for (const item of this.continuous) add(item, continuousFactor * item.weight);
    return cutFrom(sum, limit, vertex);
  }

  private addContinuous(variable: number, weight: number): boolean {
    const { vertex } = this;
    const below = vertex.below[variable];
    const above = vertex.above[variable];
    const side = Math.abs(below - above) < tolerance.feasibility ? Math.sign(weight) : below < above ? 1 : -1;
    const value = side > 0 ? below : above;
    if (value === Infinity) return false;
    const bound = vertex.variableBound(variable, side);
    if (bound) this.sum.add(bound.column, weight * bound.slope);
    this.capacity -= weight * (bound ? bound.constant : vertex.boundOn(variable, side));
    if (side * weight < 0 && vertex.lower[variable] < vertex.upper[variable])
      this.continuous.push({
        variable,
        side,
        unit: 1,
        isVariableBound: !!bound,
        weight: side * weight,
        value,
        range: Infinity,
      });
    return true;
  }
}
