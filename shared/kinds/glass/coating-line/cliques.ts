import type { Separator } from '../../../methods/problem.ts';
import { terms } from '../../../model/builder.ts';
import type { Inequality } from '../../../model/extend.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { minBy, range, sum } from '../../../support/arrays.ts';
import type { Coater, Layer } from './coater.ts';

/** The binaries of Gicquel et al. (2010). */
export interface Choices {
  /** By position: z₀. */
  empty: number[];
  /** By position and type: z. */
  mounts: number[][];
  /** By product, layer and position: y. */
  uses: number[][][];
}

/** A type II clique: a position for each layer of a product, none later than that of the layer below. */
export type Staircase = number[];

/** A lower layer at a late position, and an upper one at an early position. */
export type Exclusion = [lower: number, late: number, upper: number, early: number];

/** The pairs of (7), and those of (15) that nothing else implies: neighbouring layers of one metal at one position. */
export function* exclusions(layers: Layer[], positions: number): Generator<Exclusion> {
  for (let upper = 1; upper < layers.length; upper++) {
    for (let lower = 0; lower < upper; lower++) {
      const couldShare = upper === lower + 1 && layers[upper].metal === layers[lower].metal;
      for (let late = 0; late < positions; late++) {
        for (let early = 0; early < late + Number(couldShare); early++) yield [lower, late, upper, early];
      }
    }
  }
}

/** Procedure REP: cliques that cover every exclusion, of which none can be spared. */
export function coveringStaircases(layers: Layer[], positions: number): Staircase[] {
  const count = layers.length;
  const indexOf = ([lower, late, upper, early]: Exclusion): number =>
    ((lower * count + upper) * positions + late) * positions + early;
  const pairsOf = (stairs: Staircase): number[] =>
    stairs.flatMap((early, upper) => range(upper).map((lower) => indexOf([lower, stairs[lower], upper, early])));
  const covers = new Int32Array((count * positions) ** 2);
  const staircases: Staircase[] = [];
  const add = (stairs: Staircase): void => {
    staircases.push(stairs);
    for (const pair of pairsOf(stairs)) covers[pair]++;
  };

  for (let first = 0; first < positions; first++) {
    for (let stride = 1; first + stride < positions; stride++) {
      for (let block = 1; block < count; block++) {
        // The paper prints max for this min.
        add(
          layers.map((_, layer) => Math.min(first + stride * Math.floor((count - 1 - layer) / block), positions - 1)),
        );
      }
    }
  }
  const isNeeded = new Uint8Array(covers.length);
  for (const exclusion of exclusions(layers, positions)) {
    const [lower, late, , early] = exclusion;
    isNeeded[indexOf(exclusion)] = 1;
    if (covers[indexOf(exclusion)] === 0) add(layers.map((_, layer) => (layer <= lower ? late : early)));
  }
  return staircases.filter((stairs) => {
    const pairs = pairsOf(stairs);
    if (pairs.some((pair) => isNeeded[pair] && covers[pair] === 1)) return true;
    for (const pair of pairs) covers[pair]--;
    return false;
  });
}

const weightOf = (columns: number[], values: Float64Array): number => sum(columns.map((column) => values[column]));

function heaviest(groups: number[][], values: Float64Array): number[] {
  return minBy(groups, (group) => -weightOf(group, values)) ?? [];
}

function ifBroken(clique: number[], values: Float64Array): Inequality[] {
  return weightOf(clique, values) > 1 + tolerance.violation ? [{ terms: terms(clique, -1), least: -1 }] : [];
}

/** The columns by which a product's layers of one metal use a position. At most one of them can be 1. */
export function usesOfMetal(layers: Layer[], uses: number[][], metal: number, position: number): number[] {
  return layers.flatMap((layer, index) => (layer.metal === metal ? [uses[index][position]] : []));
}

export function separators(coater: Coater, { empty, mounts, uses }: Choices): Record<string, Separator> {
  const { positions, products, metals } = coater;
  return {
    // SEP1, for type I: at one position, the heaviest group of each metal.
    compatibility: {
      parts: positions,
      separate(values, position) {
        const groups = metals.flatMap(({ types }, metal) => {
          const byProduct = products.map(({ layers }, product) => usesOfMetal(layers, uses[product], metal, position));
          return heaviest([types.map((type) => mounts[position][type]), ...byProduct], values);
        });
        return ifBroken([empty[position], ...groups], values);
      },
    },
    // SEP2, for type II: the heaviest staircase of one product, as a longest path.
    precedence: {
      parts: products.length,
      separate(values, product) {
        // By position: the heaviest staircase of the layers so far that ends there or later.
        let best = range(positions).map((): number[] => []);
        for (const columns of uses[product]) {
          best = best.map((stairs, position) => [...stairs, columns[position]]);
          for (let position = positions - 2; position >= 0; position--)
            best[position] = heaviest([best[position], best[position + 1]], values);
        }
        return ifBroken(best[0], values);
      },
    },
  };
}
