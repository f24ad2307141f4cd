import type { Random } from '../../../support/random.ts';

/** By product or family, and period, 1 for a setup. */
export type Setups = number[][];
/** The setups that a move adds or removes. */
export type Flips = [product: number, period: number][];

/** Up to this many products and families may all move in step. */
const largestGroup = 24;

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

/**
 * Several products' setups in a period go together, since they feed each other and fill its hours. So a group takes the
 * setups of a period nearby, or moves those of a stretch by one period.
 */
function drawInStep(setups: Setups, group: number[], random: Random): Flips {
  const periods = setups[0].length;
  const first = random.below(periods);
  const sources = new Map<number, number>();
  const kind = random.next();
  if (kind < 0.58) sources.set(first, first + random.pick([-3, -2, -2, -1, 1, 2, 2, 3]));
  else {
    const step = random.chance(0.5) ? 1 : -1;
    const length = kind < 0.92 ? 1 : random.integer(2, 10);
    for (let offset = 0; offset < length; offset++) sources.set(first + step * offset, first + step * (offset + 1));
    if (length === 1 || random.chance(0.5)) sources.set(first + step * length, first);
  }
  const pairs = [...sources].filter((pair) => pair.every((period) => period >= 0 && period < periods));
  return group.flatMap((owner) =>
    pairs.filter(([to, from]) => setups[owner][to] !== setups[owner][from]).map(([to]): Flips[number] => [owner, to]),
  );
}

/** A lot seldom moves well without those of its components and assemblies, so related setups often follow a move. */
export function drawMove(setups: Setups, related: number[][], random: Random): Flips {
  if (related.length === 0) return drawAlone(setups, 8, random);
  if (random.chance(0.4)) {
    const leaders = [random.below(setups.length), random.below(setups.length)].slice(random.below(2));
    const isAll = setups.length <= largestGroup && random.chance(0.3);
    const group = isAll ? setups.keys() : new Set(leaders.flatMap((leader) => [leader, ...related[leader]]));
    return drawInStep(setups, [...group], random);
  }
  // Through a bill of materials, a long move takes hundreds of pivots.
  const flips = drawAlone(setups, 2, random);
  if (random.chance(0.65)) return flips;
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
