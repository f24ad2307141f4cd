import type { Row } from '../../tables/schema.ts';
import { exceeds } from '../checks.ts';
import type { Answers, AnswerTable } from './answer-table.ts';

/** One product's figures, by period. */
export interface ProductFlow {
  product: string;
  demand: number[];
  production: number[];
  /** At the end of the period, and negative where units are owed. */
  net: number[];
  /** Units that stay in stock even while customers wait. `net` does not count them. */
  reserve?: number[];
  /** Further columns, such as what was bought or went into other products. */
  more?: Record<string, number[]>;
}

/** The tables `balance` and `late`. */
export function stockTables(flows: ProductFlow[]): Answers {
  return { balance: balanceTable(flows), late: lateTable(flows.flatMap(lateRows)) };
}

function balanceTable(flows: ProductFlow[]): AnswerTable {
  const used = flows.flatMap(({ more = {} }) => Object.keys(more).filter((name) => more[name].some(Boolean)));
  const further = [...new Set(used)];
  const rows = flows.flatMap(({ product, demand, production, net, reserve, more }) =>
    net.flatMap((units, period) => {
      const figures = {
        demand: demand[period],
        production: production[period],
        ...Object.fromEntries(further.map((name) => [name, more?.[name]?.[period] ?? 0])),
        stock: Math.max(0, units) + (reserve?.[period] ?? 0),
        backlog: Math.max(0, -units),
      };
      return Object.values(figures).some(Boolean) ? [{ product, period: period + 1, ...figures }] : [];
    }),
  );
  return {
    title: 'Demand, production and stock',
    about: 'Stock and backlog are at the end of the period. A period in which all is 0 has no row.',
    columns: ['product', 'period', 'demand', 'production', ...further, 'stock', 'backlog'],
    rows,
  };
}

/** The oldest demand is served first, so a period's demand is complete once all that is still owed fell due later. */
function lateRows({ product, demand, net }: ProductFlow): Row[] {
  const dueBy = [0];
  for (const units of demand) dueBy.push(dueBy[dueBy.length - 1] + units);
  const rows: Row[] = [];
  let served = 0;
  // Period 0 stands for what was owed at the start. It is listed only if period 1 does not make up for it.
  for (let due = 0; due <= net.length; due++) {
    const owedAt = (period: number): number => -net[period - 1] - (dueBy[period] - dueBy[due]);
    const isOwedAt = (period: number): boolean =>
      net[period - 1] < 0 && exceeds(-net[period - 1], dueBy[period] - dueBy[due]);
    const first = Math.max(1, due);
    if (!isOwedAt(first) || (due > 0 && demand[due - 1] === 0)) continue;
    served = Math.max(served, first);
    while (served <= net.length && isOwedAt(served)) served++;
    const quantity = due === 0 ? owedAt(1) : Math.min(demand[due - 1], owedAt(due));
    rows.push({ product, due, quantity, ...(served <= net.length && { complete: served, periodsLate: served - due }) });
  }
  return rows;
}

function lateTable(rows: Row[]): AnswerTable {
  const start = rows.some(({ due }) => due === 0) ? ' What was owed at the start is due in period 0.' : '';
  return {
    title: 'What is late',
    about:
      rows.length === 0
        ? 'Nothing is late.'
        : `The units that miss the period in which they are due, and the period in which the last of them comes. Without one, some are still owed at the end.${start}`,
    columns: ['product', 'due', 'quantity', 'complete', 'periodsLate'],
    rows: rows.sort((one, other) => Number(one.due) - Number(other.due)),
  };
}
