import { exceeds, tidy } from '../../../../planning/checks.ts';
import { Horizon } from '../../../../planning/horizon.ts';
import { sum } from '../../../../support/arrays.ts';
import { limits } from '../../../../support/limits.ts';
import { formatAmount } from '../../../../support/words.ts';
import type { Lot } from '../plant.ts';
import type { PlantData, PlantPlan } from '../schema.ts';
import { aboveNoise, type Followed, follow, whenOf } from './followed.ts';
import { openUnits, queuedOrders } from './orders.ts';

/** The plant once `passed` periods of the plan have been followed. The horizon keeps its length. */
export function roll(data: PlantData, plan: PlantPlan, passed: number): { data: PlantData; notes: string[] } {
  const followed = follow(data, plan);
  const { plant, schedule, products, noise } = followed;
  const { horizon } = plant;
  /** A date stays as it is. What was due already is due in the new first period. */
  const movedOn = <Row extends { period: string | number }>(row: Row): Row =>
    typeof row.period === 'string' ? row : { ...row, period: Math.max(1, row.period - passed) };
  const toCome = <Row extends { period: string | number }>(rows: Row[]): Row[] =>
    rows.filter(({ period }) => horizon.periodOf(period) >= passed).map(movedOn);

  const stock = products.map(({ held }, product) => tidy(Math.max(0, aboveNoise(held[passed - 1], noise[product]))));
  const open = new Map(queuedOrders(followed).map((order) => [order.row, openUnits(followed, order, passed - 1)]));
  const demand = data.demand.map((row) => ({
    ...row,
    quantity: open.has(row) ? tidy(open.get(row) ?? 0) : row.quantity,
  }));
  const lotsToCome = toCome(plan.lots).filter(({ quantity }) => quantity > 0);
  const rolled: PlantData = {
    ...data,
    start: data.start && horizon.dateOf(passed),
    frozenPeriods: Math.max(0, data.frozenPeriods - passed),
    products: data.products.map((row, product) => ({ ...row, openingStock: stock[product] })),
    machines: data.machines.map((row, machine) => {
      const last = schedule.lots[machine].findLast(({ period }) => period < passed);
      return last ? { ...row, setUpFor: plant.products[last.rate.product].name } : row;
    }),
    agedStock: stock.flatMap((units, product) => agesOf(followed, data, product, units, passed)),
    availability: toCome(data.availability),
    demand: demand.filter(({ quantity }) => quantity > 0).map(movedOn),
    receipts: toCome([
      ...data.receipts,
      ...onItsWay(followed, passed).map((row) => ({ ...row, period: whenOf(plant, row.period) })),
    ]),
    frozen: toCome(data.frozen),
    previous: data.moveCost > 0 ? lotsToCome : [],
  };
  const overdue = demand.filter(({ period, quantity }) => quantity > 0 && horizon.periodOf(period) < passed).length;
  const notes =
    overdue > 0
      ? [`${formatAmount(overdue)} ${overdue > 1 ? 'orders are' : 'order is'} still open, and due at once.`]
      : [];
  return { data: rolled, notes: [...notes, ...unfinishedRuns(followed, passed)] };
}

/** Lots and purchases that are within their lead time, by the period from 0 in which they arrive. */
function onItsWay(
  { plant, schedule, noise }: Followed,
  passed: number,
): { product: string; period: number; quantity: number }[] {
  const started = schedule.purchases.map((units) => units.slice(0, passed));
  for (const { rate, period, quantity } of schedule.lots.flat())
    if (period < passed) started[rate.product][period] += quantity;
  return plant.products.flatMap(({ name, leadTime }, product) =>
    started[product].flatMap((units, period) =>
      units > noise[product] && period + leadTime >= passed
        ? { product: name, period: period + leadTime, quantity: tidy(units) }
        : [],
    ),
  );
}

/** The oldest units go first, so the stock is what arrived last. */
function agesOf(
  { plant, products, noise }: Followed,
  data: PlantData,
  product: number,
  stock: number,
  passed: number,
): PlantData['agedStock'] {
  const { name, shelfLife } = plant.products[product];
  if (shelfLife === Infinity) return [];
  const arrivals = products[product].arrived
    .slice(0, passed)
    .map((quantity, period) => ({ age: passed - period, quantity }));
  for (const { age, quantity } of data.agedStock.filter((row) => row.product === name)) {
    arrivals[0].quantity -= quantity;
    arrivals.push({ age: passed + age, quantity });
  }
  let left = stock;
  return arrivals
    .sort((one, other) => one.age - other.age)
    .flatMap(({ age, quantity }) => {
      const units = Math.min(left, quantity);
      left -= units;
      return units > noise[product] && age <= shelfLife ? { product: name, age, quantity: tidy(units) } : [];
    });
}

/** A run that is under way at the start has no minimum, so what it still owes would be lost without a word. */
function unfinishedRuns({ plant, machines }: Followed, passed: number): string[] {
  return machines.flatMap(({ steps }, machine) => {
    const done = steps.filter(({ period }) => period < passed);
    const begins = done.findLastIndex(({ rate, after }) => rate !== after);
    if (begins < 0) return [];
    const run: Lot[] = done.slice(begins);
    const [{ minimumLot, product }, made] = [run[0].rate, sum(run.map(({ quantity }) => quantity))];
    if (!exceeds(minimumLot, made)) return [];
    return `${plant.machines[machine].name} is set up for ${plant.products[product].name}, and its run is still ${formatAmount(minimumLot - made)} short of the minimum lot. Add a frozen lot to hold it to that.`;
  });
}

/** How many periods after `day` the data begin. */
export function periodsSince({ start, periodLength }: PlantData, day: string): number {
  if (start === undefined) return 0;
  const [first, last] = [start, day].sort();
  const days = (Date.parse(last) - Date.parse(first)) / 86_400_000;
  const periods = new Horizon({ start: first, periodLength, periods: Math.min(limits.periods, days + 1) }).periodOf(
    last,
  );
  return first === day ? periods : -periods;
}
