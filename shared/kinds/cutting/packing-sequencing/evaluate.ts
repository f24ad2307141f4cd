import type { Evaluation } from '../../../methods/problem.ts';
import { exceeds } from '../../../planning/checks.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { netStock } from '../../../planning/stock/net-stock.ts';
import { groupBy, range, sum, zeros } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { PackingData, PackingPlan } from './schema.ts';

/** The plan's objects in cutting order, each with the knife movements that come before it. */
export function objectsCut({ parts, objectLength, trimsEnds }: PackingData, { cuts }: PackingPlan) {
  const partNamed = indexBy(parts, 'part');
  const ordered = cuts.toSorted((one, other) => one.period - other.period || one.object - other.object);
  let mounted: number | undefined;
  return [...groupBy(ordered, ({ period, object }) => `${period} ${object}`).values()].map((rows) => {
    const pieces = rows.map(({ part, quantity }) => ({ ...parts[partNamed(part)], count: quantity }));
    const waste = objectLength - sum(pieces.map(({ length, count }) => length * count));
    const knives = sum(pieces.map(({ count }) => count)) + (trimsEnds ? 1 : waste === 0 ? -1 : 0);
    const movements = Math.abs(knives - (mounted ?? knives));
    mounted = knives;
    return { period: rows[0].period, object: rows[0].object, pieces, waste, movements };
  });
}

/** The plan's lots in order, each with its hours and the changeover that comes before it. */
export function lotsMade({ products, changeovers }: PackingData, { lots }: PackingPlan) {
  const productNamed = indexBy(products, 'product');
  const leaving = groupBy(changeovers, ({ from }) => from);
  return lots
    .toSorted((one, other) => one.period - other.period)
    .map((lot, place, ordered) => {
      const before = ordered[Math.max(0, place - 1)].product;
      const changeover = leaving.get(before)?.find(({ to }) => to === lot.product) ?? { hours: 0, cost: 0 };
      return { ...lot, before, changeover, hours: lot.quantity * products[productNamed(lot.product)].hoursPerUnit };
    });
}

export function evaluate(data: PackingData, plan: PackingPlan): Evaluation {
  const [objects, lots] = [objectsCut(data, plan), lotsMade(data, plan)];
  const violations: string[] = [];
  if (objects.length > (data.objectsAvailable ?? Infinity))
    violations.push(`${objects.length} objects are cut, and there are only ${data.objectsAvailable}`);
  for (const { period, object, waste } of objects)
    if (waste < 0) violations.push(`period ${period}, object ${object}: its parts are ${-waste} too long`);

  for (const period of range(data.periods + 1).slice(1)) {
    const { cuttingHours, lineHours } = data.availability.find((row) => row.period === period) ?? data;
    const checkHours = (what: string, spent: number, hours: number): void => {
      if (exceeds(spent, hours))
        violations.push(`period ${period}: ${what} takes ${formatAmount(spent)} hours of ${formatAmount(hours)}`);
    };
    const [cut, made] = [objects.filter((row) => row.period === period), lots.filter((row) => row.period === period)];
    checkHours('cutting', sum(cut.map((row) => data.hoursPerObject + data.knifeHours * row.movements)), cuttingHours);
    checkHours('the line', sum(made.map(({ hours, changeover }) => hours + changeover.hours)), lineHours);
    const left = new Set<string>();
    for (const { before, product } of made) {
      if (before === product) continue;
      if (left.has(product)) violations.push(`period ${period}: the line goes back to ${product}`);
      left.add(before);
    }
  }

  violations.push(...shortages(data, plan));
  const breakdown = {
    objects: data.objectCost * objects.length,
    knives: data.knifeCost * sum(objects.map(({ movements }) => movements)),
    changeovers: sum(lots.map(({ changeover }) => changeover.cost)),
  };
  return { objective: sum(Object.values(breakdown)), breakdown, violations };
}

function* shortages({ periods, parts, products, bills }: PackingData, { cuts, lots }: PackingPlan): Generator<string> {
  const [partNamed, productNamed] = [indexBy(parts, 'part'), indexBy(products, 'product')];
  const made = unitsByPeriod(products, periods, lots);
  for (const [position, { product, demand }] of products.entries()) {
    const units = sum(made[position]);
    if (exceeds(demand, units)) yield `${formatAmount(demand - units)} too few of ${product} are made`;
  }

  // Parts arrive in the period after their cutting, and the closing stock is taken one period after the last.
  const [arrived, used] = [zeros(parts.length, periods + 1), zeros(parts.length, periods + 1)];
  for (const { period, part, quantity } of cuts) arrived[partNamed(part)][period] += quantity;
  for (const { product, part, quantity } of bills) {
    for (const [period, units] of made[productNamed(product)].entries())
      used[partNamed(part)][period] += quantity * units;
  }
  for (const [position, { part, openingStock, closingStock }] of parts.entries()) {
    used[position][periods] = closingStock;
    const stock = [
      openingStock - used[position][0],
      ...netStock(0, arrived[position].slice(1), used[position].slice(1)),
    ];
    const period = stock.findIndex((units, at) => exceeds(used[position][at], used[position][at] + units));
    if (period < 0) continue;
    const when = period < periods ? `period ${period + 1}` : 'closing stock';
    yield `${when}: ${formatAmount(-stock[period])} too few of ${part} are ready`;
  }
}
