import { fillBackwards } from '../greedy.ts';
import { fillerCost, type Line, none } from '../line.ts';
import type { Counts } from './counts.ts';

/**
 * The Lagrangian relaxation of "each order is made once". What is left is a shortest walk through the periods, in
 * which a run makes consecutive orders of its product and earns their prices, but forgets what earlier runs made.
 */
export class WalkRelaxation {
  /** By boundary and setup: the least cost of the periods before, if a run starts there, and if one stops there. */
  readonly start: Float64Array;
  private readonly stop: Float64Array;
  /** By count's entry: the least cost of the periods before, if the next is in that setup. */
  private readonly ready: Float64Array;
  /** Where each product's orders begin among the prices. */
  private readonly firstOrder: number[] = [0];
  /** By the setup after, then the one before. Staying is not a changeover. */
  private readonly arriving: Float64Array;

  constructor(
    private readonly line: Line,
    private readonly counts: Counts,
  ) {
    this.start = new Float64Array(counts.origin.length);
    this.stop = new Float64Array(counts.origin.length);
    this.ready = new Float64Array(counts.entries);
    for (const [setup, { length }] of line.due.entries()) this.firstOrder.push(this.firstOrder[setup] + length);
    this.arriving = Float64Array.from(
      line.changeover.flatMap((_, to) => line.changeover.map((row, from) => (from === to ? Infinity : row[to]))),
    );
  }

  /** The duals of the problem without changeovers, in which the dearest waiting product always goes last. */
  firstPrices(): Float64Array {
    const { due, holding } = this.line;
    const prices = new Float64Array(this.firstOrder[due.length]);
    const made = due.map(() => 0);
    const periodPrices = new Float64Array(this.line.periods);
    fillBackwards(this.line, (product) => -holding[product])?.forEach((product, period) => {
      if (product === none) return;
      const [order, dueDate] = [this.firstOrder[product] + made[product], due[product][made[product]++]];
      prices[order] = periodPrices[period] + holding[product] * (dueDate - period);
      for (let later = period + 1; later <= dueDate && later < periodPrices.length; later++) {
        periodPrices[later] = Math.max(periodPrices[later], periodPrices[period] + holding[product] * (later - period));
      }
    });
    return prices;
  }

  /** Returns the bound at these prices, and sets `shortfall` to 1 less how often the walk makes each order. */
  solve(prices: Float64Array, shortfall: Float64Array): number {
    const { periods, opening, successor } = this.line;
    const setups = opening.length;
    opening.forEach((cost, setup) => {
      this.start[setup] = this.ready[this.counts.origin[setup]] = cost;
    });
    for (let period = 0; period < periods; period++) {
      for (let setup = 0; setup < setups; setup++) this.runOn(period, setup, prices);
      this.changeOver(period + 1);
    }
    const endOf = (setup: number): number =>
      this.ready[this.counts.origin[periods * setups + setup] + this.line.due[setup].length];
    const last = successor ?? opening.reduce((best, _, setup) => (endOf(setup) < endOf(best) ? setup : best), 0);
    this.trace(last, prices, shortfall);
    return prices.reduce((total, price) => total + price, endOf(last));
  }

  private runOn(period: number, setup: number, prices: Float64Array): void {
    const { line, ready } = this;
    const { least, most, origin } = this.counts;
    const before = period * line.due.length + setup;
    const after = before + line.due.length;
    const [due, holding, firstOrder] = [line.due[setup], line.holding[setup], this.firstOrder[setup]];
    const filler = fillerCost(line, setup, period);
    let stop = Infinity;
    for (let count = least[after]; count <= most[after]; count++) {
      const order = count - 1;
      const made =
        order >= least[before] && order <= most[before]
          ? ready[origin[before] + order] + holding * (due[order] - period) - prices[firstOrder + order]
          : Infinity;
      const filled = count <= most[before] ? ready[origin[before] + count] + filler : Infinity;
      const best = Math.min(made, filled);
      ready[origin[after] + count] = best;
      const stopping = line.keepsSetup ? made : best;
      if (stopping < stop) stop = stopping;
    }
    this.stop[after] = stop;
  }

  private changeOver(boundary: number): void {
    const { ready, stop, arriving } = this;
    const { least, most, origin } = this.counts;
    const setups = this.line.due.length;
    const first = boundary * setups;
    for (let to = 0, cell = first; to < setups; to++, cell++) {
      let start = Infinity;
      for (let from = 0; from < setups; from++) {
        const cost = stop[first + from] + arriving[to * setups + from];
        if (cost < start) start = cost;
      }
      this.start[cell] = start;
      for (let entry = origin[cell] + least[cell]; entry <= origin[cell] + most[cell]; entry++) {
        if (start < ready[entry]) ready[entry] = start;
      }
    }
  }

  /** Follows the shortest walk back, by finding at each step which sum gave the stored value. */
  private trace(last: number, prices: Float64Array, shortfall: Float64Array): void {
    const { line, ready, start, stop, arriving } = this;
    const { least, most, origin } = this.counts;
    const setups = line.due.length;
    shortfall.fill(1);
    for (let period = line.periods - 1, setup = last, count = line.due[last].length; period >= 0; period--) {
      const first = (period + 1) * setups;
      let value = ready[origin[first + setup] + count];
      const isChange = value === start[first + setup];
      if (isChange) {
        const to = setup;
        setup = line.due.findIndex((_, from) => stop[first + from] + arriving[to * setups + from] === value);
        value = stop[first + setup];
      }
      const before = period * setups + setup;
      const readyAt = (made: number): number =>
        made >= least[before] && made <= most[before] ? ready[origin[before] + made] : Infinity;
      for (count = isChange ? least[first + setup] : count; count <= most[first + setup]; count++) {
        const order = this.firstOrder[setup] + count - 1;
        if (
          readyAt(count - 1) + line.holding[setup] * (line.due[setup][count - 1] - period) - prices[order] ===
          value
        ) {
          shortfall[order]--;
          count--;
          break;
        }
        if (!isChange || (!line.keepsSetup && readyAt(count) + fillerCost(line, setup, period) === value)) break;
      }
    }
  }
}
