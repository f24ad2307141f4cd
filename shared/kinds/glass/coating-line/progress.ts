import * as tolerance from '../../../model/tolerances.ts';
import { tidy } from '../../../planning/checks.ts';
import type { Coater } from './coater.ts';
import type { CoatingPlan } from './schema.ts';

/**
 * All that the rest of a line needs to know of its start. A layer is given its metal only when it is finished, and then
 * from the earliest cathodes since it began. Those are of least use to the layers still open, so this finds shares
 * whenever there are any, and no shares need be guessed on the way.
 */
export interface Progress {
  /** By product: its open layer, or the number of its layers when it is done. */
  open: number[];
  /** By product: the unclaimed metal in the cathodes that its open layer has passed. */
  reach: number[];
}

/** Mounts some cathodes of one metal at the end of the line, and then finishes the open layers of some products. */
export interface Step {
  mounted: number[];
  finished: number[];
}

export function atStart({ products }: Coater): Progress {
  return { open: products.map(() => 0), reach: products.map(() => 0) };
}

/** The products whose open layer is of this metal. */
export function waitingFor({ products }: Coater, { open }: Progress, metal: number): number[] {
  const waiting: number[] = [];
  for (let product = 0; product < open.length; product++) {
    if (products[product].layers.at(open[product])?.metal === metal) waiting.push(product);
  }
  return waiting;
}

export function afterMounting({ open, reach }: Progress, waiting: number[], volume: number): Progress {
  const next = reach.slice();
  for (const product of waiting) next[product] += volume;
  return { open, reach: next };
}

/** Undefined if the product's open layer has not passed enough metal. */
export function afterFinishing(coater: Coater, before: Progress, product: number): Progress | undefined {
  const { metal, volume } = coater.products[product].layers[before.open[product]];
  const rest = before.reach[product] - volume;
  if (rest < -tolerance.rounding * volume) return undefined;
  const reach = before.reach.slice();
  // A layer that began earlier loses the whole volume. One that began later loses only what is taken from its stretch.
  for (const other of waitingFor(coater, before, metal))
    reach[other] = Math.max(0, reach[other] - volume, Math.min(reach[other], rest));
  reach[product] = 0;
  return { open: before.open.with(product, before.open[product] + 1), reach };
}

export function planOf({ products, types }: Coater, steps: Step[]): CoatingPlan {
  const line: { type: number; left: number; deposits: { product: string; layer: number; volume: number }[] }[] = [];
  const [open, began] = [products.map(() => 0), products.map(() => 0)];
  for (const { mounted, finished } of steps) {
    for (const type of mounted) line.push({ type, left: types[type].volume, deposits: [] });
    for (const product of finished) {
      const { number, metal, volume } = products[product].layers[open[product]++];
      let lacking = volume;
      for (const cathode of line.slice(began[product])) {
        const taken = Math.min(lacking, cathode.left);
        if (types[cathode.type].metal !== metal || taken <= tolerance.tie * volume) continue;
        cathode.deposits.push({ product: products[product].name, layer: number, volume: tidy(taken) || taken });
        cathode.left -= taken;
        lacking -= taken;
      }
      began[product] = line.length;
    }
  }
  return {
    line: line.map(({ type }, place) => ({ position: place + 1, cathode: types[type].name })),
    deposits: line.flatMap(({ deposits }, place) => deposits.map((deposit) => ({ position: place + 1, ...deposit }))),
  };
}
