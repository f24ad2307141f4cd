import { netStock } from '../../../planning/stock/net-stock.ts';
import { range, sum, zeros } from '../../../support/arrays.ts';
import { type Cut, howManyFit, type Lot, type Mill, type Solution, trimCostOf } from './mill.ts';

/** A plan in the making. It keeps capacity, but its stocks may be negative. */
export class Draft {
  private constructor(
    readonly mill: Mill,
    /** By grade. Copies share these objects, so they are replaced and never changed. */
    readonly cuts: Cut[][],
    /** By jumbo and period: how many are made, and how many are in stock at its end. */
    readonly made: number[][],
    readonly jumboStock: number[][],
    /** By product and period. */
    readonly rollStock: number[][],
    private trimCost: number,
  ) {}

  static of(mill: Mill, { lots, cuts }: Solution = { lots: [], cuts: [] }): Draft {
    const { grades, jumbos, products, periods } = mill;
    const none = range(periods).map(() => 0);
    const rollStock = products.map(({ due }) => netStock(0, none, due));
    const [made, jumboStock] = [zeros(jumbos.length, periods), zeros(jumbos.length, periods)];
    const draft = new Draft(
      mill,
      Array.from(grades, (): Cut[] => []),
      made,
      jumboStock,
      rollStock,
      0,
    );
    for (const { jumbo, period, count } of lots) draft.make(jumbo, period, count);
    for (const cut of cuts) draft.cut(cut, cut.times);
    return draft;
  }

  copy(): Draft {
    const copied = <Item>(rows: Item[][]): Item[][] => rows.map((row) => row.slice());
    const { mill, cuts, made, jumboStock, rollStock, trimCost } = this;
    return new Draft(mill, copied(cuts), copied(made), copied(jumboStock), copied(rollStock), trimCost);
  }

  solution(): Solution {
    const lots = this.made.flatMap((row, jumbo) =>
      row.flatMap((count, period): Lot | [] => (count > 0 ? { jumbo, period, count } : [])),
    );
    return { lots, cuts: this.cuts.flat() };
  }

  /** A negative `count` takes jumbos away. */
  make(jumbo: number, period: number, count: number): void {
    this.made[jumbo][period] += count;
    addFrom(this.jumboStock[jumbo], period, count);
  }

  /** Cuts that many more jumbos, or fewer, in this way. */
  cut(pattern: Omit<Cut, 'times'>, times: number): void {
    if (times === 0) return;
    const { jumbo, period, counts } = pattern;
    const { grade, products } = this.mill.jumbos[jumbo];
    const own = this.cuts[grade];
    const index = own.findIndex(
      (cut) => cut.period === period && cut.jumbo === jumbo && cut.counts.every((count, at) => count === counts[at]),
    );
    if (index < 0) own.push({ jumbo, period, counts, times });
    else if (own[index].times + times === 0) own.splice(index, 1);
    else own[index] = { jumbo, period, counts, times: own[index].times + times };
    this.trimCost += times * trimCostOf(this.mill, pattern);
    addFrom(this.jumboStock[jumbo], period, -times);
    counts.forEach((count, place) => {
      if (count > 0) addFrom(this.rollStock[products[place]], period, times * count);
    });
  }

  idleHours(machine: number, period: number): number {
    const { hours, jumbos, jumbosOn } = this.mill;
    let idle = hours[machine][period];
    for (const jumbo of jumbosOn[machine]) {
      const count = this.made[jumbo][period];
      if (count > 0) idle -= jumbos[jumbo].setupHours + count * jumbos[jumbo].hours;
    }
    return idle;
  }

  /** How many more of a jumbo its machine can make in a period. */
  room(jumbo: number, period: number): number {
    const { machine, hours, setupHours, mostMade } = this.mill.jumbos[jumbo];
    const made = this.made[jumbo][period];
    const fit = howManyFit(hours, this.idleHours(machine, period) - (made > 0 ? 0 : setupHours));
    return Math.max(0, Math.min(fit, mostMade[period] - made));
  }

  /** The jumbos in stock in a period that no later cut is waiting for. */
  spare(jumbo: number, period: number): number {
    return Math.min(...this.jumboStock[jumbo].slice(period));
  }

  /** Stops making the jumbos that are never cut, the latest first. */
  dropSpare(): void {
    this.made.forEach((row, jumbo) => {
      for (let period = row.length - 1; period >= 0 && this.jumboStock[jumbo][row.length - 1] > 0; period--)
        this.make(jumbo, period, -Math.max(0, Math.min(row[period], this.spare(jumbo, period))));
    });
  }

  /** The jumbos and rolls that it would take to keep every stock from going negative. */
  missing(): number {
    return sum([...this.jumboStock, ...this.rollStock].map((stock) => -Math.min(0, ...stock)));
  }

  cost(): number {
    const { jumbos, products, periods } = this.mill;
    let total = this.trimCost;
    jumbos.forEach(({ cost, setupCost, holdingCost }, jumbo) => {
      for (const count of this.made[jumbo]) if (count > 0) total += setupCost + count * cost;
      for (const stock of this.jumboStock[jumbo]) if (stock > 0) total += stock * holdingCost;
    });
    products.forEach(({ holdingCost, surplusCost }, product) => {
      for (const stock of this.rollStock[product]) if (stock > 0) total += stock * holdingCost;
      total += Math.max(0, this.rollStock[product][periods - 1]) * surplusCost;
    });
    return total;
  }
}

function addFrom(stock: number[], period: number, amount: number): void {
  for (let later = period; later < stock.length; later++) stock[later] += amount;
}
