import type { Formulation } from '../../../methods/problem.ts';
import { difference, ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { addStockBalance } from '../../../planning/stock/stock-balance.ts';
import { range } from '../../../support/arrays.ts';
import { coveragesOf, covering, coveringSeparator } from './inequalities.ts';
import { attributesOf, type Line, none, planOf, scheduleOf, setupsOf } from './line.ts';
import { exactSearch, heuristicSearch, multiProductSeparator } from './multi-product.ts';
import { addNetwork, flowCost, type Network } from './network.ts';
import type { LineData, LinePlan } from './schema.ts';

export interface Shape {
  changeovers: 'pairwise' | 'products' | 'attributes';
  /** Covering inequalities are added for up to this many orders ahead. */
  ordersAhead?: number;
}

export interface LineModel extends Formulation<LinePlan> {
  /** Columns by period and setup. Where idling loses the setup, a product's two are one. */
  setup: number[][];
  made: number[][];
  /** By product and period. */
  stock: number[][];
  networks: Network[];
}

export function lineModel(data: LineData, line: Line, { changeovers, ordersAhead = 0 }: Shape): LineModel {
  const { periods, products, keepsSetup, opening } = line;
  const builder = new ModelBuilder();
  builder.offset = line.fixedCost;
  const setup = range(periods).map((period) => {
    const columns = opening.map((cost, product) =>
      builder.binary({ name: 'make', cost: period === 0 ? cost : 0, tags: { period, product } }),
    );
    builder.equal(terms(columns), 1, { period });
    return columns;
  });
  const made = setup.map((columns, period) =>
    range(products).map((product) => {
      if (!keepsSetup) return columns[product];
      const tags = { period, product };
      const column = builder.binary({ name: 'state', tags });
      builder.atMost(difference(column, columns[product]), 0, tags);
      return column;
    }),
  );
  const stock = range(products).map((product) => addStock(builder, line, product, made));
  const networks = addChangeovers(builder, data, line, setup, changeovers);
  if (keepsSetup && hasShortcuts(line))
    forbidEmptyRuns(builder, setup, made, changeovers === 'products' ? networks[0] : undefined);

  const coverages = coveragesOf(line, stock, networks);
  for (const coverage of coverages) {
    for (const first of range(periods)) {
      const ahead = Math.min(ordersAhead, coverage.due.filter((date) => date >= first).length);
      for (let orders = 1; orders <= ahead; orders++) {
        const { terms: row, least } = covering(coverage, first, orders);
        builder.atLeast(row, least, { period: first });
      }
    }
  }

  const model = builder.build();
  const separators: LineModel['separators'] = { 'single-product': coveringSeparator(coverages) };
  if (changeovers === 'products') {
    separators['multi-product'] = multiProductSeparator(line, networks[0], heuristicSearch);
    separators['multi-product-exact'] = multiProductSeparator(line, networks[0], exactSearch);
  }
  return {
    model,
    setup,
    made,
    stock,
    networks,
    separators,
    decode: (values) =>
      planOf(
        data,
        made.map((columns) => columns.findIndex((column) => values[column] > 0.5)),
      ),
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      const schedule = scheduleOf(data, plan);
      setupsOf(line, schedule).forEach((own, period) => {
        values[setup[period][own]] = 1;
        if (schedule[period] !== none) values[made[period][own]] = 1;
      });
      return values;
    },
  };
}

function addStock(builder: ModelBuilder, line: Line, product: number, made: number[][]): number[] {
  const dates = new Set(line.due[product]);
  const dueAtOnce = line.due[product].filter((date) => date <= 0).length;
  return addStockBalance(builder, {
    periods: made.length,
    tags: { product },
    rowTags: {},
    due: made.map((_, period) => (period === 0 ? dueAtOnce : Number(dates.has(period)))),
    flow: (period) => [[1, made[period][product]]],
    holdingCost: line.holding[product],
    limits: (period) => ({ upper: line.keepsSetup && period === line.periods - 1 ? 0 : Infinity }),
  }).held;
}

function addChangeovers(
  builder: ModelBuilder,
  data: LineData,
  line: Line,
  setup: number[][],
  how: Shape['changeovers'],
): Network[] {
  const { changeover } = line;
  if (how === 'products')
    return [addNetwork(builder, setup, { setupValues: range(changeover.length), cost: changeover })];
  if (how === 'pairwise') {
    for (let period = 1; period < line.periods; period++) {
      for (const [from, costs] of changeover.entries()) {
        for (const [to, cost] of costs.entries()) {
          if (cost === 0) continue;
          const change = builder.continuous({ name: 'changeover', cost, tags: { period } });
          builder.atMost([...terms([setup[period - 1][from], setup[period][to]]), [-1, change]], 1, { period });
        }
      }
    }
    return [];
  }
  const attributes = attributesOf(data);
  const networks = attributes.map((attribute) => addNetwork(builder, setup, attribute, data.attributeCosts === 'sum'));
  for (let period = 1; data.attributeCosts === 'maximum' && period < line.periods; period++) {
    const dearest = builder.continuous({ cost: 1, tags: { period } });
    networks.forEach((network, place) => {
      builder.atMost([...flowCost(network, attributes[place], period), [-1, dearest]], 0, { period });
    });
  }
  return networks;
}

/** Whether some changeover is cheaper by way of a third product. The papers' models would take that while idle. */
function hasShortcuts({ changeover, opening }: Line): boolean {
  return [opening, ...changeover].some((from) =>
    from.some((first, via) => changeover[via].some((second, to) => first + second < from[to])),
  );
}

/** A setup may be left only straight after a batch. */
function forbidEmptyRuns(builder: ModelBuilder, setup: number[][], made: number[][], network?: Network): void {
  for (let period = 1; period < setup.length; period++) {
    made[period - 1].forEach((batch, product) => {
      const leaving: Term[] = difference(setup[period - 1][product], setup[period][product]);
      if (network) leaving.push([1, network.startUp[period][product]]);
      builder.atMost([...leaving, [-1, batch]], 0, { period, product });
    });
  }
}
