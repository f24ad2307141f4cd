import * as tolerance from '../../../../model/tolerances.ts';
import { exceeds } from '../../../../planning/checks.ts';
import { range, sum, zeros } from '../../../../support/arrays.ts';
import { afterFrozen, settledFlows } from '../opening.ts';
import type { Plant, Rate } from '../plant.ts';
import type { Scales } from '../scales.ts';
import type { Schedule } from '../schedule.ts';
import { simulate } from '../simulate.ts';
import { Books } from './books.ts';
import { Line, none } from './line.ts';
import { Stock } from './stock.ts';

/** Breaking a rule by a usual lot costs this many times the most that such a lot can save. */
const penaltyFactor = 10;

/**
 * A plan that is being worked on, with its cost kept up to date. It may break rules, at a penalty, but its batches are
 * whole. The period after the last stands for what is never made: lots come from it and go to it like any other.
 */
export class Draft {
  readonly books: Books;
  readonly lines: Line[];
  readonly stocks: Stock[];
  readonly never: number;
  /** Only lots from period `first` to just before `end` may change. */
  first = 0;
  end: number;
  /** By rate and period: what the last plan made beside the frozen lots, or NaN. */
  private readonly previous: Float64Array;

  constructor(
    readonly plant: Plant,
    readonly scales: Scales,
  ) {
    const { periods, machines, products, rates } = plant;
    const size = sum(machines.map(Line.size)) + products.length * Stock.size(periods);
    const { arrivals, uses } = settledFlows(plant);
    this.books = new Books(size, penaltyFactor * scales.stake);
    this.lines = machines.map((machine) => new Line(this.books, machine));
    this.stocks = products.map(
      (product, index) =>
        new Stock(this.books, product, scales.usage[index], { arrivals: arrivals[index], uses: uses[index] }),
    );
    this.never = periods;
    this.end = periods + 1;
    this.previous = new Float64Array(rates.length * periods).fill(Number.NaN);
    for (const { rate, period, quantity } of plant.previous) {
      const frozen = machines[rate.machine].frozen.filter((lot) => lot.rate === rate && lot.period === period);
      this.previous[rate.index * periods + period] = quantity - sum(frozen.map((lot) => lot.quantity));
      this.books.charge(this.moveCostAt(rate, period, 0));
    }
    this.books.commit();
  }

  /** Takes over a schedule's lots, in all periods or the chosen ones. A product's runs in one period become one. */
  adopt({ lots }: Schedule, isChosen: boolean[] = Array(this.never).fill(true)): void {
    const { never } = this;
    this.lines.forEach((line, machine) => {
      for (const { rate, period, quantity } of range(never).flatMap((each) => (isChosen[each] ? line.lots(each) : [])))
        this.transfer(rate, period, rate, never, quantity);
      for (const { rate, period, quantity } of afterFrozen(line.machine, lots[machine])) {
        if (!isChosen[period]) continue;
        const batches = Math.ceil(quantity / rate.lotMultiple - tolerance.looseRounding);
        this.transfer(
          rate,
          never,
          rate,
          period,
          Math.max(0, rate.lotMultiple > 0 ? batches * rate.lotMultiple : quantity),
        );
        line.reorder(period, rate.setup, rate.setup, 'last');
      }
    });
  }

  schedule(): Schedule {
    const { plant } = this;
    const lots = this.lines.map((line) => [
      ...line.machine.frozen,
      ...range(plant.periods).flatMap((period) => line.lots(period)),
    ]);
    const purchases = this.stocks.map((stock) => {
      stock.recount();
      return [...stock.purchases];
    });
    const waste = zeros(plant.products.length, plant.periods);
    if (plant.products.every(({ shelfLife }) => shelfLife === Infinity)) return { lots, purchases, waste };
    return { lots, purchases, waste: simulate(plant, { lots, purchases, waste }).products.map(({ wasted }) => wasted) };
  }

  isOpen(rate: Rate, period: number): boolean {
    return (
      period >= this.first &&
      period < this.end &&
      period <= this.never &&
      period >= this.lines[rate.machine].machine.firstOpenPeriod
    );
  }

  has(rate: Rate, period: number): boolean {
    return period === this.never || this.lines[rate.machine].has(period, rate.setup);
  }

  quantity(rate: Rate, period: number): number {
    return period === this.never ? Infinity : this.lines[rate.machine].quantity(period, rate.setup);
  }

  previousQuantity(rate: Rate, period: number): number {
    return period === this.never ? Number.NaN : this.previous[rate.index * this.never + period];
  }

  /** The rate by which a product is made in a period, if it is and that lot may change. */
  makerOf(product: number, period: number): Rate | undefined {
    for (const rate of this.plant.products[product].rates)
      if (this.isOpen(rate, period) && this.quantity(rate, period) > 0) return rate;
    return undefined;
  }

  /** The nearest period from `period` on, going by `step`, for which there is a `makerOf`. Otherwise `none`. */
  nearestLot(product: number, period: number, step: number): number {
    const start = step > 0 ? Math.max(period, this.first) : Math.min(period, this.end - 1);
    for (let at = start; at >= this.first && at < this.end; at += step) if (this.makerOf(product, at)) return at;
    return none;
  }

  /** Makes units of a product by another rate or in another period. A lot that is emptied goes. */
  transfer(from: Rate, fromPeriod: number, to: Rate, toPeriod: number, units: number): void {
    const { components, leadTime } = this.plant.products[from.product];
    const stock = this.stocks[from.product];
    if (fromPeriod !== this.never) {
      const left = this.quantity(from, fromPeriod) - units;
      this.setQuantity(from, fromPeriod, left > stock.speck ? left : undefined);
    }
    if (toPeriod !== this.never) this.setQuantity(to, toPeriod, this.quantity(to, toPeriod) + units);
    if (fromPeriod === toPeriod || units === 0) return;
    stock.move('arrival', fromPeriod + leadTime, toPeriod + leadTime, units);
    for (const { product, quantity } of components)
      this.stocks[product].move('use', fromPeriod, toPeriod, quantity * units);
  }

  private setQuantity(rate: Rate, period: number, quantity: number | undefined): void {
    const line = this.lines[rate.machine];
    const before = this.moveCostAt(rate, period, line.quantity(period, rate.setup));
    this.books.charge(this.moveCostAt(rate, period, quantity ?? 0) - before);
    if (quantity === undefined) line.remove(period, rate.setup);
    else line.setQuantity(period, rate.setup, quantity);
  }

  private moveCostAt(rate: Rate, period: number, quantity: number): number {
    const previous = this.previousQuantity(rate, period);
    return !Number.isNaN(previous) && (exceeds(previous, quantity) || exceeds(quantity, previous))
      ? this.plant.moveCost
      : 0;
  }
}
