import { Random } from '../../../../support/random.ts';
import { fillerCost, type Line, none, type Schedule } from '../line.ts';
import type { Counts } from './counts.ts';
import type { Estimates } from './estimates.ts';
import { Layer } from './layer.ts';
import { Steps } from './steps.ts';

export interface SweepRules {
  /** The most states kept at a boundary. */
  width: number;
  /** Only schedules that cost less are sought. */
  cutoff: number;
  /** A narrower width for this period, where time is running out. 0 gives up. */
  widthAt?(period: number, statesSoFar: number): number;
}

export interface Swept {
  schedule?: Schedule;
  /** No schedule costs less. It is the schedule's cost, or the cutoff, unless the width left out a better state. */
  bound: number;
}

/**
 * A dynamic program from the last period to the first, which keeps the states with the lowest bounds. Backwards it
 * meets no dead ends: whatever orders are left can be made, if there are as many periods left.
 */
export class Sweep {
  private readonly setups: number;
  private readonly hashTerms: Int32Array;
  private readonly steps: Steps;
  private layer: Layer;
  private next: Layer;

  constructor(
    private readonly line: Line,
    private readonly counts: Counts,
    private readonly estimates: Estimates,
    private readonly rules: SweepRules,
  ) {
    this.setups = line.due.length;
    const random = new Random(1);
    this.hashTerms = Int32Array.from(line.due, () => random.seed());
    const capacity = Math.max(rules.width, this.setups);
    this.steps = new Steps(capacity * (line.keepsSetup ? this.setups + 1 : 2 * this.setups));
    [this.layer, this.next] = [new Layer(capacity, this.setups), new Layer(capacity, this.setups)];
  }

  run(): Swept {
    const { line, rules, setups } = this;
    const orders = line.due.map(({ length }) => length);
    this.layer.clear(setups);
    for (const setup of line.successor === undefined ? orders.keys() : [line.successor]) {
      this.layer.left.set(orders, this.layer.size * setups);
      this.layer.admit(setup, 0, 0, 0);
    }
    const trail: Int32Array[] = new Array(line.periods);
    let [bound, states] = [rules.cutoff, 0];
    for (let period = line.periods - 1; period >= 0 && this.layer.size > 0; period--) {
      const width = Math.min(rules.width, rules.widthAt?.(period, states) ?? Infinity);
      this.expand(period);
      bound = Math.min(bound, this.select(period, width));
      [this.layer, this.next] = [this.next, this.layer];
      trail[period] = this.layer.step.slice(0, this.layer.size);
      states += this.layer.size;
    }
    const totals = Array.from(
      { length: this.layer.size },
      (_, state) => this.layer.cost[state] + line.opening[this.layer.setup[state]],
    );
    if (totals.length === 0) return { bound };
    const cost = Math.min(...totals);
    return { schedule: this.scheduleFrom(totals.indexOf(cost), trail), bound: Math.min(bound, cost) };
  }

  /** Lists what `period` can be in each state, unless its bound reaches the cutoff. */
  private expand(period: number): void {
    const { line, layer, steps, setups } = this;
    const { due, holding, keepsSetup } = line;
    const { ready, away } = this.estimates;
    const { cutoff } = this.rules;
    const cells = [period * setups, (period + 1) * setups];
    const [least, most, origin] = [this.counts.least, this.counts.most, this.counts.origin].map((all) =>
      all.subarray(...cells),
    );
    const shares = new Float64Array(setups);
    steps.size = 0;
    for (let state = 0; state < layer.size; state++) {
      const [first, following] = [state * setups, layer.setup[state]];
      // A product that cannot be away before this period must be the one that takes it.
      let [total, orders, forced, forcedCount] = [layer.cost[state], 0, 0, 0];
      for (let setup = 0; setup < setups; setup++) {
        const left = layer.left[first + setup];
        const share = left <= most[setup] ? away[origin[setup] + left] : Infinity;
        orders += left;
        if (share === Infinity) {
          forced = setup;
          forcedCount++;
        }
        shares[setup] = share === Infinity ? 0 : share;
        total += shares[setup];
      }
      if (forcedCount > 1) continue;
      for (let setup = forced, end = forcedCount > 0 ? forced + 1 : setups; setup < end; setup++) {
        const left = layer.left[first + setup];
        const others = total - shares[setup] + line.changeover[setup][following];
        if (left > least[setup] && left - 1 <= most[setup]) {
          const bound = others + holding[setup] * (due[setup][left - 1] - period) + ready[origin[setup] + left - 1];
          if (bound < cutoff) steps.add(2 * (first + setup) + 1, bound);
        }
        if (orders <= period && left <= most[setup] && (setup === following || !keepsSetup)) {
          const bound = others + fillerCost(line, setup, period) + ready[origin[setup] + left];
          if (bound < cutoff) steps.add(2 * (first + setup), bound);
        }
      }
    }
  }

  /** Takes the best steps into the next layer, and returns the least bound of those that it leaves out. */
  private select(period: number, width: number): number {
    const { line, layer, next, steps, setups } = this;
    steps.rank();
    next.clear(Math.min(width, steps.size));
    let rank = 0;
    for (; rank < steps.size && next.size < width; rank++) {
      const code = steps.code[steps.ranked[rank]];
      const [state, setup, makes] = [((code >> 1) / setups) | 0, (code >> 1) % setups, code & 1];
      const [from, to] = [state * setups, next.size * setups];
      for (let each = 0; each < setups; each++) next.left[to + each] = layer.left[from + each];
      next.left[to + setup] -= makes;
      const own = makes
        ? line.holding[setup] * (line.due[setup][next.left[to + setup]] - period)
        : fillerCost(line, setup, period);
      const cost = layer.cost[state] + own + line.changeover[setup][layer.setup[state]];
      next.admit(setup, (layer.hash[state] + makes * this.hashTerms[setup]) | 0, cost, code);
    }
    let leftOut = steps.overflow;
    for (; rank < steps.size; rank++) leftOut = Math.min(leftOut, steps.bound[steps.ranked[rank]]);
    return leftOut;
  }

  private scheduleFrom(last: number, trail: Int32Array[]): Schedule {
    const { keepsSetup, products } = this.line;
    let state = last;
    return trail.map((codes) => {
      const code = codes[state];
      const setup = (code >> 1) % this.setups;
      state = Math.floor((code >> 1) / this.setups);
      return code & 1 || (!keepsSetup && setup < products) ? setup : none;
    });
  }
}
