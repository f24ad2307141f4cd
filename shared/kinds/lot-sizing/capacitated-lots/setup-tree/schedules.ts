import { WagnerWhitin } from '../../../../methods/dantzig-wolfe/index.ts';
import type { Product } from '../shop.ts';

/** What branching has decided about a setup. */
export const [undecided, closed, open] = [-1, 0, 1];

/** One product's plan: a column of Manne's LP. */
export interface Schedule {
  product: number;
  cost: number;
  /** By period. An open setup is taken even where nothing is made. */
  setups: number[];
  made: number[];
}

/** Finds a product's cheapest schedule when hours have a price (Wagner and Whitin 1958). */
export class Scheduler {
  private readonly program: WagnerWhitin;
  /** By period: the least cost from it onwards, and over the horizon with and without a lot in it. */
  private readonly onwards: Float64Array;
  private readonly withLot: Float64Array;
  private readonly withoutLot: Float64Array;

  constructor(
    private readonly product: number,
    private readonly rates: Product,
    /** By period. The tree changes them in place. */
    private readonly decisions: Int8Array,
  ) {
    this.program = new WagnerWhitin(Float64Array.from(rates.demand));
    this.program.holdingCost.fill(rates.holdingCost);
    this.onwards = new Float64Array(decisions.length + 1);
    this.withLot = new Float64Array(decisions.length);
    this.withoutLot = new Float64Array(decisions.length);
  }

  /** The cost with hours included, or Infinity if closed setups leave demand unmet. No price may be negative. */
  leastCost(prices: Float64Array): number {
    const { program, decisions } = this;
    const { hoursPerUnit, setupHours, setupCost } = this.rates;
    let taken = 0;
    for (let period = 0; period < decisions.length; period++) {
      const cost = setupCost + setupHours * prices[period];
      if (decisions[period] === open) taken += cost;
      program.setupCost[period] = decisions[period] === undecided ? cost : decisions[period] === open ? 0 : Infinity;
      program.unitCost[period] = hoursPerUnit * prices[period];
    }
    return taken + program.solve();
  }

  /** After `leastCost` at the same prices: decides each setup whose other choice would cost `room` more. */
  decideForced(prices: Float64Array, room: number, decide: (period: number, decision: number) => void): void {
    const { demand, least } = this.program;
    const { decisions, onwards, withLot, withoutLot } = this;
    const { hoursPerUnit, setupHours, setupCost, holdingCost } = this.rates;
    const periods = demand.length;
    for (let first = periods - 1; first >= 0; first--) {
      onwards[first] = demand[first] === 0 ? onwards[first + 1] : Infinity;
      withoutLot[first] = least[first] + onwards[first];
      if (decisions[first] === closed) continue;
      let cost = decisions[first] === open ? 0 : setupCost + setupHours * prices[first];
      // A setup may also be taken and left unused.
      withLot[first] = least[periods] + cost;
      for (let last = first, unitCost = hoursPerUnit * prices[first], splits = 0; last < periods; last++) {
        // With two periods that pay for a new lot, one is left whichever is closed.
        const saving = (unitCost - hoursPerUnit * prices[last]) * demand[last];
        if (saving > setupCost + setupHours * prices[last] && decisions[last] !== closed && ++splits === 2) break;
        cost += unitCost * demand[last];
        unitCost += holdingCost;
        onwards[first] = Math.min(onwards[first], cost + onwards[last + 1]);
        const total = least[first] + cost + onwards[last + 1];
        if (total < withLot[first]) withLot[first] = total;
        for (let within = first + 1; within <= last; within++)
          if (total < withoutLot[within]) withoutLot[within] = total;
      }
    }
    for (let period = 0; period < periods; period++) {
      if (decisions[period] !== undecided) continue;
      if (withLot[period] >= least[periods] + room) decide(period, closed);
      else if (withoutLot[period] >= least[periods] + room) decide(period, open);
    }
  }

  /** The schedule behind the latest `leastCost`. */
  schedule(): Schedule {
    const { decisions, product, rates } = this;
    const setups = new Array<number>(decisions.length);
    const made = new Array<number>(decisions.length);
    let cost = 0;
    this.program.trace((period, units, stock) => {
      made[period] = units;
      setups[period] = units > 0 || decisions[period] === open ? 1 : 0;
      cost += rates.holdingCost * stock + rates.setupCost * setups[period];
    });
    return { product, cost, setups, made };
  }
}
