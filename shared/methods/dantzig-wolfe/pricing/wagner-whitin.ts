/**
 * The dynamic program of Wagner and Whitin (1958) for one item without capacities. Whatever the signs of the unit and
 * holding costs, some best plan makes a lot only when the stock is empty. Set the costs in place, then `solve`.
 */
export class WagnerWhitin {
  /** By period. A setup's cost is not negative, and is Infinity where nothing may be made. */
  readonly setupCost: Float64Array;
  readonly unitCost: Float64Array;
  readonly holdingCost: Float64Array;
  /** The least cost of the first so many periods, and where the last lot of that plan is made. */
  readonly least: Float64Array;
  private readonly lastLot: Int32Array;

  constructor(readonly demand: Float64Array) {
    this.setupCost = new Float64Array(demand.length);
    this.unitCost = new Float64Array(demand.length);
    this.holdingCost = new Float64Array(demand.length);
    this.least = new Float64Array(demand.length + 1);
    this.lastLot = new Int32Array(demand.length + 1);
  }

  /** Infinity if some demand cannot be met. */
  solve(): number {
    const { demand, setupCost, unitCost, holdingCost, least, lastLot } = this;
    const periods = demand.length;
    for (let end = 1; end <= periods; end++) least[end] = Infinity;
    for (let first = 0; first < periods; first++) {
      if (demand[first] === 0 && least[first] <= least[first + 1]) {
        least[first + 1] = least[first];
        lastLot[first + 1] = first;
      }
      let cost = least[first] + setupCost[first];
      for (let last = first, delivered = unitCost[first]; last < periods && cost < Infinity; last++) {
        // Once a period's demand alone pays for a new lot, every longer lot is dearer than two.
        if ((delivered - unitCost[last]) * demand[last] > setupCost[last]) break;
        cost += delivered * demand[last];
        if (cost < least[last + 1]) {
          least[last + 1] = cost;
          lastLot[last + 1] = first;
        }
        delivered += holdingCost[last];
      }
    }
    return least[periods];
  }

  /** Goes through the plan behind the latest `solve`, from the last period back. `stock` is what the period leaves. */
  trace(visit: (period: number, made: number, stock: number) => void): void {
    const { demand, lastLot } = this;
    for (let end = demand.length; end > 0; end = lastLot[end]) {
      for (let period = end - 1, stock = 0; period >= lastLot[end]; stock += demand[period--])
        visit(period, period === lastLot[end] ? stock + demand[period] : 0, stock);
    }
  }
}
