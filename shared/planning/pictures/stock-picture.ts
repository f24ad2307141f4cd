import * as tolerance from '../../model/tolerances.ts';
import { groupBy, range, sum } from '../../support/arrays.ts';
import type { Answers } from '../answers/answer-table.ts';
import { byPeriod } from '../answers/load-table.ts';
import { type ProductFlow, stockTables } from '../answers/stock-tables.ts';
import { netStock } from '../stock/net-stock.ts';
import type { Stacks } from './picture.ts';

interface Movement {
  product: string;
  /** From 1. */
  period: number;
  quantity: number;
}

export interface StockFlows {
  periods: number;
  /** Each product, with its stock at the start. */
  opening: [product: string, units: number][];
  made: Movement[];
  /** All that leaves the stock, or is owed. */
  used: Movement[];
  /** Where that is not the demand: more may be wanted than is sold, and other products may take some. */
  demand?: Movement[];
  /** Further columns of the table `balance`. They only explain `made` and `used`, and move no stock. */
  more?: Record<string, Movement[]>;
  /** Stock that stays at the end of a period even while customers wait. */
  reserved?: Movement[];
  warehouse?: number;
}

/** Each product's stock at the end of each period, for any kind that makes to stock. */
export function stockPicture(movements: StockFlows): Stacks {
  const { periods, warehouse = Infinity } = movements;
  const flows = productFlows(movements);
  const layers = flows.map(({ product, net }) => ({ name: product, values: net }));
  const peak = Math.max(
    ...range(periods).map((period) => sum(layers.map(({ values }) => Math.max(0, values[period])))),
  );
  const isOwed = layers.some(({ values }) => values.some((value) => value < 0));
  const beyond = movements.reserved?.length ? ', beyond what must be kept' : '';
  const remark = isOwed ? ' What hangs below the line is backlog: demand that is still owed.' : '';
  return {
    type: 'stacks',
    title: 'Stock over time',
    about:
      peak > 0 || isOwed
        ? `At the end of each period${beyond}.${remark}`
        : `Nothing is in stock at the end of any period${beyond}.`,
    unit: 'units',
    layers,
    tables: stockTables(flows),
    // A far larger warehouse would only flatten the picture.
    limit:
      warehouse <= 2 * peak ? { name: 'warehouse capacity', values: range(periods).map(() => warehouse) } : undefined,
  };
}

export function productFlows({
  periods,
  opening,
  made,
  used,
  demand = used,
  reserved = [],
  more = {},
}: StockFlows): ProductFlow[] {
  const unitsOf = (movements: Movement[]): ((product: string) => number[]) => {
    const movementsOf = groupBy(movements, ({ product }) => product);
    return (product) => byPeriod(periods, movementsOf.get(product) ?? [], ({ quantity }) => quantity);
  };
  const [madeOf, usedOf, demandOf, reserveOf] = [made, used, demand, reserved].map(unitsOf);
  const further = Object.entries(more).map(([name, movements]) => ({ name, of: unitsOf(movements) }));
  return opening.map(([product, units]) => {
    const [production, taken, reserve] = [madeOf(product), usedOf(product), reserveOf(product)];
    const change = production.map((quantity, period) => quantity - taken[period]);
    const turnover = Math.abs(units) + sum(taken);
    // A solver's rounding is neither stock nor backlog. It grows with the amounts, which may be in any unit.
    const noise = Math.max(tolerance.visible * Math.min(1, turnover), tolerance.rounding * turnover);
    return {
      product,
      demand: demandOf(product),
      production,
      reserve,
      net: netStock(units, change)
        .map((value, period) => value - reserve[period])
        .map((value) => (Math.abs(value) <= noise ? 0 : value)),
      more: Object.fromEntries(further.map(({ name, of }) => [name, of(product)])),
    };
  });
}

/** The tables of a kind whose demand is all due at the end. */
export function tablesDueAtEnd(
  periods: number,
  products: { product: string; demand: number }[],
  made: Movement[],
): Answers {
  const used = products.map(({ product, demand }) => ({ product, period: periods, quantity: demand }));
  return stockTables(productFlows({ periods, opening: products.map(({ product }) => [product, 0]), made, used }));
}
