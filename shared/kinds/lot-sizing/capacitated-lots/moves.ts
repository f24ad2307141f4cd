import type { Random } from '../../../support/random.ts';

/** By product or family, and period, 1 for a setup. */
export type Setups = number[][];
/** The setups that a move adds or removes. */
export type Flips = [product: number, period: number][];

/** Moves a stretch of a product's setups by one period, the period that drops out coming back at the other end. */
function rotate(setups: Setups, product: number, first: number, last: number, random: Random): Flips {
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
function exchange(setups: Setups, product: number, other: number, first: number, last: number): Flips {
  const flips: Flips = [];
  for (let period = first; period <= last; period++) {
    if (setups[product][period] !== setups[other][period]) flips.push([product, period], [other, period]);
  }
  return flips;
}

/** Most stretches are short, and none has more than `longest` periods. */
function drawAlone(setups: Setups, longest: number, random: Random): Flips {
  const periods = setups[0].length;
  const [product, first] = [random.below(setups.length), random.below(periods)];
  const last = Math.min(periods - 1, first + Math.floor(longest * random.next() ** 2));
  const kind = random.next();
  if (kind < 0.45) return exchange(setups, product, random.below(setups.length), first, last);
  if (kind < 0.7) return rotate(setups, product, first, Math.min(periods - 1, last + 1), random);
  // Turning over a stretch adds or removes one setup, splits a lot, or joins two.
  return Array.from({ length: last - first + 1 }, (_, offset) => [product, first + offset]);
}

/** A lot seldom moves well without those of its components and assemblies, so related setups often follow a move. */
export function drawMove(setups: Setups, related: number[][], random: Random): Flips {
  if (related.length === 0) return drawAlone(setups, 8, random);
  // Through a bill of materials, a long move takes hundreds of pivots.
  const flips = drawAlone(setups, random.chance(0.9) ? 2 : 5, random);
  if (random.chance(0.55)) return flips;
  const moved = new Set(flips.map(([owner]) => owner));
  const share = random.chance(0.5) ? 1 : 0.5;
  for (const owner of [...moved]) {
    const own = flips.filter(([one]) => one === owner);
    for (const follower of related[owner]) {
      if (moved.has(follower) || !random.chance(share)) continue;
      moved.add(follower);
      for (const [, period] of own)
        if (setups[follower][period] === setups[owner][period]) flips.push([follower, period]);
    }
  }
  return flips;
}
