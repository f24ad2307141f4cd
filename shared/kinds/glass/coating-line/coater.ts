import * as tolerance from '../../../model/tolerances.ts';
import { groupBy, range, sum } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import type { CoatingData } from './schema.ts';

export interface Layer {
  /** As the planner numbers it. */
  number: number;
  metal: number;
  volume: number;
}

export interface CathodeType {
  name: string;
  metal: number;
  volume: number;
  available: number;
}

/** An instance with numbers for names. Metals that no layer needs are left out, with their cathodes. */
export interface Coater {
  positions: number;
  products: { name: string; layers: Layer[] }[];
  types: CathodeType[];
  metals: {
    name: string;
    /** The largest first. */
    types: number[];
    largest: number;
    /** Of all its layers. */
    volume: number;
    /** Inequality (12): no plan has fewer cathodes of this metal. */
    fewest: number;
  }[];
}

/** Rounds up, but not for an excess that the evaluator would let pass. */
export function cathodesFor(volume: number, each: number): number {
  return Math.max(0, Math.ceil((volume / each) * (1 - 2.5 * tolerance.plan) - tolerance.rounding));
}

export function coaterOf({ positions, layers, cathodes }: CoatingData): Coater {
  const layersOf = groupBy(layers, ({ metal }) => metal);
  const names = [...layersOf.keys()];
  const types = cathodes
    .map(({ cathode: name, metal, volume, available = positions }) => ({
      name,
      metal: names.indexOf(metal),
      volume,
      available,
    }))
    .filter(({ metal, available }) => metal >= 0 && available > 0)
    .sort((one, other) => other.volume - one.volume);
  const metals = [...layersOf].map(([name, rows], metal) => {
    const own = range(types.length).filter((type) => types[type].metal === metal);
    const [largest, volume] = [types[own[0]].volume, sum(rows.map((row) => row.volume))];
    return { name, types: own, largest, volume, fewest: Math.max(1, cathodesFor(volume, largest)) };
  });
  const products = [...groupBy(layers, ({ product }) => product)].map(([name, rows]) => ({
    name,
    layers: rows
      .map(({ layer: number, metal, volume }) => ({ number, metal: names.indexOf(metal), volume }))
      .sort((one, other) => one.number - other.number),
  }));
  return { positions, products, types, metals };
}

/**
 * By type, how many are worth having for a line of at most `length`: a smaller cathode never beats a larger one that
 * is left over. Infinity where the type cannot run out.
 */
export function usefulStock({ types, metals }: Coater, length: number): number[] {
  const stock = types.map(() => 0);
  const spare = length - sum(metals.map(({ fewest }) => fewest));
  for (const metal of metals) {
    const most = Math.max(1, metal.fewest + spare);
    let room = most;
    for (const type of metal.types) {
      const worthHaving = Math.min(room, types[type].available);
      stock[type] = worthHaving === most ? Infinity : worthHaving;
      room -= worthHaving;
    }
  }
  return stock;
}

export function obstacles({ positions, products, types, metals }: Coater): string[] {
  const found = metals.flatMap(({ name, volume, types: own }) => {
    const held = sum(own.map((type) => types[type].volume * types[type].available));
    return cathodesFor(volume, held) > 1
      ? [`The layers need ${formatAmount(volume)} of ${name}, but its cathodes can give only ${formatAmount(held)}.`]
      : [];
  });
  const fewest = sum(metals.map((metal) => metal.fewest));
  if (fewest > positions) found.push(`The metals need ${fewest} cathodes, but the line has ${positions} positions.`);
  for (const { name, layers } of products) {
    if (layers.length > positions)
      found.push(`${name} has ${layers.length} layers, but the line has ${positions} positions.`);
  }
  return found;
}
