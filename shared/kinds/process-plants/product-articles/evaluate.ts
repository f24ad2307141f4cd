import type { Evaluation } from '../../../methods/problem.ts';
import { exceeds } from '../../../planning/checks.ts';
import { netStock } from '../../../planning/stock/net-stock.ts';
import { groupBy, range, sum, zeros } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { Plant } from './plant.ts';
import type { ArticlesPlan } from './schema.ts';

type Complain = (period: number, rule: string) => void;

interface Campaign {
  product: number;
  quantity: number;
}

const differ = (one: number, other: number): boolean => exceeds(one, other) || exceeds(other, one);

export function evaluate(plant: Plant, plan: ArticlesPlan): Evaluation {
  const violations: string[] = [];
  const complain: Complain = (period, rule) => violations.push(`period ${period + 1}: ${rule}`);
  const campaigns = campaignsOf(plant, plan, complain);
  const changeovers = checkSequence(plant, campaigns, complain);
  const { made, margin, holding, lostSales } = checkArticles(plant, plan, complain);
  for (const { product, name, articles, mostUnits, frozen } of plant.products) {
    campaigns.forEach((lots, period) => {
      const units = sum(lots.filter((lot) => lot.product === product).map(({ quantity }) => quantity));
      const packed = sum(articles.map((article) => made[article][period]));
      const makes = (): string => `${formatAmount(units)} of ${name} are made`;
      if (differ(units, packed)) complain(period, `${makes()}, but its articles come to ${formatAmount(packed)}`);
      if (exceeds(units, mostUnits[period]))
        complain(period, `${makes()}, where its hours allow ${formatAmount(mostUnits[period])}`);
      if (period < frozen.length && differ(units, frozen[period]))
        complain(period, `${makes()}, where ${formatAmount(frozen[period])} are frozen`);
    });
  }
  const breakdown = { margin, holding: -holding, lostSales: -lostSales, changeovers: -changeovers };
  return { objective: sum(Object.values(breakdown)), breakdown, violations };
}

/** Each period's lots, with neighbours of one product joined. */
function campaignsOf(plant: Plant, { lots }: ArticlesPlan, complain: Complain): Campaign[][] {
  const productNamed = indexBy(plant.products, 'name');
  const campaigns = range(plant.periods).map((): Campaign[] => []);
  for (const { period, product: name, quantity } of lots) {
    const [product, last] = [productNamed(name), campaigns[period - 1].at(-1)];
    if (quantity < 0) complain(period - 1, `cannot make ${quantity} of ${name}`);
    if (last?.product === product) last.quantity += quantity;
    else campaigns[period - 1].push({ product, quantity });
  }
  return campaigns;
}

/** Returns the cost of the changeovers. */
function checkSequence(plant: Plant, campaigns: Campaign[][], complain: Complain): number {
  const used = plant.hours.map(() => 0);
  let [state, cost] = [plant.openingProduct, 0];
  campaigns.forEach((lots, period) => {
    if (lots.length > plant.lotsPerPeriod)
      complain(period, `${lots.length} lots, where ${plant.lotsPerPeriod} are allowed`);
    lots.forEach(({ product, quantity }, position) => {
      const { name, hoursPerUnit, minimumLot } = plant.products[product];
      used[period] += hoursPerUnit * quantity;
      if (product === state) return;
      used[position === 0 ? Math.max(0, period - 1) : period] += plant.changeoverHours[state][product];
      cost += plant.changeoverCost[state][product];
      state = product;
      const mayGoOn = position === lots.length - 1 && (position > 0 || plant.lotsPerPeriod === 1);
      const next = campaigns[period + 1]?.[0];
      const whole = quantity + (mayGoOn && next?.product === product ? next.quantity : 0);
      if (exceeds(minimumLot, whole))
        complain(period, `${formatAmount(whole)} of ${name} is below the minimum lot of ${minimumLot}`);
    });
  });
  used.forEach((hours, period) => {
    if (exceeds(hours, plant.hours[period]))
      complain(period, `${hours.toFixed(3)} hours used of ${plant.hours[period]}`);
  });
  return cost;
}

function checkArticles(
  { articles, periods }: Plant,
  { allocations }: ArticlesPlan,
  complain: Complain,
): { made: number[][]; margin: number; holding: number; lostSales: number } {
  const rowsOf = groupBy(allocations, ({ article }) => article);
  const totals = { made: zeros(articles.length, periods), margin: 0, holding: 0, lostSales: 0 };
  articles.forEach(({ name, demand, openingStock, openingBacklog, ...money }, article) => {
    const [made, [sold, shipped]] = [totals.made[article], zeros(2, periods)];
    for (const row of rowsOf.get(name) ?? []) {
      const period = row.period - 1;
      made[period] += row.made;
      sold[period] += row.sold;
      shipped[period] += row.sold + row.caughtUp;
      if (Math.min(row.made, row.sold, row.caughtUp) < 0) complain(period, `${name} has a negative quantity`);
      if (exceeds(row.sold, demand[period]))
        complain(period, `${row.sold} of ${name} are sold, where demand is ${demand[period]}`);
      if (exceeds(row.caughtUp, period === 0 ? openingBacklog : 0))
        complain(period, `${row.caughtUp} of ${name} are caught up, which is more than is owed`);
    }
    const [supplied, taken] = [netStock(openingStock, made), netStock(0, shipped)];
    for (const period of range(periods)) {
      const stock = supplied[period] - taken[period];
      if (exceeds(taken[period], supplied[period])) complain(period, `${name} is ${formatAmount(-stock)} units short`);
      totals.holding += money.holdingCost * (stock + sold[period]);
    }
    totals.margin += money.margin * sum(sold);
    totals.lostSales += money.lostSaleCost * (openingBacklog + sum(demand) - sum(shipped));
  });
  return totals;
}
