import { type Model, transpose } from '../../../../model/model.ts';
import { lineOf } from '../../../../model/sparse.ts';
import * as tolerance from '../../../../model/tolerances.ts';
import { range } from '../../../../support/arrays.ts';

/** One stock balance: stock before + made − stock = demand. A column is missing where the model has fixed it or left it out. */
export interface ItemPeriod {
  demand: number;
  made?: number;
  setup?: number;
  stock?: number;
  /** What the setup's row and the bounds allow to be made. */
  largestLot: number;
}

/** A row without its fixed columns. */
export interface FreeRow {
  entries: Map<number, number>;
  lower: number;
  upper: number;
}

export interface Items {
  /** Each by period. */
  items: ItemPeriod[][];
  /** The rows that are neither balances, setup rows nor bounds. */
  otherRows: FreeRow[];
  /** With the rows of one entry taken in. */
  lower: Float64Array;
  upper: Float64Array;
}

export function isSame(first: number, second: number): boolean {
  return Math.abs(first - second) <= tolerance.rounding * Math.max(Math.abs(first), Math.abs(second));
}

/** Finds single-item lot sizing by its entries alone, whatever the names, the order and the scale of the rows. */
export function findItems(model: Model): Items {
  const { integer } = model;
  const { rows, isBound, lower, upper } = freeRows(model);
  const columns = transpose(model.rows, integer.length);
  const others = new Set(rows.filter((row) => row.entries.size > 0 && !isBound.has(row)));
  const isBalance = ({ entries, lower: least, upper: most }: FreeRow): boolean => {
    const [size] = entries.values();
    const isFlow = ([column, entry]: [number, number]): boolean =>
      !integer[column] && lower[column] === 0 && isSame(Math.abs(entry), Math.abs(size));
    return least === most && entries.size > 0 && entries.size <= 3 && [...entries].every(isFlow);
  };

  const setups = new Map<number, { setup: number; largestLot: number; row: FreeRow }>();
  for (const row of others) {
    if (row.entries.size !== 2) continue;
    const [[made, entry], [setup, switchEntry]] = [...row.entries].sort(
      ([one], [other]) => integer[one] - integer[other],
    );
    const isBinary = integer[setup] && lower[setup] === 0 && upper[setup] === 1;
    const isCeiling =
      entry > 0 ? row.upper === 0 && row.lower === -Infinity : row.lower === 0 && row.upper === Infinity;
    if (integer[made] || !isBinary || !isCeiling || entry * switchEntry > 0) continue;
    setups.set(made, { setup, largestLot: Math.min(upper[made], -switchEntry / entry), row });
  }

  /** Follows the stock from balance to balance. `sign` is that of what comes in. */
  function follow(first: FreeRow, firstSign: number): ItemPeriod[] | undefined {
    const [periods, used]: [ItemPeriod[], FreeRow[]] = [[], []];
    for (let row: FreeRow | undefined = first, sign = firstSign, before = -1; row; ) {
      const flows: [column: number, entry: number][] = [...row.entries].filter(([column]) => column !== before);
      const [ins, outs] = [1, -1].map((way) =>
        flows.filter(([, entry]) => way * sign * entry > 0).map(([column]) => column),
      );
      const [made, stock]: (number | undefined)[] = [ins[0], outs[0]];
      const link = made === undefined ? undefined : setups.get(made);
      if (ins.length > 1 || outs.length > 1 || (made !== undefined && !link) || used.includes(row)) return undefined;
      const [size] = row.entries.values();
      periods.push({
        demand: (sign * row.lower) / Math.abs(size),
        made,
        stock,
        setup: link?.setup,
        largestLot: link?.largestLot ?? 0,
      });
      used.push(row, ...(link ? [link.row] : []));
      if (stock === undefined) break;
      const current: FreeRow = row;
      row = Array.from(lineOf(columns, stock).indices, (index) => rows[index]).find(
        (next) => next !== current && next.entries.has(stock) && isBalance(next),
      );
      [sign, before] = [Math.sign(row?.entries.get(stock) ?? 0), stock];
    }
    for (const row of used) others.delete(row);
    return periods;
  }

  const items = rows.filter(isBalance).flatMap((row) => {
    const [, entry = 0] = [...row.entries].find(([column]) => setups.has(column)) ?? [];
    const isFirst = [...row.entries.values()].filter((other) => other * entry > 0).length === 1;
    const periods = isFirst && follow(row, Math.sign(entry));
    return periods ? [periods] : [];
  });
  return { items, otherRows: [...others], lower, upper };
}

function freeRows(model: Model): { rows: FreeRow[]; isBound: Set<FreeRow>; lower: Float64Array; upper: Float64Array } {
  const [lower, upper] = [model.lower.slice(), model.upper.slice()];
  const read = (row: number): FreeRow => {
    const { indices, values } = lineOf(model.rows, row);
    const entries = new Map<number, number>();
    let held = 0;
    for (const [at, column] of indices.entries()) {
      if (lower[column] === upper[column]) held += values[at] * lower[column];
      else if (values[at] !== 0) entries.set(column, values[at]);
    }
    return { entries, lower: model.rowLower[row] - held, upper: model.rowUpper[row] - held };
  };
  const lone = range(model.rowLower.length).filter(
    (row) => lineOf(model.rows, row).values.filter(Boolean).length === 1,
  );
  for (const row of lone.map(read)) {
    for (const [column, entry] of row.entries) {
      lower[column] = Math.max(lower[column], (entry > 0 ? row.lower : row.upper) / entry);
      upper[column] = Math.min(upper[column], (entry > 0 ? row.upper : row.lower) / entry);
    }
  }
  const rows = range(model.rowLower.length).map(read);
  return { rows, isBound: new Set(lone.map((row) => rows[row])), lower, upper };
}
