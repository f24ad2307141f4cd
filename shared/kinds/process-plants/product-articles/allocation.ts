import { coarse } from '../../../methods/subproblem.ts';
import { type ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { addStockBalance } from '../../../planning/stock/stock-balance.ts';
import { groupBy, range, sum } from '../../../support/arrays.ts';
import type { Article, Plant, Product } from './plant.ts';

/** A stretch of time with quantities of its own: a micro period, or a whole period. */
export interface Bucket {
  period: number;
  /** By product. Without it, the caller opens and closes the quantities. */
  isSetUp?: number[];
}

/** Units of each article, as terms. */
export interface Allocation {
  /** By bucket, then article. */
  madeIn: Term[][][];
  /** By period, then article. */
  made: Term[][][];
  sold: Term[][][];
  /** By article. */
  caughtUp: Term[][];
}

/** One article's part of an allocation. */
interface Account {
  madeIn: Term[][];
  sold: Term[][];
  caughtUp: Term[];
}

export type Accounting = 'inventory' | 'quantities' | 'proportions';

export function unitsOf({ articles }: Product, byArticle: Term[][]): Term[] {
  return articles.flatMap((article) => byArticle[article]);
}

/** What is made, stocked and sold, with all the money but that of changeovers. The costs are the profit negated. */
export function addAllocation(
  builder: ModelBuilder,
  plant: Plant,
  buckets: Bucket[],
  accounting: Accounting,
): Allocation {
  const periods = range(plant.periods);
  const accounts = plant.articles.map((article) => {
    // All demand is charged as lost, and a unit that is served earns its penalty back.
    builder.offset += article.lostSaleCost * (article.openingBacklog + sum(article.demand));
    return accounting === 'inventory'
      ? addInventory(builder, article, buckets)
      : addTransportation(builder, plant, article, buckets, accounting);
  });
  const madeIn = buckets.map((_, bucket) => accounts.map((account) => account.madeIn[bucket]));
  buckets.forEach(({ period, isSetUp }, bucket) => {
    if (!isSetUp) return;
    // The paper's (8) takes the hours for its big M, which cuts off output when a unit takes less than an hour.
    for (const one of plant.products) {
      const { product, mostUnits } = one;
      builder.atMost([...unitsOf(one, madeIn[bucket]), [-mostUnits[period], isSetUp[product]]], 0, { period, product });
    }
  });
  const bucketsIn = groupBy(range(buckets.length), (bucket) => buckets[bucket].period);
  return {
    madeIn,
    made: periods.map((period) =>
      accounts.map((account) => (bucketsIn.get(period) ?? []).flatMap((bucket) => account.madeIn[bucket])),
    ),
    sold: periods.map((period) => accounts.map(({ sold }) => sold[period])),
    caughtUp: accounts.map(({ caughtUp }) => caughtUp),
  };
}

/** Rows (2)-(5) of Transchel et al. (2010). Only what was owed can be written off, or stock would come for nothing. */
function addInventory(builder: ModelBuilder, article: Article, buckets: Bucket[]): Account {
  const { product, demand, margin, holdingCost, lostSaleCost } = article;
  const made = buckets.map(({ period }) => builder.continuous({ name: 'make', tags: { period, product } }));
  const sold = demand.map((upper, period) =>
    builder.continuous({ name: 'sold', cost: holdingCost - margin - lostSaleCost, upper, tags: { period, product } }),
  );
  const tags = { period: 0, product };
  const caughtUp = builder.continuous({ name: 'caughtUp', cost: -lostSaleCost, upper: article.openingBacklog, tags });
  addStockBalance(builder, {
    periods: demand.length,
    tags: { product },
    opening: article.openingStock,
    holdingCost,
    flow: (period) => [
      ...terms(made.filter((_, bucket) => buckets[bucket].period === period)),
      ...terms(period === 0 ? [sold[0], caughtUp] : [sold[period]], -1),
    ],
  });
  const alone = (column: number): Term[] => [[1, column]];
  return { madeIn: made.map(alone), sold: sold.map(alone), caughtUp: alone(caughtUp) };
}

/**
 * Rows (18)-(28): a column for what each bucket makes for each period's demand, in units or as a share of that demand.
 * What was owed at the start is one more demand, and a surplus takes what a minimum or frozen lot makes beyond demand.
 */
function addTransportation(
  builder: ModelBuilder,
  { periods }: Plant,
  article: Article,
  buckets: Bucket[],
  accounting: Accounting,
): Account {
  const { product, demand, margin, holdingCost, lostSaleCost, openingStock } = article;
  const madeIn = buckets.map(({ period }) =>
    terms([builder.continuous({ name: 'madeIn', cost: holdingCost * (periods - period), tags: { period, product } })]),
  );
  const serve = (units: number, due: number, costFrom: (period: number) => number): Term[] =>
    (units > 0 ? buckets : []).flatMap(({ period, isSetUp }, bucket): Term[] => {
      if (period > due) return [];
      const tags = { period, product };
      const scale = accounting === 'proportions' ? units : 1;
      const column = builder.continuous({
        name: 'allocate',
        cost: scale * costFrom(period),
        upper: units / scale,
        tags,
      });
      // The demand as big M is what makes these models tighter.
      if (isSetUp) builder.atMost([...terms([column]), [-units / scale, isSetUp[product]]], 0, tags);
      madeIn[bucket].push([scale, column]);
      return [[scale, column]];
    });

  // The opening stock is charged as held to the end, and a unit that is sold earns the later periods back.
  builder.offset += holdingCost * periods * openingStock;
  const fromStock = demand.map((_, due) =>
    builder.continuous({
      name: 'fromStock',
      cost: -margin - lostSaleCost - holdingCost * (periods - 1 - due),
      tags: { period: 0, product },
    }),
  );
  builder.atMost(terms(fromStock), openingStock, { period: 0, product });
  const sold = demand.map((units, due) => {
    const served = serve(units, due, (period) => holdingCost * (due - period + 1) - margin - lostSaleCost);
    served.push([1, fromStock[due]]);
    builder.atMost(served, units, { period: due, product, ...coarse });
    return served;
  });
  const caughtUp = serve(article.openingBacklog, 0, () => -lostSaleCost);
  if (caughtUp.length > 0) builder.atMost(caughtUp, article.openingBacklog, { period: 0, product });
  return { madeIn, sold, caughtUp };
}

/** By period and product: the units of a period's last lot that are left for the next period to make. */
export function addLeftOvers(builder: ModelBuilder, { periods, products }: Plant): number[][] {
  return range(periods).map((period) =>
    products.map(({ product }) =>
      builder.continuous({
        name: 'leftOver',
        upper: period < periods - 1 ? products[product].minimumLot : 0,
        tags: { period, product },
      }),
    ),
  );
}

/** What a period's output of a product, with its left-overs, gives towards the minimum lots that start in it. */
export function towardsMinimum(one: Product, period: number, { made }: Allocation, leftOver: number[][]): Term[] {
  const inherited = period > 0 ? [leftOver[period - 1][one.product]] : [];
  return [...unitsOf(one, made[period]), [1, leftOver[period][one.product]], ...terms(inherited, -1)];
}
