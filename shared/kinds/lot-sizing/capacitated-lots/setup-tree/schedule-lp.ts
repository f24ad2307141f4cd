import * as tolerance from '../../../../model/tolerances.ts';
import { range } from '../../../../support/arrays.ts';
import type { Shop } from '../shop.ts';
import { type Schedule, Scheduler } from './schedules.ts';

/** A schedule, or the idle hours of a period. */
type Column = Schedule | number;

export interface Snapshot {
  numbers: Float64Array;
  decisions: Int8Array;
  basis: Column[];
  barred: boolean[];
}

/**
 * Manne's LP: mix schedules for each product within the hours of each period. It is solved by the dual simplex
 * method over all schedules at once, none of them stored: the ratio test is a dynamic program. A branch takes a few
 * pivots of some microseconds each, and the objective only rises, so it stops as soon as it passes the cutoff.
 *
 * Rows are the periods, then the products. The dual of a period's row is minus the price of its hours.
 */
export class ScheduleLp {
  /** By product, then period. */
  private readonly decisions: Int8Array;
  private readonly periods: number;
  private readonly size: number;
  private readonly schedulers: Scheduler[];
  /** The inverse, the values and the duals share one array, to be saved at a stroke. */
  private readonly numbers: Float64Array;
  private readonly inverse: Float64Array;
  private readonly values: Float64Array;
  private readonly duals: Float64Array;
  private basis: Column[] = [];
  /** By position: whether a decision rules the column out, so that it must fall to zero. */
  private barred: boolean[] = [];
  private readonly direction: Float64Array;
  readonly prices: Float64Array;
  private readonly entries: Float64Array;
  private readonly pivotColumn: Float64Array;

  constructor(private readonly shop: Shop) {
    const periods = shop.hours.length;
    const size = periods + shop.products.length;
    this.periods = periods;
    this.size = size;
    this.decisions = new Int8Array(periods * shop.products.length);
    this.schedulers = shop.products.map(
      (rates, product) =>
        new Scheduler(product, rates, this.decisions.subarray(product * periods, (product + 1) * periods)),
    );
    this.numbers = new Float64Array(size * (size + 2));
    this.inverse = this.numbers.subarray(0, size * size);
    this.values = this.numbers.subarray(size * size, size * (size + 1));
    this.duals = this.numbers.subarray(size * (size + 1));
    this.direction = new Float64Array(size);
    this.prices = new Float64Array(periods);
    this.entries = new Float64Array(size);
    this.pivotColumn = new Float64Array(size);
  }

  /** Starts afresh from free hours and each product's cheapest schedule. False if some product has none. */
  restart(decisions: Int8Array): boolean {
    const { periods, size, inverse, values, duals, shop } = this;
    this.decisions.set(decisions);
    this.numbers.fill(0);
    this.prices.fill(0);
    this.basis = range(size);
    this.barred = this.basis.map(() => false);
    values.fill(1).set(shop.hours);
    for (let row = 0; row < size; row++) inverse[row * size + row] = 1;
    return this.schedulers.every((scheduler, product) => {
      duals[periods + product] = scheduler.leastCost(this.prices);
      return duals[periods + product] < Infinity && this.pivot(periods + product, scheduler.schedule());
    });
  }

  decide(setup: number, decision: number): void {
    const [product, period] = [Math.floor(setup / this.periods), setup % this.periods];
    this.decisions[setup] = decision;
    this.basis.forEach((column, position) => {
      if (typeof column !== 'number' && column.product === product && column.setups[period] !== decision)
        this.barred[position] = true;
    });
  }

  get objective(): number {
    const { duals, periods, size, shop } = this;
    let objective = shop.fixedCost;
    for (let row = 0; row < size; row++) objective += duals[row] * (row < periods ? shop.hours[row] : 1);
    return objective;
  }

  /** Whatever the outcome, `bound` then holds. */
  solve(cutoff: number, mostPivots: number): 'optimal' | 'cutoff' | 'unfinished' {
    const { direction, duals, size } = this;
    for (let pivots = 0; pivots < mostPivots; pivots++) {
      const room = cutoff - this.objective;
      if (room <= 0) return 'cutoff';
      const position = this.chooseLeaving();
      if (position < 0) return 'optimal';
      const value = this.values[position];
      for (let row = 0; row < size; row++) direction[row] = Math.sign(value) * this.inverse[position * size + row];
      // A little past the cutoff, so that the bound is too despite rounding.
      const { step, entering } = this.ratioTest((room + tolerance.duality * (1 + Math.abs(cutoff))) / Math.abs(value));
      for (let row = 0; row < size; row++) duals[row] += step * direction[row];
      if (entering === undefined) return 'cutoff';
      if (!this.pivot(position, entering)) break;
    }
    return 'unfinished';
  }

  /** The Lagrangian bound at the present prices. It rests on the dynamic program alone, not on the inverse. */
  bound(): number {
    const { shop, prices } = this;
    this.setPrices(0);
    let bound = shop.fixedCost;
    for (const scheduler of this.schedulers) bound += scheduler.leastCost(prices);
    for (let period = 0; period < prices.length; period++) bound -= prices[period] * shop.hours[period];
    return bound;
  }

  /** Reduced-cost fixing: decides the setups whose other choice would lift `bound` to the cutoff. */
  decideForced(cutoff: number): void {
    const room = cutoff - this.bound();
    this.schedulers.forEach((scheduler, product) => {
      scheduler.decideForced(this.prices, room, (period, decision) =>
        this.decide(product * this.periods + period, decision),
      );
    });
  }

  /** The mix of the schedules' setups or quantities, by product and then period. */
  mix(part: 'setups' | 'made', into: Float64Array): Float64Array {
    const { periods } = this;
    into.fill(0);
    this.basis.forEach((column, position) => {
      const share = this.values[position];
      if (typeof column === 'number' || this.barred[position] || share <= 0) return;
      const amounts = column[part];
      for (let period = 0; period < periods; period++)
        into[column.product * periods + period] += share * amounts[period];
    });
    return into;
  }

  save(into?: Snapshot): Snapshot {
    const numbers = into?.numbers ?? new Float64Array(this.numbers.length);
    const decisions = into?.decisions ?? new Int8Array(this.decisions.length);
    numbers.set(this.numbers);
    decisions.set(this.decisions);
    return { numbers, decisions, basis: this.basis.slice(), barred: this.barred.slice() };
  }

  restore({ numbers, decisions, basis, barred }: Snapshot): void {
    this.numbers.set(numbers);
    this.decisions.set(decisions);
    this.basis = basis.slice();
    this.barred = barred.slice();
  }

  /** By dual steepest edge (Forrest and Goldfarb 1992). */
  private chooseLeaving(): number {
    const { inverse, values, size, periods } = this;
    let chosen = -1;
    let steepest = 0;
    for (let position = 0; position < size; position++) {
      const value = values[position];
      if (value > -tolerance.primal && !(this.barred[position] && value > tolerance.primal)) continue;
      let norm = tolerance.tiny;
      for (let row = 0; row < periods; row++) norm += inverse[position * size + row] ** 2;
      if (value ** 2 / norm > steepest) {
        steepest = value ** 2 / norm;
        chosen = position;
      }
    }
    return chosen;
  }

  /**
   * How far the duals can go before a reduced cost turns negative. A product's least reduced cost is concave in the
   * step, so pricing at too long a step yields a schedule that shortens it (Dinkelbach 1967).
   */
  private ratioTest(longest: number): { step: number; entering?: Column } {
    const { direction, duals, periods, prices, entries, size } = this;
    let step = longest;
    let entering: Column | undefined;
    for (let period = 0; period < periods; period++) {
      if (direction[period] > tolerance.pivot && duals[period] + step * direction[period] > 0) {
        step = Math.max(0, -duals[period] / direction[period]);
        entering = period;
      }
    }
    this.setPrices(step);
    for (let product = 0; product < this.schedulers.length && step > 0; product++) {
      const scheduler = this.schedulers[product];
      const row = periods + product;
      const margin = tolerance.tie * (1 + Math.abs(duals[row]));
      while (step > 0) {
        const cost = scheduler.leastCost(prices);
        if (cost >= duals[row] + step * direction[row] - margin) break;
        const schedule = scheduler.schedule();
        this.setEntries(schedule);
        let [reducedCost, slope] = [schedule.cost, 0];
        for (let other = 0; other < size; other++) {
          reducedCost -= duals[other] * entries[other];
          slope += direction[other] * entries[other];
        }
        if (slope < tolerance.pivot || reducedCost / slope >= step) break;
        step = Math.max(0, reducedCost / slope);
        entering = schedule;
        this.setPrices(step);
      }
    }
    return { step, entering };
  }

  private setPrices(step: number): void {
    const { prices, duals, direction } = this;
    for (let period = 0; period < prices.length; period++)
      prices[period] = Math.max(0, -duals[period] - step * direction[period]);
  }

  private setEntries(column: Column): void {
    const { entries, periods } = this;
    entries.fill(0);
    entries[typeof column === 'number' ? column : periods + column.product] = 1;
    if (typeof column === 'number') return;
    const { setupHours, hoursPerUnit } = this.shop.products[column.product];
    for (let period = 0; period < periods; period++)
      entries[period] = setupHours * column.setups[period] + hoursPerUnit * column.made[period];
  }

  private pivot(position: number, entering: Column): boolean {
    const { inverse, values, entries, pivotColumn, size } = this;
    this.setEntries(entering);
    pivotColumn.fill(0);
    for (let row = 0; row < size; row++) {
      const entry = entries[row];
      if (entry !== 0)
        for (let other = 0; other < size; other++) pivotColumn[other] += inverse[other * size + row] * entry;
    }
    const pivot = pivotColumn[position];
    if (!(Math.abs(pivot) > tolerance.tiny)) return false;
    const start = position * size;
    for (let row = 0; row < size; row++) inverse[start + row] /= pivot;
    values[position] /= pivot;
    for (let other = 0; other < size; other++) {
      const factor = pivotColumn[other];
      if (other === position || Math.abs(factor) < tolerance.sameSum) continue;
      for (let row = 0, at = other * size; row < size; row++, at++) inverse[at] -= factor * inverse[start + row];
      values[other] -= factor * values[position];
    }
    this.basis[position] = entering;
    this.barred[position] = false;
    return true;
  }
}
