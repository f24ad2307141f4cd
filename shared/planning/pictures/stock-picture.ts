import * as tolerance from '../../model/tolerances.ts';
import { groupBy, range, sum } from '../../support/arrays.ts';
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
  used: Movement[];
  warehouse?: number;
}

/** Each product's stock at the end of each period, for any kind that makes to stock. */
export function stockPicture({ periods, opening, made, used, warehouse = Infinity }: StockFlows): Stacks {
  const movements = [...made, ...used.map((use) => ({ ...use, quantity: -use.quantity }))];
  const movementsOf = groupBy(movements, ({ product }) => product);
  const layers = opening.map(([name, units]) => {
    const change = new Array<number>(periods).fill(0);
    for (const { period, quantity } of movementsOf.get(name) ?? []) change[period - 1] += quantity;
    const values = netStock(units, change);
    // A solver's rounding is neither stock nor backlog.
    return { name, values: values.map((value) => (Math.abs(value) < tolerance.visible ? 0 : value)) };
  });
  const peak = Math.max(
    ...range(periods).map((period) => sum(layers.map(({ values }) => Math.max(0, values[period])))),
  );
  const isOwed = layers.some(({ values }) => values.some((value) => value < 0));
  const remark = isOwed ? ' What hangs below the line is backlog: demand that is still owed.' : '';
  return {
    type: 'stacks',
    title: 'Stock over time',
    about: peak > 0 || isOwed ? `At the end of each period.${remark}` : 'Nothing is in stock at the end of any period.',
    unit: 'units',
    layers,
    // A far larger warehouse would only flatten the picture.
    limit:
      warehouse <= 2 * peak ? { name: 'warehouse capacity', values: range(periods).map(() => warehouse) } : undefined,
  };
}
