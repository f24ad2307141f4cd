import * as tolerance from '../../../../model/tolerances.ts';
import type { AnswerTable } from '../../../../planning/answers/answer-table.ts';
import { loadTable } from '../../../../planning/answers/load-table.ts';
import { range, zeros } from '../../../../support/arrays.ts';
import type { Row } from '../../../../tables/schema.ts';
import type { Plant } from '../plant.ts';
import { aboveNoise, type Followed, whenOf } from './followed.ts';

/** Puts each period's first day beside its number, where there are dates. */
function dated({ horizon, periods }: Plant, table: AnswerTable): AnswerTable {
  if (!horizon.isDated) return table;
  const days = range(periods).map((period) => horizon.dateOf(period));
  return {
    ...table,
    columns: table.columns.flatMap((column) => (column === 'period' ? [column, 'date'] : column)),
    rows: table.rows.map((row) => ({ ...row, date: days[Number(row.period) - 1] })),
  };
}

export function balanceTable({ plant, schedule, products, noise }: Followed): AnswerTable {
  const made = zeros(products.length, plant.periods);
  for (const { rate, period, quantity } of schedule.lots.flat()) made[rate.product][period] += quantity;
  const rows = plant.products.flatMap(({ name, demand, receipts, openingStock, leadTime }, product) =>
    range(plant.periods).flatMap((period): Row[] => {
      const { used, wasted, held, owed, missingSafety } = products[product];
      const figures = Object.entries({
        demand: demand[period],
        production: made[product][period - leadTime] ?? 0,
        purchases: schedule.purchases[product][period - leadTime] ?? 0,
        receipts: receipts[period] - (period === 0 ? openingStock : 0),
        usedInLots: used[period],
        waste: wasted[period],
        stock: held[period],
        backlog: owed[period],
        belowSafety: missingSafety[period],
      }).map(([column, units]) => [column, aboveNoise(units, noise[product])]);
      return figures.some(([, units]) => units)
        ? [{ product: name, period: period + 1, ...Object.fromEntries(figures) }]
        : [];
    }),
  );
  const used = (...columns: string[]): string[] => columns.filter((column) => rows.some((row) => row[column]));
  const further = used('purchases', 'receipts', 'usedInLots', 'waste');
  return dated(plant, {
    title: 'Demand, production and stock',
    about:
      'Production and purchases count when they enter stock. Stock and backlog are at the end of the period. A period in which all is 0 has no row.',
    columns: ['product', 'period', 'demand', 'production', ...further, 'stock', 'backlog', ...used('belowSafety')],
    rows,
  });
}

export function plantLoadTable({ plant, machines }: Followed): AnswerTable {
  const table = loadTable(
    plant.machines.map(({ name, hours }, index) => ({ ...machines[index], machine: name, available: hours })),
  );
  if (plant.machines.every(({ overtimeHours }) => overtimeHours === 0)) return dated(plant, table);
  const overtime = machines.flatMap((load) => load.overtime);
  return dated(plant, {
    ...table,
    about: `${table.about} What is over 100 is overtime.`,
    columns: [...table.columns, 'overtime'],
    rows: table.rows.map((row, index) => ({ ...row, overtime: aboveNoise(overtime[index], tolerance.visible) })),
  });
}

export function buyTable({ plant, schedule, noise }: Followed): AnswerTable {
  const rows = range(plant.periods).flatMap((period) =>
    plant.products.flatMap(({ name, leadTime, purchaseCost = 0 }, product) => {
      const quantity = schedule.purchases[product][period];
      if (quantity <= noise[product]) return [];
      const arrives = whenOf(plant, period + leadTime);
      return { orderOn: whenOf(plant, period), product: name, quantity, arrives, cost: quantity * purchaseCost };
    }),
  );
  return {
    title: 'What to buy',
    about: rows.length > 0 ? 'By the period in which it must be ordered.' : 'Nothing needs to be bought.',
    columns: ['orderOn', 'product', 'quantity', 'arrives', 'cost'],
    rows,
  };
}
