import { blocksByTag, type Decomposition, type Pricer } from '../../../methods/dantzig-wolfe/index.ts';
import type { LineModel } from './models.ts';
import type { CoatingPlan } from './schema.ts';

/** A column lays one product's layers on positions, in order. The master keeps the cathodes and their capacities. */
export function byProduct(formulation: LineModel): Decomposition<CoatingPlan> {
  const { uses, shares, ended } = formulation.columns;
  const blocks = blocksByTag(formulation.model, 'product').map((block, product) => ({
    ...block,
    pricer({ columns }: { columns: readonly number[] }): Pricer {
      const variables = new Map(columns.map((column, variable) => [column, variable]));
      const local = (byProduct: number[][][]): number[][] =>
        byProduct[product].map((row) => row.map((column) => variables.get(column) ?? -1));
      return layingPricer(local(uses), local(shares), local(ended));
    },
  }));
  return { formulation, blocks };
}

interface Path {
  cost: number;
  /** Its last use of a position, and the path before that. */
  last?: { layer: number; position: number; takesShare: boolean; before: Path };
}

/**
 * A shortest path along the positions. Shares have linear costs, so a layer is best put whole on one of the positions
 * that it uses, and the master mixes such columns to split it. In state 2k the first k layers have their shares, and in
 * state 2k + 1 the next one has also used a position.
 */
function layingPricer(uses: number[][], shares: number[][], ended: number[][]): Pricer {
  return {
    price({ costs, lower, upper }) {
      const unreached = (): Path[] => new Array<Path>(2 * uses.length + 1).fill({ cost: Infinity });
      let paths = unreached().with(0, { cost: 0 });
      for (let position = 0; position < uses[0].length; position++) {
        const forced = uses.filter((own) => lower[own[position]] > 0.5);
        const next = forced.length > 0 ? unreached() : [...paths];
        uses.forEach((own, layer) => {
          if (upper[own[position]] < 0.5 || forced.some((other) => other !== own)) return;
          const extend = (from: number, to: number, takesShare: boolean): void => {
            const cost = paths[from].cost + costs[own[position]] + (takesShare ? costs[shares[layer][position]] : 0);
            if (cost < next[to].cost) next[to] = { cost, last: { layer, position, takesShare, before: paths[from] } };
          };
          for (const from of [2 * layer, 2 * layer + 1]) {
            extend(from, 2 * layer + 1, false);
            extend(from, 2 * layer + 2, true);
          }
          extend(2 * layer + 2, 2 * layer + 2, false);
        });
        paths = next;
      }

      const best = paths[2 * uses.length];
      if (best.cost === Infinity) return { points: [], bound: Infinity };
      const point = new Float64Array(costs.length);
      for (let use = best.last, above = uses.length; use; above = use.layer, use = use.before.last) {
        point[uses[use.layer][use.position]] = 1;
        point[shares[use.layer][use.position]] = Number(use.takesShare);
        if (use.layer < above) for (const variable of ended[use.layer].slice(use.position)) point[variable] = 1;
      }
      return { points: [point], bound: best.cost };
    },
  };
}
