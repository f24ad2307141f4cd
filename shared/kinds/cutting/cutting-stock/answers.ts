import type { Answers, AnswerTable } from '../../../planning/answers/answer-table.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import type { Row } from '../../../tables/schema.ts';
import { type Layout, layoutsOf, shortfallsOf } from './evaluate.ts';
import { type CuttingData, type CuttingPlan, instanceSchema } from './schema.ts';
import { distinct, leftOf, type Yard, yardOf } from './yard.ts';

export function answers(data: CuttingData, plan: CuttingPlan): Answers {
  const yard = yardOf(data);
  const layouts = layoutsOf(yard, plan);
  const uncut = shortfallsOf(yard, layouts).map((line) => ({
    ...line,
    demand: line.missing,
    material: line.material || undefined,
  }));
  const keepsOffcuts = yard.rolls.some(({ minimumOffcut }) => minimumOffcut < Infinity);
  return {
    ...(uncut.length > 0 && {
      uncut: tableOf(
        'Left uncut',
        'The stock does not reach for these. They are orders for next time.',
        Object.keys(instanceSchema.tables.orders.columns),
        uncut,
      ),
    }),
    cutList: cutList(layouts),
    stockUsed: stockUsed(layouts),
    ...(keepsOffcuts && { nextStock: nextStock(data, yard, layouts) }),
  };
}

/** Without the columns that no row fills. */
function tableOf(title: string, about: string, columns: string[], rows: Row[]): AnswerTable {
  const filled = columns.filter((column) => rows.length === 0 || rows.some((row) => row[column] !== undefined));
  return { title, about, columns: filled, rows };
}

function cutList(layouts: Layout[]): AnswerTable {
  const rows = layouts.flatMap(({ pattern, roll, material, rolls, pieces }) => {
    const { offcut } = leftOf(roll, pieces);
    const from = {
      pattern,
      rolls,
      stock: roll.name,
      stockWidth: roll.width,
      trim: roll.trim || undefined,
      material: material || undefined,
    };
    const kept = offcut > 0 ? [{ order: 'offcut to keep', width: offcut, count: 1 }] : [];
    return [...pieces, ...kept].map(({ order, width, count }) => ({
      ...from,
      order,
      width,
      perRoll: count,
      inAll: count * rolls,
    }));
  });
  const columns = ['pattern', 'rolls', 'stock', 'stockWidth', 'material', 'trim', 'order', 'width', 'perRoll', 'inAll'];
  return tableOf('Cut list', 'For the saw: the pieces of each pattern, at their true widths.', columns, rows);
}

function stockUsed(layouts: Layout[]): AnswerTable {
  const rows = [...groupBy(layouts, ({ roll, material }) => `${roll.row} ${material}`).values()].map((same) => {
    const [{ roll, material }] = same;
    const total = (each: (layout: Layout) => number): number => sum(same.map((layout) => layout.rolls * each(layout)));
    const [rolls, waste] = [total(() => 1), total(({ pieces }) => leftOf(roll, pieces).waste)];
    return {
      stock: roll.name,
      material: material || undefined,
      width: roll.width,
      rolls,
      cost: rolls * roll.cost,
      offcuts: total(({ pieces }) => leftOf(roll, pieces).offcut) || undefined,
      waste,
      wastePercent: rolls > 0 ? Math.round((1000 * waste) / (rolls * roll.width)) / 10 : 0,
    };
  });
  const columns = ['stock', 'material', 'width', 'rolls', 'cost', 'offcuts', 'waste', 'wastePercent'];
  return tableOf(
    'Stock used',
    'What to fetch or buy. Waste takes in kerf and trim, and no offcut that is kept.',
    columns,
    rows,
  );
}

/** It has the columns of the instance's stock, and can take its place. */
function nextStock(data: CuttingData, { rolls }: Yard, layouts: Layout[]): AnswerTable {
  const namesMaterials = data.stock.some(({ material }) => material);
  const offcuts = layouts.flatMap(({ roll, material, rolls: count, pieces }) => {
    const width = leftOf(roll, pieces).offcut;
    const { kerf, minimumOffcut, material: own } = data.stock[roll.row];
    // The trim has been taken already.
    const like = {
      width,
      material: own ?? (material || undefined),
      kerf,
      minimumOffcut,
      trim: roll.trim > 0 ? 0 : undefined,
    };
    return width > 0 && count > 0 ? { like, count } : [];
  });
  const kept = [...groupBy(offcuts, ({ like }) => JSON.stringify(like)).values()].map((same) => {
    const [{ like }] = same;
    const stock = `${like.material ? `${like.material} offcut` : 'Offcut'} ${like.width}`;
    return { stock, ...like, cost: 0, available: sum(same.map(({ count }) => count)) };
  });
  const layoutsFrom = groupBy(layouts, ({ roll }) => roll);
  const left = rolls.flatMap((roll): CuttingData['stock'] => {
    const available = roll.available - sum((layoutsFrom.get(roll) ?? []).map((layout) => layout.rolls));
    const row = { ...data.stock[roll.row], available: available < Infinity ? available : undefined };
    if (available === 0) return [];
    if (namesMaterials) return [row];
    // Beside offcuts that name their material, the other stock must too. A limited supply cannot be shared out.
    const materials = row.available === undefined || roll.materials.length === 1 ? roll.materials : [''];
    return materials.map((material) => ({ ...row, material: material || undefined }));
  });
  const rows = [...kept, ...left];
  const names = distinct(rows.map(({ stock }) => stock));
  return tableOf(
    'Stock for next time',
    'The new offcuts, then what is left of the stock. It can replace the table stock as it is.',
    Object.keys(instanceSchema.tables.stock.columns),
    rows.map((row, place) => ({ ...row, stock: names[place] })),
  );
}
