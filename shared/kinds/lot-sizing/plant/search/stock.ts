import * as tolerance from '../../../../model/tolerances.ts';
import type { Product } from '../plant.ts';
import type { Books } from './books.ts';

/** One product's stock in a draft, and what it costs. */
export class Stock {
  /** Less than this is rounding. */
  readonly speck: number;
  /** Whether it may not fall below nothing. */
  readonly isFirm: boolean;
  /** By period of order, as of the last `recount`. */
  readonly purchases: Float64Array;
  private readonly levels: number;
  private readonly periods: number;
  /** Whether its cost is one function of each period's level. Otherwise it takes the arrivals and uses apart. */
  private readonly isPlain: boolean;
  private readonly arrivals: number;
  private readonly uses: number;
  private readonly totals: number;
  private readonly reserved: Float64Array;
  private readonly entered: Float64Array;

  static size = (periods: number): number => 3 * periods + 2;

  constructor(
    private readonly books: Books,
    readonly product: Product,
    private readonly usage: number,
    settled: { arrivals: number[]; uses: number[] },
  ) {
    const { demand, backlogCost, purchaseCost, shelfLife, assemblies } = product;
    const periods = demand.length;
    this.periods = periods;
    this.speck = Math.max(tolerance.primal, tolerance.rounding * usage * periods);
    this.isFirm = backlogCost === undefined;
    this.isPlain =
      purchaseCost === undefined &&
      shelfLife >= periods &&
      !product.stale.some(Boolean) &&
      (this.isFirm || assemblies.length === 0);
    [this.levels, this.arrivals, this.uses, this.totals] = [periods, periods, periods, 2].map((count) =>
      books.allot(count),
    );
    [this.purchases, this.reserved, this.entered] = [0, 0, 0].map(() => new Float64Array(periods));
    books.cells.set(settled.arrivals, this.arrivals);
    books.cells.set(settled.uses, this.uses);
    if (this.isPlain) {
      books.charge(periods * this.costAt(0));
      for (const [period, due] of demand.entries())
        this.raise(period, periods, settled.arrivals[period] - settled.uses[period] - due);
    } else this.recount();
  }

  /** At the end of a period: what is held, less what is owed, missing, or bought for it. */
  level(period: number): number {
    return this.books.cells[this.levels + Math.min(period, this.periods - 1)];
  }

  /** Over the periods from `first` to just before `end`, or the last if they lie past it. */
  lowest(first: number, end: number): number {
    let least = this.level(first);
    for (let period = first + 1; period < end && period < this.periods; period++)
      least = Math.min(least, this.level(period));
    return least;
  }

  /** The first period from `first` whose level is below `least`, or the number of periods. */
  firstBelow(least: number, first: number): number {
    let period = Math.min(first, this.periods);
    while (period < this.periods && this.level(period) >= least - this.speck) period++;
    return period;
  }

  /** Units that arrived, or were used, in period `from` now are in period `to`. Past the horizon is never. */
  move(flow: 'arrival' | 'use', from: number, to: number, units: number): void {
    if (this.isPlain) {
      const gain = to < from === (flow === 'arrival') ? units : -units;
      this.raise(Math.min(from, to), Math.min(this.periods, Math.max(from, to)), gain);
      return;
    }
    const place = flow === 'arrival' ? this.arrivals : this.uses;
    if (from < this.periods) this.books.add(place + from, -units);
    if (to < this.periods) this.books.add(place + to, units);
    this.recount();
  }

  private costAt(level: number): number {
    const { holdingCost, backlogCost = 0, safetyStock, safetyCost } = this.product;
    const safety = level < safetyStock ? safetyCost * (safetyStock - Math.max(0, level)) : 0;
    return safety + (level > 0 ? holdingCost * level : -backlogCost * level);
  }

  private raise(first: number, end: number, units: number): void {
    const { books, speck } = this;
    let cost = 0;
    let breaches = 0;
    let missing = 0;
    for (let place = this.levels + first; place < this.levels + end; place++) {
      const before = books.cells[place];
      const after = before + units;
      books.write(place, after);
      cost += this.costAt(after) - this.costAt(before);
      if (!this.isFirm) continue;
      breaches += Number(after < -speck) - Number(before < -speck);
      missing += (after < -speck ? -after : 0) - (before < -speck ? -before : 0);
    }
    books.charge(cost);
    books.breach(breaches, missing / this.usage);
  }

  /** Follows the stock as the evaluator does, and buys just in time what is worth buying. */
  recount(): void {
    if (this.isPlain) return;
    const { books, periods, arrivals, uses, reserved, entered, product, speck } = this;
    const {
      demand,
      holdingCost,
      backlogCost = 0,
      safetyStock,
      safetyCost,
      shelfLife,
      purchaseCost,
      leadTime,
    } = product;
    const { cells } = books;
    for (let period = periods - 1; period > 0 && !this.isFirm && purchaseCost === undefined; period--)
      reserved[period - 1] = Math.max(0, reserved[period] + cells[uses + period] - cells[arrivals + period]);
    let [stock, late, fresh, cost, missing] = [0, 0, 0, 0, 0];
    for (let period = 0; period < periods; period++) {
      stock += cells[arrivals + period] - cells[uses + period];
      late += demand[period];
      let bought = 0;
      if (purchaseCost !== undefined && period >= leadTime) {
        const left = periods - period;
        const safety = (safetyCost - holdingCost) * Math.min(left, shelfLife) > purchaseCost ? safetyStock : 0;
        bought = (this.isFirm || backlogCost * left > purchaseCost ? late + safety : 0) - stock;
        if (bought < speck) bought = 0;
        this.purchases[period - leadTime] = bought;
        cost += purchaseCost * bought;
        stock += bought;
      }
      const delivered = this.isFirm ? late : Math.min(late, Math.max(0, stock - reserved[period]));
      stock -= delivered;
      late -= delivered;
      entered[period] = cells[arrivals + period] + bought;
      fresh += entered[period] - (period >= shelfLife ? entered[period - shelfLife] : 0);
      const expired = Math.max(0, stock - fresh + product.stale[period]);
      cost += product.wasteCost * expired;
      stock -= expired;
      if (stock < -speck) missing -= stock;
      cost += holdingCost * Math.max(0, stock) + backlogCost * late;
      cost += safetyCost * Math.max(0, safetyStock - Math.max(0, stock - late));
      const level = stock - late - bought;
      if (level !== cells[this.levels + period]) books.write(this.levels + period, level);
    }
    books.restate(this.totals, cost, missing / this.usage);
  }
}
