import type { Evaluation } from '../../../methods/problem.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { exceeds } from '../../../planning/checks.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { groupBy, range, sum } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import { loadsOf } from './levels/structure.ts';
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

/** What a plan takes of one resource, by period. The usual resource has no name. */
export interface ResourceUse {
  resource: string | undefined;
  production: { name: string; values: number[] }[];
  setups: number[];
}

export function hoursTaken(
  data: LotsData,
  made: number[][],
  rates?: Rates,
): { uses: ResourceUse[]; setupCost: number } {
  const { products, families, resources, periods } = data;
  const loads = loadsOf(data);
  const uses = [undefined, ...resources.map(({ resource }) => resource)].map((resource) => ({
    resource,
    setups: range(periods).fill(0),
    production: products.flatMap(({ product: name }, position) => {
      const usual = loads[position].get(resource);
      if (usual === undefined) return [];
      return {
        name,
        values: made[position].map((units, period) => units * (rates?.[position][period].hoursPerUnit ?? usual)),
      };
    }),
  }));
  const membersOf = groupBy(products.keys(), (position) => products[position].family);
  const setups = [
    ...products.map((product, position) => ({ usual: product, byPeriod: rates?.[position], members: [position] })),
    ...families.map((family) => ({ usual: family, byPeriod: undefined, members: membersOf.get(family.family) ?? [] })),
  ];
  let cost = 0;
  for (const { members, usual, byPeriod } of setups) {
    const running = range(periods).filter((period) => members.some((position) => made[position][period] > 0));
    cost += sum(running.map((period) => (byPeriod?.[period] ?? usual).setupCost));
    for (const use of uses.filter(({ resource }) => members.some((position) => loads[position].has(resource))))
      for (const period of running) use.setups[period] += (byPeriod?.[period] ?? usual).setupHours;
  }
  return { uses, setupCost: cost };
}

/** Returns the cost of the setups. */
function checkHours(data: LotsData, made: number[][], violations: string[], rates?: Rates): number {
  const { uses, setupCost } = hoursTaken(data, made, rates);
  for (const { resource, production, setups } of uses) {
    const own = data.resources.find((row) => row.resource === resource)?.hours;
    const exceptions = new Map(
      data.availability.filter((row) => row.resource === resource).map((row) => [row.period, row.hours]),
    );
    setups.forEach((lost, period) => {
      const hours = production.reduce((total, { values }) => total + values[period], lost);
      const available = exceptions.get(period + 1) ?? own ?? data.hours;
      const where = `period ${period + 1}${resource === undefined ? '' : `, ${resource}`}`;
      if (exceeds(hours, available)) violations.push(`${where}: ${hours.toFixed(3)} hours used of ${available}`);
    });
  }
  return setupCost;
}
