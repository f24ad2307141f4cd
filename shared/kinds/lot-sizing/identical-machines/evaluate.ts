import type { Evaluation } from '../../../methods/problem.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { exceeds } from '../../../planning/checks.ts';
import { groupBy } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import type { MillData, MillPlan } from './schema.ts';

/** How things stand when a node is reached. */
interface Arrival {
  node?: string;
  period: number;
  probability: number;
  machines: Map<string, number>;
  made: Map<string, number>;
  due: Map<string, number>;
}

const keyOf = (...parts: (string | number | undefined)[]): string => JSON.stringify(parts);

function add(totals: Map<string, number>, product: string, amount: number): void {
  totals.set(product, (totals.get(product) ?? 0) + amount);
}

export function evaluator(data: MillData): (plan: MillPlan) => Evaluation {
  const childrenOf = groupBy(data.nodes, ({ parent }) => parent);
  const demandIn = groupBy(data.demand, ({ period }) => period);
  const rates = new Map(data.nodeRates.map(({ node, product, rate }) => [keyOf(node, product), rate]));
  const usualCosts = new Map(data.changeovers.map(({ from, to, cost }) => [keyOf(from, to), cost]));
  const nodeCosts = new Map(data.nodeChangeovers.map(({ node, from, to, cost }) => [keyOf(node, from, to), cost]));

  function successors({ node, period, probability, machines, made, due }: Arrival): Arrival[] {
    const next =
      data.nodes.length > 0
        ? (childrenOf.get(node) ?? [])
        : period < data.periods
          ? [{ node: undefined, probability: 1 }]
          : [];
    return next.map((child) => ({
      node: child.node,
      period: period + 1,
      probability: probability * child.probability,
      machines: new Map(machines),
      made: new Map(made),
      due: new Map(due),
    }));
  }

  return (plan) => {
    const violations: string[] = [];
    let changeovers = 0;
    const assignmentsAt = groupBy(plan.assignments, ({ node, period }) => keyOf(node, period));
    const switchesAt = groupBy(plan.switches, ({ node, period }) => keyOf(node, period));
    const unvisited = new Set([...assignmentsAt.keys(), ...switchesAt.keys()]);
    const initial = new Map(data.products.map(({ product, initialMachines }) => [product, initialMachines]));
    const arrivals = successors({ period: 0, probability: 1, machines: initial, made: new Map(), due: new Map() });

    for (const arrival of arrivals) {
      const { node, period, probability, machines, made, due } = arrival;
      const where = `period ${period}${node === undefined ? '' : `, node ${node}`}`;
      unvisited.delete(keyOf(node, period));
      for (const { from, to, machines: switched } of switchesAt.get(keyOf(node, period)) ?? []) {
        add(machines, from, -switched);
        add(machines, to, switched);
        changeovers +=
          probability * switched * (nodeCosts.get(keyOf(node, from, to)) ?? usualCosts.get(keyOf(from, to)) ?? 0);
      }
      const assigned = new Map<string, number>();
      for (const row of assignmentsAt.get(keyOf(node, period)) ?? []) add(assigned, row.product, row.machines);
      for (const { product, quantity } of demandIn.get(period) ?? []) add(due, product, quantity);
      for (const { product, rate } of data.products) {
        const [running, setUp] = [assigned.get(product) ?? 0, machines.get(product)];
        if (running !== setUp)
          violations.push(`${where}: ${running} machines make ${product}, but the switches leave it ${setUp}`);
        add(made, product, running * (rates.get(keyOf(node, product)) ?? rate));
        const [wanted, supplied] = [due.get(product) ?? 0, made.get(product) ?? 0];
        if (exceeds(wanted - supplied, 0) && wanted - supplied > tolerance.rounding * wanted)
          violations.push(`${where}: ${product} is short by ${formatAmount(wanted - supplied)}`);
      }
      arrivals.push(...successors(arrival));
    }
    if (unvisited.size > 0) violations.push('some rows name no node, or a node of another period');
    return { objective: changeovers, breakdown: { changeovers }, violations };
  };
}
