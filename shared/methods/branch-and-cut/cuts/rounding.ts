import * as tolerance from '../../../model/tolerances.ts';
import { sum } from '../../../support/arrays.ts';
import type { Cut } from './cut.ts';
import type { Item, Knapsack } from './knapsack.ts';

/** A capacity nearer than this to a multiple of the divisor would give an unsafe cut. */
const leastFraction = 0.01;
const mostDivisors = 8;
const mostComplements = 10;
/** Beyond this many divisors in the capacity, its fraction has lost too many digits. */
const largestQuotient = 1e6;

function rounded(weight: number, fraction: number): number {
  const whole = Math.floor(weight);
  return whole + Math.max(0, weight - whole - fraction) / (1 - fraction);
}

/** The complemented mixed-integer rounding of Marchand and Wolsey (2001). On a tableau row it is Gomory's cut, or better. */
export function roundingCut(knapsack: Knapsack): Cut | undefined {
  const { integers, continuous } = knapsack;
  const inside = integers.filter(({ value, weight }) => value > tolerance.used && Math.abs(weight) > tolerance.used);
  let slack = 0;
  let slackSquares = 0;
  for (const { weight, value } of continuous) {
    slack += weight * value;
    slackSquares += weight * weight;
  }

  function depthAt(divisor: number): number {
    const quotient = knapsack.capacity / divisor;
    const fraction = quotient - Math.floor(quotient);
    if (fraction < leastFraction || fraction > 1 - leastFraction || Math.abs(quotient) > largestQuotient) return 0;
    const factor = 1 / (divisor * (1 - fraction));
    let excess = factor * slack - Math.floor(quotient);
    for (const { weight, value } of inside) excess += rounded(weight / divisor, fraction) * value;
    if (excess <= tolerance.violation) return 0;
    let squares = factor * factor * slackSquares;
    for (const { weight } of integers) squares += rounded(weight / divisor, fraction) ** 2;
    return excess / Math.sqrt(squares);
  }

  let best = 0;
  let depth = 0;
  const tryOut = (divisor: number): boolean => {
    const own = depthAt(divisor);
    if (!(own > depth + tolerance.used)) return false;
    best = divisor;
    depth = own;
    return true;
  };
  const fractionality = ({ value }: Item): number => Math.abs(value - Math.round(value));
  inside.sort((first, second) => fractionality(second) - fractionality(first));
  const divisors = [...new Set(inside.map(({ weight }) => Math.abs(weight)))].slice(0, mostDivisors);
  for (const divisor of divisors) tryOut(divisor);
  tryOut(integers.reduce((most, { weight }) => Math.max(most, Math.abs(weight)), tolerance.used));
  if (depth === 0) return undefined;
  for (const divisor of [best / 2, best / 4, best / 8]) tryOut(divisor);
  for (const item of inside.filter(({ range }) => range < Infinity).slice(0, mostComplements)) {
    knapsack.complement(item);
    if (!tryOut(best)) knapsack.complement(item);
  }
  const quotient = knapsack.capacity / best;
  const fraction = quotient - Math.floor(quotient);
  return knapsack.cutOf(
    ({ weight }) => rounded(weight / best, fraction),
    1 / (best * (1 - fraction)),
    Math.floor(quotient),
  );
}

/** A cover of a knapsack of binaries, lifted as by Letchford and Souli (2019). */
export function coverCut(knapsack: Knapsack): Cut | undefined {
  if (knapsack.continuous.length > 0) return undefined;
  if (knapsack.integers.some(({ range, weight }) => range !== 1 && weight < 0)) return undefined;
  const items = knapsack.integers.filter(({ range }) => range === 1);
  for (const item of items) if (item.weight < 0) knapsack.complement(item);
  const capacity = knapsack.capacity + tolerance.feasibility * (1 + Math.abs(knapsack.capacity));
  if (knapsack.capacity <= 0) return undefined;

  const used = items.filter(({ value }) => value > tolerance.used);
  used.sort((first, second) => (1 - first.value) / first.weight - (1 - second.value) / second.weight);
  const cover = new Set<Item>();
  let excess = -capacity;
  for (const item of used) {
    if (excess > 0) break;
    cover.add(item);
    excess += item.weight;
  }
  if (excess <= 0) return undefined;
  for (const item of [...cover].sort((first, second) => first.value - second.value || first.weight - second.weight)) {
    if (item.weight >= excess) continue;
    cover.delete(item);
    excess -= item.weight;
  }

  // The level to which the cover's heaviest items must be cut down for it to fit exactly.
  const weights = [...cover].map(({ weight }) => weight).sort((first, second) => second - first);
  let level = 0;
  for (let heavy = 1, rest = sum(weights); heavy <= weights.length; heavy++) {
    rest -= weights[heavy - 1];
    level = (capacity - rest) / heavy;
    if (level >= (weights[heavy] ?? 0)) break;
  }
  const lifted = (item: Item): number => {
    if (item.range !== 1) return 0;
    let count = 0;
    for (let total = 0; count < weights.length; count++) {
      total += Math.min(weights[count], level);
      if (item.weight <= total + tolerance.zero) break;
    }
    return cover.has(item) ? Math.max(1, count) : count;
  };
  return knapsack.cutOf(lifted, 0, cover.size - 1);
}
