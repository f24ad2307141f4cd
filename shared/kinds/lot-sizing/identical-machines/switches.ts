import * as tolerance from '../../../model/tolerances.ts';
import { minBy, range, zeros } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { Counts, Mill } from './mill.ts';
import type { MillPlan } from './schema.ts';

/**
 * The cheapest changeovers from one set of counts to the next, by successive shortest paths. A solver's own flows
 * need not be whole. A machine may pass through several products, as in the papers.
 */
function cheapestSwitches(before: Counts, after: Counts, cost: number[][]): number[][] {
  const products = range(cost.length);
  const flow = zeros(cost.length, cost.length);
  const surplus = products.map((product) => before[product] - after[product]);
  const stepCost = (from: number, to: number): number => (flow[to][from] > 0 ? -cost[to][from] : cost[from][to]);
  while (surplus.some((machines) => machines > 0) && surplus.some((machines) => machines < 0)) {
    const distance = surplus.map((machines): number => (machines > 0 ? 0 : Infinity));
    const cameFrom = products.map(() => -1);
    const pending = new Set(products.filter((product) => surplus[product] > 0));
    for (const from of pending) {
      pending.delete(from);
      for (const to of products) {
        const reached = distance[from] + stepCost(from, to);
        if (to === from || reached + tolerance.tie * (1 + Math.abs(reached)) >= distance[to]) continue;
        [distance[to], cameFrom[to]] = [reached, from];
        pending.add(to);
      }
    }
    const end =
      minBy(
        products.filter((product) => surplus[product] < 0),
        (product) => distance[product],
      ) ?? 0;
    const steps: [from: number, to: number][] = [];
    for (let to = end; cameFrom[to] >= 0; to = cameFrom[to]) steps.unshift([cameFrom[to], to]);
    const [[start]] = steps;
    const machines = Math.min(surplus[start], -surplus[end], ...steps.map(([from, to]) => flow[to][from] || Infinity));
    for (const [from, to] of steps) {
      if (flow[to][from] > 0) flow[to][from] -= machines;
      else flow[from][to] += machines;
    }
    surplus[start] -= machines;
    surplus[end] += machines;
  }
  return flow;
}

/** `counts` is by node. */
export function planOf({ nodes, products, initial }: Mill, counts: Counts[]): MillPlan {
  const plan: MillPlan = { assignments: [], switches: [] };
  nodes.forEach(({ name, period, parent, changeover }, node) => {
    const moment = { period: period + 1, ...(name !== undefined && { node: name }) };
    const flow = cheapestSwitches(counts[parent] ?? initial, counts[node], changeover);
    products.forEach((product, from) => {
      if (counts[node][from] > 0) plan.assignments.push({ ...moment, product, machines: counts[node][from] });
      for (const [to, machines] of flow[from].entries())
        if (machines > 0) plan.switches.push({ ...moment, from: product, to: products[to], machines });
    });
  });
  return plan;
}

export function countsOf({ nodes, products }: Mill, { assignments }: MillPlan): Counts[] {
  const counts = zeros(nodes.length, products.length);
  const nodeNamed = indexBy(nodes, 'name');
  for (const { node, period, product, machines } of assignments) {
    counts[node === undefined ? period - 1 : nodeNamed(node)][products.indexOf(product)] += machines;
  }
  return counts;
}
