import { type ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import type { Arc, Walk } from '../../../planning/sequences/walks.ts';
import { addArcs, arriving, leaving } from '../../../planning/sequences/walks.ts';
import { netStock } from '../../../planning/stock/net-stock.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Furnace, Product } from './furnace.ts';
import type { Output } from './output.ts';

/** The rows grow with the square of the horizon, and beyond this they cost more than their bound is worth. */
const mostPeriods = 24;
const longestSpan = 6;

/**
 * Valid inequalities, without which the LP runs every family a little all the time and never changes over. A family's
 * visits are a path through the periods, whose arcs are its absences: node 0 is the start, node t + 1 is period t, and
 * the last node is the end. Demand that falls in an absence is held or owed, and to return takes a changeover. Returns
 * the paths by family.
 */
export function addAbsences(
  builder: ModelBuilder,
  furnace: Furnace,
  { stock }: Output,
  walks: Walk[],
  handovers: Arc[][],
): Arc[][] {
  const periods = walks.length;
  if (periods > mostPeriods) return [];
  const paths = furnace.families.map(({ products }, family) => {
    const path = addArcs(periods + 2, (from, to) =>
      from < to
        ? builder.continuous({ name: 'path', upper: 1, tags: { period: Math.min(to, periods) - 1, family } })
        : undefined,
    );
    builder.equal(terms(leaving(path, 0)), 1, { period: 0, family });
    walks.forEach(({ visited }, period) => {
      for (const side of [arriving, leaving])
        builder.equal([...terms(side(path, period + 1)), [-1, visited[family]]], 0, { period, family });
    });
    for (const index of products) {
      const product = furnace.products[index];
      const paid = [...terms(stock[index].held, product.holdingCost), ...terms(stock[index].owed, product.backlogCost)];
      const { unavoidable, costOf } = absenceCosts(product);
      const least = path.map((arc): Term => [-costOf(arc), arc.column]);
      builder.atLeast([...paid, ...least], unavoidable, { period: periods - 1, product: index });
    }
    return path;
  });
  for (const cluster of clustersOf(furnace)) addReturns(builder, cluster, paths, walks, handovers);
  return paths;
}

/** Opening stock is held until it is due. Each further unit due in an absence comes from the visit before or after. */
function absenceCosts({ openingStock, demand, holdingCost, backlogCost }: Product): {
  unavoidable: number;
  costOf(absence: Arc): number;
} {
  const idle = netStock(
    openingStock,
    demand.map((units) => -units),
  );
  const uncovered = demand.map((units, period) => Math.min(units, Math.max(0, -idle[period])));
  return {
    unavoidable: holdingCost * sum(idle.map((units) => Math.max(0, units))),
    costOf: ({ from, to }) =>
      sum(
        uncovered.slice(from, to - 1).map((units, offset) => {
          const [early, late] = [offset + 1, to - from - offset - 1];
          return units * Math.min(from > 0 ? holdingCost * early : Infinity, backlogCost * late);
        }),
      ),
  };
}

/** A family is visited in a span of periods only if the furnace begins the span in its cluster, or changes into it. */
function addReturns(builder: ModelBuilder, cluster: number[], paths: Arc[][], walks: Walk[], handovers: Arc[][]): void {
  const entering = (arcs: Arc[]): number[] =>
    arcs.filter(({ from, to }) => !cluster.includes(from) && cluster.includes(to)).map(({ column }) => column);
  for (const first of walks.keys()) {
    const ways = cluster.map((family) => walks[first].entry[family]);
    for (let last = first; last < Math.min(walks.length, first + longestSpan); last++) {
      ways.push(...entering(walks[last].arcs), ...entering(last > first ? handovers[last - 1] : []));
      for (const family of cluster) {
        const returns = paths[family].filter(({ from, to }) => from <= first && to > first && to <= last + 1);
        const firstVisit = returns.map(({ column }): Term => [-1, column]);
        builder.atLeast([...terms(ways), ...firstVisit], 0, { period: last, family });
      }
    }
  }
}

/** Each family alone, and the groups that the cheapest changeovers join, such as the coatings of one colour. */
function clustersOf({ families, changeoverCost }: Furnace): number[][] {
  const all = range(families.length);
  const pairs = all
    .flatMap((from) => all.map((to) => ({ from, to, cost: changeoverCost[from][to] })))
    .filter(({ cost }) => cost < Infinity)
    .sort((one, other) => one.cost - other.cost);
  const clusterOf = all.map((family) => [family]);
  const clusters = [...clusterOf];
  for (const { from, to } of pairs) {
    if (clusterOf[from] === clusterOf[to]) continue;
    const joined = [...clusterOf[from], ...clusterOf[to]];
    for (const family of joined) clusterOf[family] = joined;
    if (joined.length < all.length) clusters.push(joined);
  }
  return clusters;
}
