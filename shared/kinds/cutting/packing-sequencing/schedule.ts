import * as tolerance from '../../../model/tolerances.ts';
import { sum } from '../../../support/arrays.ts';
import { type Shop, wholeAbove } from './shop.ts';

/** Two orders, from which a plan follows by doing everything as early as possible. */
export interface Orders {
  /** The products that the line visits. One that it comes back to is left as soon as its parts run out. */
  runs: number[];
  /** Every part that could be needed, in the order in which they are packed by first fit. */
  pieces: number[];
}

export class Schedule {
  /** In cutting order. */
  readonly objects: { period: number; pieces: number[]; room: number }[] = [];
  /** The pieces that the opening stock makes needless. */
  readonly spared: number[] = [];
  readonly lots: { period: number; product: number; quantity: number }[] = [];
  cost = 0;
  /** The last period takes whatever is left. These are its hours beyond those that it has. */
  readonly overtime = { cutting: 0, line: 0 };
  /** Parts that come too late, objects that are not there, and returns to a product within the last period. */
  breaches = 0;
  private readonly unmade: number[];
  private stock: number[];
  private run = 0;

  constructor(
    private readonly shop: Shop,
    readonly orders: Orders,
  ) {
    const { parts, products, periods } = shop;
    this.unmade = products.map(({ demand }) => demand);
    this.stock = parts.map(({ openingStock }) => openingStock);
    this.runLine(0);
    const used = parts.map(({ openingStock }, part) => openingStock - this.stock[part]);
    this.pack(parts.map(({ closingStock }, part) => wholeAbove(shop.needed[part] - used[part] + closingStock)));
    this.cutObjects();
    this.stock = parts.map(() => 0);
    for (let period = 1, next = 0; period < periods; period++) {
      for (; this.objects[next]?.period < period; next++)
        for (const part of this.objects[next].pieces) this.stock[part]++;
      this.runLine(period);
    }
  }

  private pack(wanted: number[]): void {
    const { objects, shop } = this;
    for (const part of this.orders.pieces) {
      if (wanted[part]-- <= 0) {
        this.spared.push(part);
        continue;
      }
      const { length } = shop.parts[part];
      let place = 0;
      while (place < objects.length && objects[place].room < length) place++;
      objects[place] ??= { period: 0, pieces: [], room: shop.objectLength };
      objects[place].pieces.push(part);
      objects[place].room -= length;
    }
    this.breaches += Math.max(0, objects.length - shop.mostObjects);
  }

  private cutObjects(): void {
    const { shop } = this;
    let [period, hoursLeft] = [0, shop.hours[0].cuttingHours];
    let mounted: number | undefined;
    for (const object of this.objects) {
      const knives = object.pieces.length - Number(!shop.trimsEnds && object.room === 0);
      const movements = Math.abs(knives - (mounted ?? knives));
      const hours = shop.hoursPerObject + shop.knifeHours * movements;
      while (hours > hoursLeft + tolerance.zero && period < shop.periods - 1)
        hoursLeft = shop.hours[++period].cuttingHours;
      hoursLeft -= hours;
      object.period = period;
      mounted = knives;
      this.cost += shop.objectCost + shop.knifeCost * movements;
    }
    this.overtime.cutting = Math.max(0, -hoursLeft - tolerance.zero);
  }

  private runLine(period: number): void {
    const { shop, unmade } = this;
    const { runs } = this.orders;
    const isLast = period === shop.periods - 1;
    let hoursLeft = shop.hours[period].lineHours;
    for (const first = this.run; this.run < runs.length; this.run++) {
      const product = runs[this.run];
      const { hoursPerUnit } = shop.products[product];
      const fitting = hoursPerUnit > 0 ? Math.max(0, hoursLeft) / hoursPerUnit : Infinity;
      const quantity = isLast ? unmade[product] : Math.min(unmade[product], fitting, this.partsFor(product));
      this.make(period, product, quantity);
      hoursLeft -= hoursPerUnit * quantity;

      const next = runs.at(this.run + 1);
      if (next === undefined || (unmade[product] > tolerance.zero && !runs.includes(product, this.run + 1))) break;
      const hours = shop.changeoverHours[product][next];
      const returns = runs.indexOf(next, first) <= this.run;
      if (!isLast && (returns || hours > hoursLeft + tolerance.zero)) break;
      this.breaches += Number(returns);
      hoursLeft -= hours;
      this.cost += shop.changeoverCosts[product][next];
    }
    if (!isLast) return;
    this.overtime.line = Math.max(0, -hoursLeft - tolerance.zero);
    this.breaches += sum(this.stock.map((units) => Math.max(0, -units - tolerance.zero)));
  }

  /** How many units of a product the parts in stock make. */
  private partsFor(product: number): number {
    let units = Infinity;
    for (const part of this.shop.partsOf[product])
      units = Math.min(units, this.stock[part] / this.shop.bill[part][product]);
    return Math.max(0, units);
  }

  private make(period: number, product: number, quantity: number): void {
    this.lots.push({ period, product, quantity });
    this.unmade[product] -= quantity;
    for (const part of this.shop.partsOf[product]) this.stock[part] -= quantity * this.shop.bill[part][product];
  }
}
