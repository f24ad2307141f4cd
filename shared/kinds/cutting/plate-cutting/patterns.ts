import { trialLp } from '../../../lp/trial-lp.ts';
import { Knapsack } from '../../../methods/dantzig-wolfe/index.ts';
import { ModelBuilder, type Term } from '../../../model/builder.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { billMatrix, unitsByPeriod } from '../../../planning/common-tables.ts';
import { sum } from '../../../support/arrays.ts';
import type { FactoryData } from './schema.ts';

const mostRounds = 80;
const patternsPerRound = 3;

/** As in Wu et al. (2017), patterns are generated once, beforehand, and are then part of the instance. */
export function withPatterns(data: FactoryData, note: (text: string) => void): FactoryData {
  if (data.patterns.length > 0) return data;
  const due = unitsByPeriod(data.products, data.periods, data.demand).map((units) => sum(units));
  const needed = billMatrix(data).map((counts) => sum(counts.map((count, product) => count * due[product])));
  const patterns = gilmoreGomory(
    data.parts.map(({ length }) => length),
    data.plateLength,
    needed,
  );
  note(
    `No patterns were given, so ${patterns.length} were generated for the whole demand. The bound holds for plans that use only those.`,
  );
  return { ...data, patterns: patternRows(data.parts, patterns) };
}

export function patternRows(parts: FactoryData['parts'], patterns: number[][]): FactoryData['patterns'] {
  return patterns.flatMap((counts, pattern) =>
    parts.flatMap(({ part }, place) =>
      counts[place] > 0 ? [{ pattern: String(pattern + 1), part, count: counts[place] }] : [],
    ),
  );
}

/** Each part alone, and a way to find the patterns that are worth most at given prices. */
export function patternSource(
  lengths: number[],
  plateLength: number,
): { first: number[][]; bestAt(prices: number[], wanted: number): number[][] } {
  const most = Float64Array.from(lengths, (length) => Math.floor(plateLength / length));
  const knapsack = new Knapsack(Float64Array.from(lengths), plateLength);
  const limits = { lower: most.map(() => 0), upper: most, charges: [], exact: true };
  return {
    first: lengths.map((_, part) => Array.from(most, (count, other) => (other === part ? count : 0))),
    bestAt(prices, wanted) {
      const costs = Float64Array.from(prices, (price) => -price);
      return knapsack.price({ ...limits, costs, wanted }, Infinity)?.points.map((point) => [...point]) ?? [];
    },
  };
}

/** Column generation for the fewest plates (Gilmore and Gomory 1961). */
function gilmoreGomory(lengths: number[], plateLength: number, needed: number[]): number[][] {
  const { first: patterns, bestAt } = patternSource(lengths, plateLength * (1 + tolerance.rounding));
  for (let round = 0; round < mostRounds; round++) {
    const prices = pricesOver(patterns, needed);
    const worth = (counts: number[]): number => sum(counts.map((count, part) => count * prices[part]));
    const better = bestAt(prices, patternsPerRound).filter((counts) => worth(counts) > 1 + tolerance.refutation);
    if (better.length === 0) break;
    patterns.push(...better);
  }
  return patterns;
}

/** Solves the dual for 1 less each price, since our own simplex, which needs no loading, takes no negative cost. */
function pricesOver(patterns: number[][], needed: number[]): number[] {
  const builder = new ModelBuilder();
  const most = Math.max(1, ...needed);
  const columns = needed.map((units) => builder.continuous({ cost: units / most, upper: 1 }));
  for (const counts of patterns)
    builder.atLeast(
      counts.map((count, part): Term => [count, columns[part]]),
      sum(counts) - 1,
    );
  const lp = trialLp(builder.build());
  lp.acceptIfBelow(Infinity);
  const prices = columns.map((column) => 1 - lp.value(column));
  lp.dispose?.();
  return prices;
}
