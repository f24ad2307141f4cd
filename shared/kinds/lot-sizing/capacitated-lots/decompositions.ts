import { blocksByTag, type Decomposition, lotSizingPricer } from '../../../methods/dantzig-wolfe/index.ts';
import type { Formulation, Plan } from '../../../methods/problem.ts';
import { tagOf, untagged } from '../../../model/model.ts';
import { groupBy, range } from '../../../support/arrays.ts';
import type { Shop } from './shop.ts';

/**
 * The hours stay in the master, and each product is a lot-sizing problem without capacities (Manne 1958).
 * `formulation` must be the plain one, uncapacitated.
 */
export function byProduct<P extends Plan>(shop: Shop, formulation: Formulation<P>): Decomposition<P> {
  const { model } = formulation;
  const periods = range(shop.hours.length);
  // A product's columns are its setups, then what it makes and holds in each period.
  const layout = {
    setup: periods,
    made: periods.map((period) => periods.length + 2 * period),
    stock: periods.map((period) => periods.length + 2 * period + 1),
  };
  const columnsOf = groupBy(model.cost.keys(), (column) => model.columnTags.product[column]);
  const blocks = blocksByTag(model, 'product').map(({ rows }, product) => ({
    rows,
    columns: columnsOf.get(product) ?? [],
    pricer: () => lotSizingPricer({ demand: shop.products[product].demand, ...layout }),
  }));
  return { formulation, blocks };
}

/** Each period's hours and setups are a block. On `tight`, the bound is at least that by product (Jans and Degraeve 2004). */
export function byPeriod<P extends Plan>(formulation: Formulation<P>): Decomposition<P> {
  const { model } = formulation;
  return {
    formulation,
    blocks: blocksByTag(model, 'period', (row) => tagOf(model.rowTags, 'carried', row) !== untagged),
  };
}
