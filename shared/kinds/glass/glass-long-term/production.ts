import { coarse } from '../../../methods/subproblem.ts';
import { type ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { tidy } from '../../../planning/checks.ts';
import { addStockBalance } from '../../../planning/stock/stock-balance.ts';
import { sum } from '../../../support/arrays.ts';
import { type Furnace, lastOf, type Product, type Sequences } from './furnace.ts';
import type { GlassPlan } from './schema.ts';

/**
 * Production, stock and all the money but that of changeovers: rows (1), (34)-(41) and (53) of Lima et al. (2009).
 * `making` is the days spent on each product, by period, substrate and position among the substrate's products.
 */
export function addProduction(builder: ModelBuilder, furnace: Furnace): { making: number[][][]; stocks: Stock[] } {
  const { days, substrates, products, storageCapacity } = furnace;
  const stocks = products.map((product) => addProduct(builder, furnace, product));
  const making = days.map((_, period) => {
    if (storageCapacity !== undefined) {
      const overflow = builder.continuous({ name: 'overflow', cost: furnace.storagePenalty, tags: { period } });
      const room = storageCapacity - sum(products.map(({ safetyStock, demand }) => safetyStock + demand[period]));
      const stored = stocks.flatMap(({ aboveSafety }) => aboveSafety(period));
      builder.atMost([...stored, [-1, overflow]], room, { period, ...coarse });
    }
    return substrates.map(({ products: own }, substrate) => {
      const coating = own.map((product): Term => [products[product].isCoated ? 1 : -1, stocks[product].making[period]]);
      if (coating.some(([sign]) => sign > 0)) builder.atMost(coating, 0, { period, substrate, ...coarse });
      return coating.map(([, column]) => column);
    });
  });
  return { making, stocks };
}

/** One product, in days of its production. Lists are by period. */
export interface Stock {
  making: number[];
  /** The opening stock above the safety stock, or below it. */
  surplus: number;
  due: number[];
  /** Above the safety stock. */
  held: number[];
  /** The columns of what is missing from the safety stock, and after the last period from the terminal stock. */
  short: number[][];
  /** The units in store at the end of a period, less the safety stock. */
  aboveSafety(period: number): Term[];
}

/**
 * Stock is counted in days of production, which keeps the rows well scaled, and from the safety stock, which saves the
 * paper's rows (38). Below that level it first dips into the safety stock, which spares holding cost, and then it is
 * owed. Both pay the penalty.
 */
function addProduct(builder: ModelBuilder, furnace: Furnace, product: Product): Stock {
  const { days } = furnace;
  const { substrate, output } = product;
  const [safety, opening, backlog] = [product.safetyStock, product.openingStock, product.openingBacklog].map(
    (units) => units / output,
  );
  const due = product.demand.map((units) => units / output);
  const surplus = opening - backlog - safety;
  const penalty = output * furnace.safetyPenalty;
  // Holding is charged for a whole period on its opening stock and its production.
  const holding = [...days.map((length, period) => output * length * product.holdingCost[period]), 0];
  const making = days.map((length, period) => {
    const cost = output * product.operatingCost[period] + holding[period];
    return builder.continuous({ name: 'days', cost, upper: length, tags: { period, substrate } });
  });
  const dip = days.map((_, period) =>
    builder.continuous({
      name: 'dip',
      cost: penalty - holding[period + 1],
      upper: safety,
      tags: { period, substrate },
    }),
  );
  const { held, owed } = addStockBalance(builder, {
    periods: days.length,
    tags: { substrate },
    opening: surplus,
    due,
    flow: (period) => [...terms([making[period], dip[period]]), ...terms(period > 0 ? [dip[period - 1]] : [], -1)],
    holdingCost: holding.slice(1),
    backlogCost: penalty,
  });

  const tags = { period: days.length - 1, substrate };
  const missing = builder.continuous({ name: 'missing', cost: output * furnace.terminalPenalty, tags });
  const terminal = [...terms([lastOf(held), missing]), ...terms([lastOf(dip), lastOf(owed)], -1)];
  builder.atLeast(terminal, sum(due.slice(days.length)), { ...tags, ...coarse });
  builder.offset += holding[0] * opening + safety * sum(holding.slice(1));
  builder.offset -= sum(product.price.map((price, period) => price * product.demand[period]));
  const short = [...dip.map((column, period) => [column, owed[period]]), [missing]];
  return {
    making,
    surplus,
    due,
    held,
    short,
    aboveSafety: (period) => [
      [output, held[period]],
      [-output, dip[period]],
    ],
  };
}

/** The columns that time a schedule, by period. */
export interface Timing {
  making: number[][][];
  /** The days of the changeover into the period that lie in it. The rest of it lies in the period before. */
  lateStart: number[];
}

export function planOf(
  { substrates, products, changeoverDays }: Furnace,
  sequences: Sequences,
  { making, lateStart }: Timing,
  valueIn: (column: number) => number,
): GlassPlan {
  const plan: GlassPlan = { runs: [], lots: [] };
  sequences.forEach((sequence, index) => {
    const period = index + 1;
    let clock = Math.max(0, valueIn(lateStart[index]));
    sequence.forEach((substrate, place) => {
      const days = making[index][substrate].map((column) => Math.max(0, valueIn(column)));
      plan.runs.push({ period, substrate: substrates[substrate].name, start: tidy(clock), days: tidy(sum(days)) });
      substrates[substrate].products.forEach((product, position) => {
        const quantity = tidy(days[position] * products[product].output);
        if (quantity > 0) plan.lots.push({ period, product: products[product].name, quantity });
      });
      clock += sum(days) + changeoverDays[substrate][sequence[place + 1] ?? lastOf(sequence)];
    });
  });
  return plan;
}
