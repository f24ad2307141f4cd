import type { EchelonPrices } from './prices.ts';

/** A chance to make an item. */
export interface Offer {
  /** When its units arrive. */
  period: number;
  fixedCost: number;
  unitCost: number;
  /** What the cheapest plan takes of it. */
  units: number;
}

/**
 * The cheapest way to meet a requirement without limits on the lots (Wagner and Whitin 1958, with the backlog of Zangwill
 * 1969). Each lot serves a span of periods around its own. `offers` are in the order of their periods.
 */
export class SingleItem {
  /** By period: the least cost of all that is due before it, with the offer and first period of the last span. */
  private readonly costs: Float64Array;
  private readonly lastOffers: Int32Array;
  private readonly lastFirsts: Int32Array;
  /** The cost that `bestFirst` found. */
  private upTo = 0;

  constructor(
    private readonly due: number[],
    private readonly prices: EchelonPrices,
    readonly offers: Offer[],
  ) {
    this.costs = new Float64Array(due.length + 1);
    this.lastOffers = new Int32Array(due.length + 1);
    this.lastFirsts = new Int32Array(due.length + 1);
  }

  solve(): number {
    const { due, costs, offers, lastOffers, lastFirsts } = this;
    const { ahead } = this.prices;
    const periods = due.length;
    costs.fill(Infinity)[0] = 0;
    for (let period = 0, next = 0; period < periods; period++) {
      for (; offers[next]?.period === period; next++) {
        const offer = offers[next];
        const first = this.bestFirst(period, offer.unitCost);
        let cost = this.upTo + offer.fixedCost;
        let perUnit = offer.unitCost;
        offer.units = 0;
        for (let last = period; last < periods; last++) {
          cost += perUnit * due[last];
          perUnit += ahead[last];
          if (cost >= costs[last + 1]) continue;
          costs[last + 1] = cost;
          lastOffers[last + 1] = next;
          lastFirsts[last + 1] = first;
        }
      }
      if (due[period] === 0 && costs[period] <= costs[period + 1]) {
        costs[period + 1] = costs[period];
        lastOffers[period + 1] = -1;
        lastFirsts[period + 1] = period;
      }
    }
    // What is due from some period on is never made.
    let end = this.bestFirst(periods, 0);
    for (; end > 0 && this.upTo < Infinity; end = lastFirsts[end])
      for (let period = lastFirsts[end]; period < end && lastOffers[end] >= 0; period++)
        offers[lastOffers[end]].units += due[period];
    return this.upTo;
  }

  /** From which period on the needs before `period` had best wait for a lot in it. */
  private bestFirst(period: number, unitCost: number): number {
    const { due, costs } = this;
    const { behind } = this.prices;
    let best = period;
    let waiting = 0;
    let perUnit = unitCost;
    this.upTo = costs[period];
    for (let first = period - 1; first >= 0 && waiting < this.upTo; first--) {
      perUnit += behind[first];
      if (due[first] > 0) waiting += perUnit * due[first];
      if (costs[first] + waiting >= this.upTo) continue;
      this.upTo = costs[first] + waiting;
      best = first;
    }
    return best;
  }
}
