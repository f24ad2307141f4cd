import * as tolerance from '../../../../model/tolerances.ts';
import { mean } from '../../../../support/arrays.ts';
import { type Opening, openingOf } from '../opening.ts';
import type { Lot, Machine, Rate } from '../plant.ts';
import type { Books } from './books.ts';

/** No setup: the end of a period's list, or what comes before its first lot. */
export const none = -1;
const absent = -2;
/** A period's numbers. Its breach follows its cost. */
const [first, exit, debt, load, cost, stride] = [0, 1, 2, 3, 4, 6];
/** Between changeovers that cost the same, the shorter is better. */
const leastHourValue = 1e-3;

/** One machine's lots in a draft: for each period a linked list of setups, none of them twice. */
export class Line {
  readonly rates: Rate[];
  readonly opening: Opening;
  private readonly periods: number;
  private readonly width: number;
  private readonly records: number;
  private readonly links: number;
  private readonly quantities: number;
  private readonly costs: Float64Array;
  private readonly hours: Float64Array;
  private readonly usualHours: number;

  static size = ({ rates, hours }: Machine): number => hours.length * (stride + 2 * rates.length);

  constructor(
    private readonly books: Books,
    readonly machine: Machine,
  ) {
    this.rates = machine.rates;
    this.opening = openingOf(machine);
    this.periods = machine.hours.length;
    this.width = machine.rates.length;
    [this.records, this.links, this.quantities] = [stride, this.width, this.width].map((count) =>
      books.allot(count * this.periods),
    );
    this.costs = Float64Array.from(machine.changeovers.flat(), (changeover) => changeover.cost);
    this.hours = Float64Array.from(machine.changeovers.flat(), (changeover) => changeover.hours);
    this.usualHours = mean(machine.hours) / (4 * this.width) || 1;
    books.cells.fill(absent, this.links, this.quantities);
    for (let period = 0; period < this.periods; period++) books.cells[this.records + stride * period + first] = none;
    books.charge(this.opening.cost);
    for (let period = 0; period < this.periods; period++) this.refresh(period);
  }

  has(period: number, setup: number): boolean {
    return this.books.cells[this.links + period * this.width + setup] !== absent;
  }

  quantity(period: number, setup: number): number {
    return this.books.cells[this.quantities + period * this.width + setup];
  }

  /** The lot after `setup`, or after `none` the first. */
  next(period: number, setup: number): number {
    return this.books.cells[this.linkOf(period, setup)] | 0;
  }

  /** What the machine is set up for as the period begins. */
  entry(period: number): number {
    return period > 0
      ? this.books.cells[this.records + stride * (period - 1) + exit] | 0
      : (this.opening.setUpFor?.setup ?? none);
  }

  /** The hours that are left before overtime, or with it. Negative beyond. */
  room(period: number, withOvertime: boolean): number {
    const own = this.opening.hoursLeft[period] - this.books.cells[this.records + stride * period + load];
    return withOvertime ? own + this.machine.overtimeHours : own;
  }

  setups(period: number): number[] {
    const setups: number[] = [];
    for (let setup = this.next(period, none); setup !== none; setup = this.next(period, setup)) setups.push(setup);
    return setups;
  }

  lots(period: number): Lot[] {
    return this.setups(period).map((setup) => ({
      rate: this.rates[setup],
      period,
      quantity: this.quantity(period, setup),
    }));
  }

  /** A new lot goes where its changeovers cost least. */
  setQuantity(period: number, setup: number, quantity: number): void {
    this.books.write(this.quantities + period * this.width + setup, quantity);
    if (this.has(period, setup)) this.refresh(period);
    else this.link(period, setup, setup, this.cheapestPlace(period, setup, setup));
  }

  remove(period: number, setup: number): void {
    this.unlink(period, setup, setup);
    this.books.write(this.linkOf(period, setup), absent);
    this.books.write(this.quantities + period * this.width + setup, 0);
    this.refresh(period);
  }

  /** Moves the lots from `head` to `tail` within their period. */
  reorder(period: number, head: number, tail: number, where: 'first' | 'last' | 'cheapest'): void {
    this.unlink(period, head, tail);
    const after =
      where === 'cheapest'
        ? this.cheapestPlace(period, head, tail)
        : where === 'first'
          ? none
          : this.before(period, none);
    this.link(period, head, tail, after);
  }

  private linkOf(period: number, setup: number): number {
    return setup === none ? this.records + stride * period + first : this.links + period * this.width + setup;
  }

  private before(period: number, setup: number): number {
    let at = none;
    for (let next = this.next(period, at); next !== setup; next = this.next(period, at)) at = next;
    return at;
  }

  private unlink(period: number, head: number, tail: number): void {
    this.books.write(this.linkOf(period, this.before(period, head)), this.next(period, tail));
  }

  private link(period: number, head: number, tail: number, after: number): void {
    this.books.write(this.linkOf(period, tail), this.next(period, after));
    this.books.write(this.linkOf(period, after), head);
    this.refresh(period);
  }

  private burden(from: number, to: number): number {
    if (from === none || to === none) return 0;
    return this.costs[from * this.width + to] + leastHourValue * this.hours[from * this.width + to];
  }

  private cheapestPlace(period: number, head: number, tail: number): number {
    let following = none;
    for (let later = period + 1; later < this.periods && following === none; later++)
      following = this.next(later, none);
    let best = none;
    let least = Infinity;
    for (let after = none, from = this.entry(period); ; from = after) {
      const next = this.next(period, after);
      const to = next === none ? following : next;
      const extra = this.burden(from, head) + this.burden(tail, to) - this.burden(from, to);
      if (extra < least) {
        least = extra;
        best = after;
      }
      if (next === none) return best;
      after = next;
    }
  }

  /** Costs a period again, and the next ones for as long as they begin differently. */
  private refresh(changed: number): void {
    const { books, machine, rates, width } = this;
    const { cells } = books;
    for (let period = changed; period < this.periods; period++) {
      const record = this.records + stride * period;
      let state = this.entry(period);
      let owed = period > 0 ? cells[record - stride + debt] : this.opening.debt;
      let hours = 0;
      let total = 0;
      let breach = 0;
      for (let setup = cells[record + first] | 0; setup !== none; setup = this.next(period, setup)) {
        const rate = rates[setup];
        const quantity = this.quantity(period, setup);
        if (setup !== state) {
          if (owed > 0) breach += owed / rates[state].minimumLot;
          if (state !== none) {
            hours += this.hours[state * width + setup];
            total += this.costs[state * width + setup];
          }
          state = setup;
          owed = rate.minimumLot;
        }
        owed = owed - quantity > tolerance.feasibility * rate.minimumLot ? owed - quantity : 0;
        hours += rate.hoursPerUnit * quantity;
        total += rate.unitCost * quantity;
      }
      if (owed > 0 && period === this.periods - 1) breach += owed / rates[state].minimumLot;
      const overtime = hours - this.opening.hoursLeft[period];
      if (overtime > 0) total += machine.overtimeCost * Math.min(overtime, machine.overtimeHours);
      if (overtime - machine.overtimeHours > tolerance.feasibility * Math.max(1, machine.hours[period]))
        breach += (overtime - machine.overtimeHours) / this.usualHours;
      books.write(record + load, hours);
      books.restate(record + cost, total, breach);
      if (state === cells[record + exit] && owed === cells[record + debt]) return;
      books.write(record + exit, state);
      books.write(record + debt, owed);
    }
  }
}
