import type { Evaluation } from '../../../methods/problem.ts';
import { exceeds } from '../../../planning/checks.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { BottlingData, BottlingPlan } from './schema.ts';

type Lot = BottlingPlan['lots'][number];

/** A line's lots in order, each with the hours of the changeover before it. Its first setup is free. */
export function withChangeovers({ changeovers }: BottlingData, lots: Lot[]): (Lot & { changeover: number })[] {
  const hours = new Map(changeovers.map((row) => [`${row.from}\0${row.to}`, row.hours]));
  return lots
    .toSorted((one, other) => one.day - other.day || one.period - other.period)
    .map((lot, place, all) => ({
      ...lot,
      changeover: place === 0 ? 0 : (hours.get(`${all[place - 1].product}\0${lot.product}`) ?? 0),
    }));
}

export function evaluate(data: BottlingData, { staffing, lots }: BottlingPlan): Evaluation {
  const { days, hoursPerPeriod, crews, hourCost } = data;
  const violations: string[] = [];
  const breakdown = { shortage: 0, production: 0, changeovers: 0 };
  const shiftsOf = new Map(staffing.map(({ line, shifts }) => [line, shifts]));
  const staffed = sum(shiftsOf.values());
  if (staffed > crews) violations.push(`${staffed} shifts are staffed, by ${crews} crews`);

  for (const [line, own] of groupBy(lots, (lot) => lot.line)) {
    const rates = new Map(data.rates.filter((row) => row.line === line).map(({ product, rate }) => [product, rate]));
    for (const { day, period, product, quantity, changeover } of withChangeovers(data, own)) {
      const where = `${line}, day ${day}, period ${period}`;
      const rate = rates.get(product);
      if (day > days || period * hoursPerPeriod > 24) violations.push(`${where}: there is no such period`);
      if (rate === undefined) violations.push(`${where}: it cannot fill ${product}`);
      breakdown.changeovers += hourCost * changeover;
      if (quantity === 0 || rate === undefined) continue;
      // A period with any production is paid in full.
      breakdown.production += hourCost * (hoursPerPeriod - changeover);
      if (period * hoursPerPeriod > 8 * (shiftsOf.get(line) ?? 0)) violations.push(`${where}: it is not staffed`);
      const most = rate * (hoursPerPeriod - changeover);
      if (exceeds(quantity, most))
        violations.push(`${where}: ${formatAmount(quantity)} of ${product}, with time for ${formatAmount(most)}`);
    }
  }
  const filled = lots.filter(({ quantity }) => quantity > 0);
  violations.push(...clashes(data, filled));
  const lotsOf = groupBy(filled, ({ product }) => product);
  for (const { product, demand, shortageCost } of data.products) {
    const made = sum((lotsOf.get(product) ?? []).map(({ quantity }) => quantity));
    breakdown.shortage += shortageCost * Math.max(0, demand - made);
  }
  return { objective: sum(Object.values(breakdown)), breakdown, violations };
}

function* clashes({ products, moulds, mostSyrups = Infinity }: BottlingData, filled: Lot[]): Generator<string> {
  const productNamed = indexBy(products, 'product');
  for (const [when, together] of groupBy(filled, ({ day, period }) => `day ${day}, period ${period}`)) {
    const running = together.map(({ product }) => products[productNamed(product)]);
    const syrups = new Set(running.map(({ syrup }) => syrup)).size;
    if (syrups > mostSyrups) yield `${when}: ${syrups} syrups, of ${mostSyrups} allowed`;
    for (const { mould, available } of moulds) {
      const used = running.filter((product) => product.mould === mould).length;
      if (used > available) yield `${when}: ${used} of mould ${mould}, of ${available} available`;
    }
  }
}
