import { range, sum } from '../../../support/arrays.ts';
import { type Holder, type Plant, timesIn } from './plant.ts';

/** A way to cut an object or to load a vehicle, in one period. */
export interface Pattern {
  /** A position in the plant's `holders`. */
  holder: number;
  period: number;
  /** By part or by product. */
  counts: number[];
}

export function keyOf({ holder, period, counts }: Pattern): string {
  return `pattern ${holder} ${counts} in ${period}`;
}

export function distinct(patterns: Pattern[]): Pattern[] {
  return [...new Map(patterns.map((pattern) => [keyOf(pattern), pattern])).values()];
}

export function inPeriods(patterns: Pattern[], periods: number[]): Pattern[] {
  return distinct(periods.flatMap((period) => patterns.map((pattern) => ({ ...pattern, period }))));
}

/** Holders filled with one item each, in every period. */
export function homogeneous({ holders, periods }: Plant): Pattern[] {
  const patterns = holders.flatMap(({ fits }, holder) =>
    fits.flatMap((most, item) =>
      most > 0 ? { holder, period: 0, counts: fits.map((_, other) => (other === item ? most : 0)) } : [],
    ),
  );
  return inPeriods(patterns, range(periods));
}

/**
 * How often some optimal plan uses a pattern at most: beyond that, all that it holds is surplus. This is (15) of
 * Melega et al. rounded up, since their floor forbids the last, partly needed object.
 */
export function mostUses(plant: Plant, { holder, period, counts }: Pattern): number {
  const { wanted } = plant.holders[holder];
  const uses = counts.map((count, item) => (count > 0 ? Math.ceil(wanted[item][period] / count) : 0));
  return Math.min(Math.max(...uses), usesInTime(plant, holder, period));
}

/** The same for any one pattern of a holder, and for all of them together: each use holds something that is wanted. */
export function usesOf(plant: Plant, holder: number, period: number): { each: number; together: number } {
  const { wanted, fits } = plant.holders[holder];
  const units = fits.map((most, item) => (most > 0 ? Math.ceil(wanted[item][period]) : 0));
  const inTime = usesInTime(plant, holder, period);
  return { each: Math.min(Math.max(...units), inTime), together: Math.min(sum(units), inTime) };
}

function usesInTime({ holders, rates, capacities }: Plant, holder: number, period: number): number {
  if (holders[holder].isVehicle) return Infinity;
  const { patternHours, hoursPerCut } = rates.objects[holder][period];
  return timesIn(capacities[period].cuttingHours - patternHours, hoursPerCut);
}

/** Every pattern that an optimal plan may need, or undefined if there are more than `most`. */
export function allPatterns(plant: Plant, most: number): Pattern[] | undefined {
  const patterns: Pattern[] = [];
  for (const [position, holder] of plant.holders.entries()) {
    for (const period of range(plant.periods)) {
      for (const counts of fillings(holder, period)) {
        if (patterns.push({ holder: position, period, counts }) > most) return undefined;
      }
    }
  }
  return patterns;
}

/**
 * Surplus parts stay in stock at a cost, so a pattern with room to spare may be the best. Empty places on a truck are
 * free, so there the last product takes all the room that is left.
 */
function* fillings(holder: Holder, period: number, counts: number[] = []): Generator<number[]> {
  const { limits, wanted, isVehicle } = holder;
  const item = counts.length;
  if (item === wanted.length) {
    if (counts.some((count) => count > 0)) yield counts;
    return;
  }
  const fitting = limits.map(({ sizes, room }) =>
    timesIn(room - sum(counts.map((count, other) => count * sizes[other])), sizes[item]),
  );
  const most = Math.min(Math.ceil(wanted[item][period]), ...fitting);
  const least = isVehicle && item === wanted.length - 1 ? most : 0;
  for (let count = most; count >= least; count--) yield* fillings(holder, period, [...counts, count]);
}
