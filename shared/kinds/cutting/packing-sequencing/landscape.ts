import { acceptanceThreshold, type Landscape, type Walker } from '../../../methods/search/index.ts';
import { tidy } from '../../../planning/checks.ts';
import { mean, range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { indexBy } from '../../../tables/schema.ts';
import { type Orders, Schedule } from './schedule.ts';
import type { PackingPlan } from './schema.ts';
import { cutRows, patternsIn, type Shop, wholeAbove } from './shop.ts';

/** In dearest steps. Breaking any rule costs more than the objects that it is likely to save. */
const penalties = { any: 2, breach: 0.5, periodOfOvertime: 6 };
const longestBlock = 4;
/** In dearest steps too. */
const firstTemperature = 0.4;
/** What a start may spend on keeping the rules, in pieces packed. A move counts as no fewer than `leastPerMove`. */
const mending = { pieces: 500_000, leastPerMove: 50 };

/** An object with a knife movement and a changeover: the scale of penalties and of the first temperature. */
function dearestStep({ objectCost, knifeCost, changeoverCosts }: Shop): number {
  return objectCost + knifeCost + Math.max(...changeoverCosts.map((costs) => Math.max(...costs))) || 1;
}

export function packingLandscape(shop: () => Shop): Landscape<PackingPlan> {
  return {
    temperatures() {
      const { knifeCost, changeovers } = shop();
      const first = firstTemperature * dearestStep(shop());
      const setups = [knifeCost, mean(changeovers.map(({ cost }) => cost))].filter((cost) => cost > 0);
      return { first, last: 0.1 * Math.min(first, ...setups) };
    },
    enter(plan, random) {
      const walker = new OrderWalker(shop(), ordersOf(shop(), plan));
      if (!plan) walker.mend(random);
      return walker;
    },
  };
}

/** What the plan lacks comes last, the longest parts first. */
function ordersOf(shop: Shop, plan: PackingPlan = { cuts: [], lots: [] }): Orders {
  const { parts, products } = shop;
  const productNamed = indexBy(products, 'product');
  const visited = plan.lots.map(({ product }) => productNamed(product));
  const unvisited = range(products.length).filter(
    (product) => products[product].demand > 0 && !visited.includes(product),
  );
  const copies = (counts: number[]): number[] =>
    counts.flatMap((count, part) => range(Math.max(0, count)).map(() => part));
  const patterns = patternsIn(shop, plan.cuts).flat();
  const uncut = parts.map(
    ({ closingStock }, part) =>
      wholeAbove(shop.needed[part] + closingStock) - sum(patterns.map((counts) => counts[part])),
  );
  return {
    runs: withoutStays([...visited, ...unvisited]),
    pieces: [
      ...patterns.flatMap(copies),
      ...copies(uncut).sort((one, other) => parts[other].length - parts[one].length),
    ],
  };
}

function withoutStays(runs: number[]): number[] {
  return runs.filter((product, place) => product !== runs[place - 1]);
}

/** Swaps two entries, or moves a short block. */
function reordered(order: number[], random: Random): number[] {
  if (order.length < 2) return order;
  const [from, to] = [random.below(order.length), random.below(order.length)];
  if (random.chance(0.3)) return order.with(from, order[to]).with(to, order[from]);
  const length = random.integer(1, longestBlock);
  return order.toSpliced(from, length).toSpliced(to, 0, ...order.slice(from, from + length));
}

class OrderWalker implements Walker<PackingPlan> {
  cost: number;
  private schedule: Schedule;
  private readonly unit: number;

  constructor(
    private readonly shop: Shop,
    orders: Orders,
  ) {
    this.unit = dearestStep(shop);
    this.schedule = new Schedule(shop, orders);
    this.cost = this.costOf(this.schedule);
  }

  /** Walks until no penalty is left, so that even the shortest first cooling gives a plan. */
  mend(random: Random): void {
    let moves = mending.pieces / Math.max(mending.leastPerMove, this.schedule.orders.pieces.length);
    while (this.cost > this.schedule.cost && moves-- > 0)
      this.step(random, acceptanceThreshold(this.cost, firstTemperature * this.unit, random));
  }

  step(random: Random, threshold: number): void {
    const { objects, spared, orders } = this.schedule;
    // Object by object, so that a block is often a whole object. First fit packs this order the same way again.
    const pieces: number[] = [];
    for (const object of objects) pieces.push(...object.pieces);
    pieces.push(...spared);
    const moved = random.chance(0.5)
      ? { runs: orders.runs, pieces: reordered(pieces, random) }
      : { runs: withoutStays(this.changedRuns(orders.runs, random)), pieces };
    const schedule = new Schedule(this.shop, moved);
    const cost = this.costOf(schedule);
    if (cost <= threshold) [this.schedule, this.cost] = [schedule, cost];
  }

  plan(): PackingPlan {
    const { shop } = this;
    const { objects, lots } = this.schedule;
    const patterns = range(shop.periods).map((period) =>
      objects
        .filter((object) => object.period === period)
        .map(({ pieces }) => shop.parts.map((_, part) => pieces.filter((piece) => piece === part).length)),
    );
    return {
      cuts: cutRows(shop, patterns),
      lots: lots
        .filter(({ product, quantity }, place) => tidy(quantity) > 0 || product !== lots[place - 1]?.product)
        .map(({ period, product, quantity }) => ({
          period: period + 1,
          product: shop.products[product].product,
          quantity: tidy(quantity),
        })),
    };
  }

  /** Reorders the runs, adds one, or drops one that is not its product's only chance. */
  private changedRuns(runs: number[], random: Random): number[] {
    const { products } = this.shop;
    const [draw, place] = [random.next(), random.below(runs.length)];
    if (draw < 0.7 || runs.length === 0) return reordered(runs, random);
    // A further run pays mostly at the start, where it uses opening stock.
    if (draw < 0.8) return runs.toSpliced(random.chance(0.5) ? 0 : place, 0, random.below(products.length));
    const rest = runs.toSpliced(place, 1);
    if (products[runs[place]].demand > 0 && !rest.includes(runs[place])) return runs;
    return draw < 0.9 ? rest : rest.toSpliced(place, 0, random.below(products.length));
  }

  private costOf({ cost, overtime, breaches }: Schedule): number {
    const { cuttingHours, lineHours } = this.shop;
    const periods = overtime.cutting / (cuttingHours || 1) + overtime.line / (lineHours || 1);
    if (periods + breaches === 0) return cost;
    return cost + this.unit * (penalties.any + penalties.breach * breaches + penalties.periodOfOvertime * periods);
  }
}
