import type { Random } from '../../../support/random.ts';

/** By product or family, and period, 1 for a setup. */
export type Setups = number[][];
/** The setups that a move adds or removes. */
export type Flips = [product: number, period: number][];

/** Moves a stretch of a product's setups by one period, the period that drops out coming back at the other end. */
export function rotate(setups: Setups, product: number, first: number, last: number, random: Random): Flips {
  const own = setups[product];
  const length = last - first + 1;
  const step = random.chance(0.5) ? 1 : length - 1;
  const flips: Flips = [];
  for (let offset = 0; offset < length; offset++) {
    if (own[first + offset] !== own[first + ((offset + step) % length)]) flips.push([product, first + offset]);
  }
  return flips;
}

/** Two products take each other's setups over a stretch, which keeps the load of each period much as it was. */
export function exchange(setups: Setups, product: number, other: number, first: number, last: number): Flips {
  const flips: Flips = [];
  for (let period = first; period <= last; period++) {
    if (setups[product][period] !== setups[other][period]) flips.push([product, period], [other, period]);
  }
  return flips;
}

const longestStretch = 8;

/** Most stretches are short. */
export function drawMove(setups: Setups, random: Random): Flips {
  const periods = setups[0].length;
  const [product, first] = [random.below(setups.length), random.below(periods)];
  const last = Math.min(periods - 1, first + Math.floor(longestStretch * random.next() ** 2));
  const kind = random.next();
  if (kind < 0.45) return exchange(setups, product, random.below(setups.length), first, last);
  if (kind < 0.7) return rotate(setups, product, first, Math.min(periods - 1, last + 1), random);
  // Turning over a stretch adds or removes one setup, splits a lot, or joins two.
  return Array.from({ length: last - first + 1 }, (_, offset) => [product, first + offset]);
}
