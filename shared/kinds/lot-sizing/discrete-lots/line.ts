import * as tolerance from '../../../model/tolerances.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { groupBy, range, sum, zeros } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import { idle, type LineData, type LinePlan } from './schema.ts';

/**
 * An instance in whole batches, with periods from 0. Its setups are the products and, where idling loses the setup,
 * idleness as a last one without orders. Each period is in one setup, and either makes an order or is a filler.
 */
export interface Line {
  periods: number;
  /** The period at which surplus stops costing. It lies beyond `periods` if this is a window of a longer line. */
  horizon: number;
  products: number;
  /** If so a filler is an idle period, and a setup is left only straight after a batch. Otherwise it is surplus. */
  keepsSetup: boolean;
  /** By setup, the period in which each of its orders is due. No two of one product share a period. */
  due: number[][];
  /** By setup, for a batch and period. */
  holding: number[];
  changeover: number[][];
  /** By setup, the cost of beginning in it. */
  opening: number[];
  /** The setup that must follow the last period. */
  successor?: number;
  /** What holding would cost if every order were made when it is due. */
  fixedCost: number;
}

/** By period, the product that is made, or `none`. */
export type Schedule = number[];
export const none = -1;

/** Changeover costs over the values of one attribute. */
export interface Attribute {
  /** By product, and last for idleness. */
  setupValues: number[];
  cost: number[][];
}

export function lineOf(data: LineData): Line {
  const { periods, products, initialSetup } = data;
  const keepsSetup = data.idling === 'keeps-setup';
  const setups = range(products.length + Number(!keepsSetup));
  const units = unitsByPeriod(products, periods, data.demand);
  const orders = products.map((product, position) => ordersOf(product, units[position], periods));
  const costs = changeoverCosts(data);
  // With nothing to make, a line that keeps its setup is never set up at all.
  const isFree = initialSetup === undefined || (keepsSetup && orders.every(({ due }) => due.length === 0));
  const initial = isFree ? undefined : initialState(data, initialSetup);
  return {
    periods,
    horizon: periods,
    products: products.length,
    keepsSetup,
    due: setups.map((setup) => orders[setup]?.due ?? []),
    holding: setups.map((setup) => (products[setup] ? products[setup].holdingCost * products[setup].batchSize : 0)),
    changeover: setups.map((from) => costs[from].slice(0, setups.length)),
    opening: setups.map((setup) => (initial === undefined ? 0 : costs[initial][setup])),
    fixedCost: sum(orders.map(({ fixedCost }) => fixedCost)),
  };
}

export function initialState({ products }: LineData, name: string): number {
  const position = indexBy(products, 'product')(name);
  return position < 0 ? products.length : position;
}

/** Batches that are due together must be made one after another, so the earlier ones are really due sooner. */
function ordersOf(
  product: LineData['products'][number],
  demand: number[],
  periods: number,
): { due: number[]; fixedCost: number } {
  const { batchSize, openingStock, holdingCost } = product;
  const due: number[] = [];
  let [wanted, unitPeriods] = [-openingStock, 0];
  demand.forEach((units, period) => {
    wanted += units;
    unitPeriods -= wanted;
    // One order more than there are periods already shows that there is no plan.
    while (due.length < wanted / batchSize - tolerance.rounding && due.length <= periods) due.push(period);
  });
  for (let order = due.length - 2; order >= 0; order--) due[order] = Math.min(due[order], due[order + 1] - 1);
  return { due, fixedCost: holdingCost * (unitPeriods + batchSize * sum(due.map((period) => periods - period))) };
}

export function attributesOf({ products, attributes, attributeChanges }: LineData): Attribute[] {
  return [...groupBy(attributes, ({ attribute }) => attribute)].map(([name, rows]) => {
    const values = [...new Set([...rows.map(({ value }) => value), idle])];
    const cost = zeros(values.length, values.length);
    for (const change of attributeChanges) {
      const [from, to] = [values.indexOf(change.from), values.indexOf(change.to)];
      if (change.attribute === name && from >= 0 && to >= 0) cost[from][to] = change.cost;
    }
    const rowOf = indexBy(rows, 'product');
    const own = [...products.map(({ product }) => rows[rowOf(product)].value), idle];
    return { setupValues: own.map((value) => values.indexOf(value)), cost };
  });
}

/** Between products, with idleness last. */
export function changeoverCosts(data: LineData): number[][] {
  const { products } = data;
  const costs = [
    ...products.map(({ stopCost }) => [...products.map(() => 0), stopCost]),
    [...products.map(({ startCost }) => startCost), 0],
  ];
  const positionOf = indexBy(products, 'product');
  for (const { from, to, cost } of data.changeovers) costs[positionOf(from)][positionOf(to)] = cost;
  const combine = data.attributeCosts === 'sum' ? (one: number, other: number) => one + other : Math.max;
  for (const { setupValues, cost } of attributesOf(data)) {
    for (const [from, row] of costs.entries()) {
      for (const to of row.keys()) row[to] = combine(row[to], cost[setupValues[from]][setupValues[to]]);
    }
  }
  return costs;
}

export function fillerCost({ keepsSetup, holding, horizon }: Line, setup: number, period: number): number {
  return keepsSetup ? 0 : holding[setup] * (horizon - period);
}

/** The setup of each period. An idle one that keeps a setup is counted to the batch that follows it. */
export function setupsOf({ keepsSetup, products, successor }: Line, schedule: Schedule): number[] {
  if (!keepsSetup) return schedule.map((product) => (product === none ? products : product));
  const setups = [...schedule];
  let next = successor ?? schedule.findLast((product) => product !== none) ?? 0;
  for (let period = setups.length - 1; period >= 0; period--) {
    if (schedule[period] !== none) next = schedule[period];
    setups[period] = next;
  }
  return setups;
}

/** Of a schedule that meets every order, without the fixed cost. */
export function costOf(line: Line, schedule: Schedule): number {
  const { due, holding, changeover, opening, horizon } = line;
  const setups = setupsOf(line, schedule);
  const made = due.map(() => 0);
  let cost = opening[setups[0]];
  setups.forEach((setup, period) => {
    if (schedule[period] !== none) cost += holding[setup] * ((due[setup][made[setup]++] ?? horizon) - period);
    cost += changeover[setup][setups[period + 1] ?? line.successor ?? setup];
  });
  return cost;
}

export function planOf({ products }: LineData, schedule: Schedule): LinePlan {
  const lots = schedule.flatMap((made, period) =>
    made === none ? [] : [{ period: period + 1, product: products[made].product, quantity: products[made].batchSize }],
  );
  return { lots };
}

export function scheduleOf({ products, periods }: LineData, { lots }: LinePlan): Schedule {
  const schedule = new Array<number>(periods).fill(none);
  const positionOf = indexBy(products, 'product');
  for (const { period, product, quantity } of lots) if (quantity > 0) schedule[period - 1] = positionOf(product);
  return schedule;
}
