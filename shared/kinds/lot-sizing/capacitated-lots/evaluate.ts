import type { Evaluation } from '../../../methods/problem.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { exceeds } from '../../../planning/checks.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { groupBy, range, sum } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { LotsData, LotsPlan } from './schema.ts';

/** By product and period, for a kind whose setups and times vary. */
export type Rates = LotsData['products'][];

export function evaluate(data: LotsData, plan: LotsPlan, rates?: Rates): Evaluation {
  const violations = plan.lots.flatMap(({ product, period, quantity }) =>
    quantity < 0 ? `period ${period}: cannot make ${quantity} of ${product}` : [],
  );
  const made = unitsByPeriod(data.products, data.periods, plan.lots);
  const breakdown = { setups: checkHours(data, made, violations, rates), ...checkStock(data, made, violations) };
  return { objective: sum(Object.values(breakdown)), breakdown, violations };
}

/** What is due, and what assemblies take, by product and period. */
export function withdrawals({ products, periods, demand, components }: LotsData, made: number[][]): number[][] {
  const due = unitsByPeriod(products, periods, demand);
  const positionOf = indexBy(products, 'product');
  for (const { product, component, quantity } of components) {
    for (const [period, units] of made[positionOf(product)].entries())
      due[positionOf(component)][period] += quantity * units;
  }
  return due;
}

function checkStock(data: LotsData, made: number[][], violations: string[]): Record<string, number> {
  const costs: Record<string, number> = { holding: 0 };
  const due = withdrawals(data, made);
  data.products.forEach(({ product, holdingCost, backlogCost, openingStock }, position) => {
    let [supplied, wanted] = [openingStock, 0];
    made[position].forEach((quantity, period) => {
      supplied += quantity;
      wanted += due[position][period];
      costs.holding += holdingCost * Math.max(0, supplied - wanted);
      if (backlogCost !== undefined)
        costs.backlog = (costs.backlog ?? 0) + backlogCost * Math.max(0, wanted - supplied);
      else if (wanted - supplied > tolerance.shortage + tolerance.rounding * wanted) {
        violations.push(`period ${period + 1}: ${product} is short by ${Number((wanted - supplied).toPrecision(6))}`);
      }
    });
  });
  return costs;
}

/** By resource and period, the hours lost to setups, and what those cost. The usual resource has no name. */
export function setupLosses(
  { products, families, resources, periods }: LotsData,
  made: number[][],
  rates?: Rates,
): { lost: Map<string | undefined, number[]>; cost: number } {
  const lost = new Map(
    [undefined, ...resources.map(({ resource }) => resource)].map((resource) => [resource, range(periods).fill(0)]),
  );
  const membersOf = groupBy(products.keys(), (position) => products[position].family);
  const setups = [
    ...products.map((product, position) => ({ usual: product, byPeriod: rates?.[position], members: [position] })),
    ...families.map((family) => ({ usual: family, byPeriod: undefined, members: membersOf.get(family.family) ?? [] })),
  ];
  let cost = 0;
  for (const { members, usual, byPeriod } of setups) {
    const running = range(periods).filter((period) => members.some((position) => made[position][period] > 0));
    cost += sum(running.map((period) => (byPeriod?.[period] ?? usual).setupCost));
    for (const resource of new Set(members.map((position) => products[position].resource))) {
      const hours = lost.get(resource) ?? [];
      for (const period of running) hours[period] += (byPeriod?.[period] ?? usual).setupHours;
    }
  }
  return { lost, cost };
}

/** Returns the cost of the setups. */
function checkHours(data: LotsData, made: number[][], violations: string[], rates?: Rates): number {
  const { lost: used, cost } = setupLosses(data, made, rates);
  data.products.forEach(({ resource, hoursPerUnit }, position) => {
    const hours = used.get(resource) ?? [];
    for (const [period, quantity] of made[position].entries())
      hours[period] += (rates?.[position][period].hoursPerUnit ?? hoursPerUnit) * quantity;
  });
  for (const [resource, byPeriod] of used) {
    const own = data.resources.find((row) => row.resource === resource)?.hours;
    const exceptions = new Map(
      data.availability.filter((row) => row.resource === resource).map((row) => [row.period, row.hours]),
    );
    byPeriod.forEach((hours, period) => {
      const available = exceptions.get(period + 1) ?? own ?? data.hours;
      const where = `period ${period + 1}${resource === undefined ? '' : `, ${resource}`}`;
      if (exceeds(hours, available)) violations.push(`${where}: ${hours.toFixed(3)} hours used of ${available}`);
    });
  }
  return cost;
}
