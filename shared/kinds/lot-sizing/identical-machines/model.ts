import type { Formulation } from '../../../methods/problem.ts';
import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { range, sum } from '../../../support/arrays.ts';
import { type Counts, type Mill, pathTo } from './mill.ts';
import type { MillPlan } from './schema.ts';
import { countsOf, planOf } from './switches.ts';

/** Counts by node, where they are settled. */
export type Settled = Record<number, Counts>;

/** Machines may pass through other products, so a changeover that two cheaper ones can replace needs no column. */
function isDirect(cost: number[][], from: number, to: number): boolean {
  return (
    from !== to &&
    !cost[from].some((first, via) => first > 0 && cost[via][to] > 0 && first + cost[via][to] <= cost[from][to])
  );
}

/** The papers' model over some nodes of the tree. Those above them must be settled. */
export class NodeModel {
  readonly builder = new ModelBuilder();
  /** Columns by node and product. */
  readonly counts = new Map<number, number[]>();

  constructor(
    private readonly mill: Mill,
    private readonly settled: Settled = {},
  ) {}

  addNode(node: number, isInteger: boolean): void {
    const { builder, mill } = this;
    const { period, parent, probability, changeover } = mill.nodes[node];
    const products = range(mill.products.length);
    const own = products.map((product) =>
      builder[isInteger ? 'integer' : 'continuous']({
        name: 'machines',
        upper: mill.machines,
        tags: { period, product },
      }),
    );
    this.counts.set(node, own);
    const balance = own.map((column): Term[] => [[1, column]]);
    for (const from of products) {
      for (const to of products.filter((other) => isDirect(changeover, from, other))) {
        const switched = builder.continuous({
          name: 'switched',
          cost: probability * changeover[from][to],
          tags: { period },
        });
        balance[from].push([1, switched]);
        balance[to].push([-1, switched]);
      }
    }
    const before = this.counts.get(parent);
    for (const product of products) {
      const given = before ? 0 : (this.settled[parent] ?? mill.initial)[product];
      builder.equal([...balance[product], ...terms(before ? [before[product]] : [], -1)], given, { period, product });
      this.requireDue(node, product, period);
    }
  }

  /**
   * Keeps enough whole machines after `node` to meet all later demand at these rates, by period and product. They
   * cost nothing. This is both (12)-(13) of Beraldi et al. (2008) and the dummy scenario of their 2006 paper.
   */
  reserve(node: number, ratesByPeriod: number[][]): void {
    const { builder, mill } = this;
    const reserved = mill.products.map((): Term[] => []);
    ratesByPeriod.forEach((rates, later) => {
      const columns = rates.map(() => builder.integer({ upper: mill.machines }));
      builder.atMost(terms(columns), mill.machines);
      for (const [product, rate] of rates.entries()) {
        reserved[product].push([rate, columns[product]]);
        this.requireDue(node, product, mill.nodes[node].period + 1 + later, reserved[product]);
      }
    });
  }

  countsIn(values: Float64Array, node: number): Counts {
    return (this.counts.get(node) ?? []).map((column) => Math.round(values[column]));
  }

  /** What is made down to `node`, and `more`, meets all that is due by `period`. */
  private requireDue(node: number, product: number, period: number, more: Term[] = []): void {
    const { mill, counts, settled } = this;
    const due = mill.dueBy[product];
    if (due[period] === (due[period - 1] ?? 0)) return;
    const path = pathTo(mill, node).map((step) => ({ step, rate: mill.nodes[step].rates[product] }));
    const open =
      due[period] - sum(path.map(({ step, rate }) => (counts.has(step) ? 0 : rate * settled[step][product])));
    const made = [
      ...path.flatMap(({ step, rate }) => terms(counts.get(step)?.slice(product, product + 1) ?? [], rate)),
      ...more,
    ];
    if (open <= tolerance.rounding * due[period]) return;
    // In machine-periods at the best rate the row can be rounded up, since machines are whole.
    const best = Math.max(...made.map(([rate]) => rate)) || 1;
    const tags = { period, product };
    this.builder.atLeast(
      made.map(([rate, column]): Term => [Number(rate > 0), column]),
      Math.ceil(open / best - tolerance.rounding),
      tags,
    );
    if (made.some(([rate]) => rate !== best)) this.builder.atLeast(made, open, tags);
  }
}

export function wholeModel(mill: Mill): Formulation<MillPlan> {
  const whole = new NodeModel(mill);
  const nodes = range(mill.nodes.length);
  for (const node of nodes) whole.addNode(node, true);
  const model = whole.builder.build();
  return {
    model,
    decode: (values) =>
      planOf(
        mill,
        nodes.map((node) => whole.countsIn(values, node)),
      ),
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      for (const [node, counts] of countsOf(mill, plan).entries()) values.set(counts, whole.counts.get(node)?.[0]);
      return values;
    },
  };
}
