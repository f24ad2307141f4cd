import { Accumulator } from '../../../lp/accumulator.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { type Cut, cutFrom } from './cut.ts';
import type { Vertex } from './vertex.ts';

const noGate = -1;

/**
 * The path inequality of Van Roy and Wolsey (1987), which on stock rows is the (l,S) inequality. Each of a series of
 * equations says that some inflows meet a demand, and the demands rise. An inflow counts either with its largest weight,
 * or by its gate with the rises that it takes part in. This holds because the last demand whose gates are all shut is met
 * by the flows that count as they are, and each later rise has an open gate.
 */
export class FlowPath {
  private demand = 0;
  private readonly weights: Accumulator;
  private readonly rises: Accumulator;
  private readonly sum: Accumulator;
  /** By variable, a fractional integer that holds it at its lower bound while it is at its own. */
  private readonly gates: Int32Array;

  constructor(private readonly vertex: Vertex) {
    const { values, lower, model } = vertex;
    [this.weights, this.rises, this.sum] = [0, 1, 2].map(() => new Accumulator(values.length));
    this.gates = new Int32Array(values.length).fill(noGate);
    for (let column = 0; column < model.cost.length; column++) {
      const ceiling = vertex.variableBound(column, -1);
      const isShut = ceiling && ceiling.constant + ceiling.slope * lower[ceiling.column] <= lower[column];
      const gate = model.integer[column] ? column : isShut ? ceiling.column : noGate;
      if (gate !== noGate && values[gate] - lower[gate] < 1 - tolerance.violation) this.gates[column] = gate;
    }
  }

  clear(): void {
    this.demand = 0;
    this.weights.clear();
    this.rises.clear();
  }

  /** Takes `equation ≥ 0` into the series if its demand is the highest yet, and returns the cut so far. */
  add({ indices, values, count }: Accumulator): Cut | undefined {
    const { vertex, weights, rises } = this;
    let demand = 0;
    for (let at = 0; at < count; at++) {
      const variable = indices[at];
      if (Math.abs(values[variable]) >= tolerance.sameSum)
        demand -= values[variable] * vertex.boundOn(variable, this.sideOf(variable));
    }
    if (!(demand > this.demand + tolerance.violation && demand < Infinity)) return undefined;
    for (let at = 0; at < count; at++) {
      const variable = indices[at];
      const weight = this.sideOf(variable) * values[variable];
      if (weight < tolerance.sameSum || vertex.lower[variable] === vertex.upper[variable]) continue;
      weights.add(variable, Math.max(0, weight - weights.values[variable]));
      rises.add(variable, demand - this.demand);
    }
    this.demand = demand;
    return this.cut();
  }

  private cut(): Cut | undefined {
    const { vertex, weights, rises, gates, sum } = this;
    let supply = 0;
    for (let at = 0; at < weights.count; at++)
      supply += Math.min(this.byFlow(weights.indices[at]), this.byGate(weights.indices[at]));
    if (!(supply < this.demand * (1 - tolerance.looseRounding))) return undefined;
    let limit = -this.demand;
    sum.clear();
    for (let at = 0; at < weights.count; at++) {
      const inflow = weights.indices[at];
      const isGated = this.byGate(inflow) < this.byFlow(inflow);
      const variable = isGated ? gates[inflow] : inflow;
      const entry = isGated ? rises.values[inflow] : this.sideOf(inflow) * weights.values[inflow];
      vertex.addTerm(variable, -entry, sum);
      limit -= entry * vertex.boundOn(variable, entry);
    }
    return cutFrom(sum, limit, vertex);
  }

  private byFlow(inflow: number): number {
    const { vertex } = this;
    return this.weights.values[inflow] * Math.abs(vertex.values[inflow] - vertex.boundOn(inflow, this.sideOf(inflow)));
  }

  private byGate(inflow: number): number {
    const gate = this.gates[inflow];
    const { values, lower } = this.vertex;
    return gate === noGate ? Infinity : this.rises.values[inflow] * (values[gate] - lower[gate]);
  }

  /** 1 for a variable that is measured from its lower bound, and -1 from its upper one. */
  private sideOf(variable: number): number {
    const { values, lower, upper } = this.vertex;
    if (lower[variable] === -Infinity) return -1;
    return this.gates[variable] !== noGate || upper[variable] - values[variable] > tolerance.used ? 1 : -1;
  }
}
