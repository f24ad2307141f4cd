import type { Formulation } from '../../../methods/problem.ts';
import { difference, ModelBuilder, terms } from '../../../model/builder.ts';
import { rowsByPeriod } from '../../../planning/by-period.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { addStockBalance } from '../../../planning/stock/stock-balance.ts';
import { range } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import { changeoverCosts, initialState } from './line.ts';
import { addNetwork } from './network.ts';
import type { LineData, LinePlan } from './schema.ts';

/**
 * DLSP1 of Gicquel et al. (2009) with its capacity by period. Demand then does not fall into whole batches, which
 * the other models and the beam rest on. The last setup is idleness.
 */
export function varyingBatchModel(data: LineData): Formulation<LinePlan> {
  const { periods, products, initialSetup } = data;
  const keepsSetup = data.idling === 'keeps-setup';
  const rows = rowsByPeriod(products, 'product', data.productPeriods, periods);
  const due = unitsByPeriod(products, periods, data.demand);
  const cost = changeoverCosts(data);
  const initial = initialSetup === undefined ? undefined : initialState(data, initialSetup);
  const idle = products.length;

  const builder = new ModelBuilder();
  const setup = range(periods).map((period) => {
    const columns = range(idle + 1).map((product) => {
      const opening = period === 0 && initial !== undefined ? cost[initial][product] : 0;
      return builder.binary({ name: 'setup', cost: opening, tags: { period, product } });
    });
    builder.equal(terms(columns), 1, { period });
    return columns;
  });
  const { startUp } = addNetwork(builder, setup, { setupValues: range(idle + 1), cost });
  const made = rows.map((own, product) =>
    own.map(({ batchSize }, period) => {
      const tags = { period, product };
      const column = builder.binary({ name: 'make', upper: Number(batchSize > 0), tags });
      builder.between(keepsSetup ? -Infinity : 0, difference(column, setup[period][product]), 0, tags);
      return column;
    }),
  );
  // A line that keeps its setup changes over only for a batch, and so never to idleness.
  for (const period of keepsSetup ? range(periods) : []) {
    for (const product of range(idle + 1)) {
      if (period === 0 && product === (initial ?? product)) continue;
      const entered = period === 0 ? setup[0][product] : startUp[period][product];
      builder.atMost([[1, entered], ...terms(product === idle ? [] : [made[product][period]], -1)], 0, { period });
    }
  }
  products.forEach(({ holdingCost, openingStock: opening }, product) => {
    addStockBalance(builder, {
      ...{ periods, holdingCost, opening, tags: { product }, due: due[product] },
      flow: (period) => [[rows[product][period].batchSize, made[product][period]]],
    });
  });

  const model = builder.build();
  const positionOf = indexBy(products, 'product');
  return {
    model,
    decode: (values) => ({
      lots: range(periods).flatMap((period) =>
        rows.flatMap(({ [period]: { product, batchSize } }, position) =>
          values[made[position][period]] > 0.5 ? { period: period + 1, product, quantity: batchSize } : [],
        ),
      ),
    }),
    encode({ lots }) {
      const values = new Float64Array(model.cost.length);
      const batches = new Map(
        lots.flatMap((lot) => (lot.quantity > 0 ? [[lot.period - 1, positionOf(lot.product)]] : [])),
      );
      let state = initial ?? batches.get(Math.min(...batches.keys())) ?? idle;
      for (const period of range(periods)) {
        state = batches.get(period) ?? (keepsSetup ? state : idle);
        values[setup[period][state]] = 1;
        if (batches.has(period)) values[made[state][period]] = 1;
      }
      return values;
    },
  };
}
