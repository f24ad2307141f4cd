import * as tolerance from '../../../model/tolerances.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { groupBy, range, sum, zeros } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { MillData } from './schema.ts';

export interface TreeNode {
  name?: string;
  /** A position in the mill's nodes; -1 at the root. */
  parent: number;
  children: number[];
  period: number;
  /** From the root on. */
  probability: number;
  rates: number[];
  changeover: number[][];
}

/** An instance by position, with periods from 0. A horizon without a tree is a tree with one branch. */
export interface Mill {
  periods: number;
  machines: number;
  products: string[];
  initial: number[];
  /** By product and period, all that is due by then. */
  dueBy: number[][];
  /** Period by period, so parents come before their children. */
  nodes: TreeNode[];
}

/** Machines by product. */
export type Counts = number[];

export function millOf(data: MillData): Mill {
  const { periods, products } = data;
  const dueBy = unitsByPeriod(products, periods, data.demand);
  for (const due of dueBy) for (let period = 1; period < periods; period++) due[period] += due[period - 1];
  const initial = products.map(({ initialMachines }) => initialMachines);
  return {
    periods,
    machines: sum(initial),
    products: products.map(({ product }) => product),
    initial,
    dueBy,
    nodes: nodesOf(data),
  };
}

function nodesOf(data: MillData): TreeNode[] {
  const positionOf = indexBy(data.products, 'product');
  const withCosts = (usual: number[][], rows: MillData['changeovers'] = []): number[][] => {
    const costs = rows.length > 0 ? structuredClone(usual) : usual;
    for (const { from, to, cost } of rows) if (from !== to) costs[positionOf(from)][positionOf(to)] = cost;
    return costs;
  };
  const changeover = withCosts(zeros(data.products.length, data.products.length), data.changeovers);
  const childrenOf = groupBy(data.nodes, ({ parent }) => parent);
  const ratesAt = groupBy(data.nodeRates, ({ node }) => node);
  const costsAt = groupBy(data.nodeChangeovers, ({ node }) => node);

  const nodes: TreeNode[] = [];
  for (let parent = -1; parent < nodes.length; parent++) {
    const above: TreeNode | undefined = nodes[parent];
    const period = (above?.period ?? -1) + 1;
    const onlyChild = period < data.periods ? [{ node: undefined, probability: 1 }] : [];
    for (const { node: name, probability } of data.nodes.length > 0 ? (childrenOf.get(above?.name) ?? []) : onlyChild) {
      const rates = data.products.map(({ rate }) => rate);
      for (const { product, rate } of ratesAt.get(name ?? '') ?? []) rates[positionOf(product)] = rate;
      above?.children.push(nodes.length);
      nodes.push({
        name,
        parent,
        children: [],
        period,
        probability: (above?.probability ?? 1) * probability,
        rates,
        changeover: withCosts(changeover, costsAt.get(name ?? '')),
      });
    }
  }
  return nodes;
}

export function isHorizon({ nodes, periods }: Mill): boolean {
  return nodes.length === periods;
}

/** A node and all below it, period by period. */
export function subtreeOf({ nodes }: Mill, top: number): number[] {
  const found = [top];
  for (const node of found) found.push(...nodes[node].children);
  return found;
}

/** From the root down to the node. */
export function pathTo({ nodes }: Mill, node: number): number[] {
  const path = [node];
  while (nodes[path[0]].parent >= 0) path.unshift(nodes[path[0]].parent);
  return path;
}

/** The quick check: on some branch, the demand takes more machine-periods than have passed, even at the best rates. */
export function obstacles(mill: Mill): string[] {
  const { nodes, products, dueBy, machines } = mill;
  const bestRates: number[][] = [];
  for (const { name, parent, period, rates } of nodes) {
    const best = rates.map((rate, product) => Math.max(rate, bestRates[parent]?.[product] ?? 0));
    bestRates.push(best);
    const needed = sum(
      range(products.length).map((product) =>
        dueBy[product][period] > 0 ? Math.ceil(dueBy[product][period] / best[product] - tolerance.whole) : 0,
      ),
    );
    if (needed <= machines * (period + 1)) continue;
    const where = `period ${period + 1}${name === undefined ? '' : `, at node "${name}",`}`;
    if (needed === Infinity) return [`Something is due by ${where} that no machine can have made by then.`];
    return [
      `The demand up to ${where} takes at least ${needed} machine-periods, but ${machines} machines have only ${machines * (period + 1)} by then.`,
    ];
  }
  return [];
}
