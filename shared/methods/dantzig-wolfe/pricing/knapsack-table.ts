import { hopedProfit, type Item } from './knapsack-items.ts';

/** Beyond these the search would recurse too deep or try too many counts, and HiGHS does better. */
const mostItems = 2500;
const mostOfAnItem = 5000;

/** One table at a time is in use on a thread, and allocating it would take longer than filling it. */
let cells = new Float64Array();

/**
 * For each tail of the items and each capacity, a bound on the profit. Where the capacity is too fine to tabulate,
 * weights are rounded down to a coarser grid: whatever fits still fits, so the bound holds.
 */
export class ProfitTable {
  static of(items: Item[], room: number, unit: number, mostCells: number): ProfitTable | undefined {
    if (items.length > mostItems || items.some(({ most }) => most > mostOfAnItem)) return undefined;
    const widest = Math.ceil(mostCells / (items.length + 1));
    const grid = unit > 0 ? unit * Math.max(1, Math.ceil(room / unit / widest)) : (room || 1) / widest;
    return new ProfitTable(items, unit, grid, Math.floor(room / grid) + 1);
  }

  private constructor(
    private readonly items: Item[],
    private readonly unit: number,
    private readonly grid: number,
    private readonly width: number,
  ) {
    const size = (items.length + 1) * width;
    if (cells.length < size) cells = new Float64Array(Math.ceil(1.2 * size));
    cells.fill(0, size - width, size);
    for (let index = items.length - 1; index >= 0; index--) this.fill(index);
  }

  get size(): number {
    return this.items.length * this.width;
  }

  /** With the items from `index` on. */
  best(index: number, room: number): number {
    const tabulated = cells[index * this.width + Math.max(0, Math.floor(room / this.grid))];
    // On a coarse grid, filling the room at the best rate that is left may well be the tighter bound.
    const item = index < this.items.length ? this.items[index] : undefined;
    if (!item || item.sides.length > 0 || item.weight === 0) return tabulated;
    return Math.min(tabulated, (Math.max(0, usable(room, this.unit)) * item.profit) / item.weight);
  }

  mostThatFit(index: number, room: number): number {
    const { weight, most } = this.items[index];
    return most * weight <= room ? most : Math.max(0, Math.floor(room / weight));
  }

  /** The count of an item that promises the most. */
  bestCount(index: number, room: number): number {
    const item = this.items[index];
    let best = 0;
    let bestProfit = -Infinity;
    for (let count = this.mostThatFit(index, room); count >= 0; count--) {
      const profit = hopedProfit(item, count) + this.best(index + 1, room - count * item.weight);
      if (profit <= bestProfit) continue;
      best = count;
      bestProfit = profit;
    }
    return best;
  }

  private fill(index: number): void {
    const { width } = this;
    const item = this.items[index];
    const weight = Math.floor(item.weight / this.grid);
    const [line, next] = [index * width, (index + 1) * width];
    if (item.sides.length > 0) {
      cells.fill(-Infinity, line, next);
      for (let count = 0; count <= item.most; count++)
        improve(line, next, width, count * weight, hopedProfit(item, count));
      return;
    }
    cells.copyWithin(line, next, next + width);
    // Lots of 1, 2, 4 and so on make up every count.
    for (let lot = 1, left = item.most; left > 0; left -= lot, lot = Math.min(2 * lot, left)) {
      improve(line, line, width, lot * weight, lot * item.profit);
    }
  }
}

function usable(room: number, unit: number): number {
  return unit > 0 ? unit * Math.floor(room / unit) : room;
}

/** Going downwards lets `source` be `line` itself. */
function improve(line: number, source: number, width: number, weight: number, profit: number): void {
  const table = cells;
  const shift = source - line - weight;
  for (let cell = line + width - 1; cell >= line + weight; cell--) {
    const candidate = table[cell + shift] + profit;
    if (candidate > table[cell]) table[cell] = candidate;
  }
}
