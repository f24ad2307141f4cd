import type { Product } from './plant.ts';

/** One machine as a way to make a product. By period; a lot that cannot be made costs Infinity. */
export interface Source {
  lotCost: Float64Array;
  unitCost: Float64Array;
}

export interface Lot {
  source: number;
  period: number;
  quantity: number;
}

/**
 * A product's cheapest lots without capacities, with backlog (Zangwill 1969). In some best plan the stock is exactly 0
 * once between any two lots and after the last, so what has been made is always the net demand up to some period.
 * Where returns make that fall, a lot may come out negative, which only lowers the cost: it stays a bound.
 */
export function cheapestLots(product: Product, sources: Source[]): { cost: number; lots: Lot[] } {
  const { demand, opening, holdingCost, backlogCost } = product;
  const periods = demand.length;
  // A level is the number of periods whose demand has been made exactly.
  const due = new Float64Array(periods + 1).fill(-opening);
  for (let period = 0; period < periods; period++) due[period + 1] = due[period] + demand[period];
  const madeAt = (level: number): number => (level === 0 ? 0 : due[level]);
  const stockCost = (stock: number): number => (stock > 0 ? holdingCost * stock : -backlogCost * stock);
  // By period and source: the least cost before a lot, less the price of what was made earlier, and that level.
  const before = new Float64Array(periods * sources.length).fill(Infinity);
  const levelBefore = new Int32Array(before.length);
  const lastLot = new Int32Array(periods + 1);
  let [cost, lastLevel] = [Infinity, 0];

  for (let level = 0; level <= periods; level++) {
    const made = madeAt(level);
    if (level > 0 && made <= 0) continue;
    let least = level === 0 ? 0 : Infinity;
    for (let period = level - 1, held = 0; period >= 0; period--) {
      held += stockCost(made - due[period + 1]);
      for (let source = 0, lot = period * sources.length; source < sources.length; source++, lot++) {
        const total = before[lot] + sources[source].lotCost[period] + sources[source].unitCost[period] * made + held;
        if (total >= least) continue;
        least = total;
        lastLot[level] = lot;
      }
    }
    for (let period = level; period < periods; period++) {
      for (let source = 0, lot = period * sources.length; source < sources.length; source++, lot++) {
        const total = least - sources[source].unitCost[period] * made;
        if (total >= before[lot]) continue;
        before[lot] = total;
        levelBefore[lot] = level;
      }
      least += stockCost(made - due[period + 1]);
    }
    if (least < cost) [cost, lastLevel] = [least, level];
  }

  const lots: Lot[] = [];
  for (let level = lastLevel; level > 0; level = levelBefore[lastLot[level]]) {
    const lot = lastLot[level];
    const quantity = madeAt(level) - madeAt(levelBefore[lot]);
    lots.push({ source: lot % sources.length, period: Math.floor(lot / sources.length), quantity });
  }
  return { cost, lots };
}
