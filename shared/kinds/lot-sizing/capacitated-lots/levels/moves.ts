import { range } from '../../../../support/arrays.ts';
import type { Random } from '../../../../support/random.ts';
import { exchange, type Flips, rotate, type Setups } from '../moves.ts';

/** Up to this many products and families may all move in step. */
const largestGroup = 24;
const longestCycle = 5;

export type Draw = (random: Random) => Flips;

/**
 * The ways to change `setups` under bills of materials. A lot seldom moves well without those of its components and
 * assemblies, which are `related`, and good plans repeat themselves every few periods.
 */
export function levelMoves(setups: Setups, related: number[][]): Draw[] {
  const [owners, periods] = [setups.length, setups[0]?.length ?? 0];
  const isPeriod = (period: number): boolean => period >= 0 && period < periods;

  const stretchFrom = (first: number, length: number): number[] =>
    range(length)
      .map((offset) => first + offset)
      .filter(isPeriod);
  const lastAfter = (first: number, steps: number): number => Math.min(periods - 1, first + steps);
  const alone: Draw[] = [
    (random) => [[random.below(owners), random.below(periods)]],
    (random) => {
      const first = random.below(periods);
      return exchange(setups, random.below(owners), random.below(owners), first, lastAfter(first, random.below(2)));
    },
    (random) => {
      const first = random.below(periods);
      return rotate(setups, random.below(owners), first, lastAfter(first, random.pick([1, 1, 1, 2])), random);
    },
  ];

  const withFollowers =
    (draw: Draw): Draw =>
    (random) => {
      const flips = draw(random);
      const moved = new Set(flips.map(([owner]) => owner));
      const share = random.pick([0.5, 1]);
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
    };

  /** Pairs of a period and the one whose setups it takes. */
  const rearrangements: ((first: number, random: Random) => number[][])[] = [
    (first, random) => [[first, first + random.pick([-4, -3, -2, -2, -1, 1, 2, 2, 3, 4])]],
    (first, random) => {
      const lag = random.pick([-1, 1]) * random.integer(2, 6);
      return stretchFrom(first, random.integer(2, 4)).map((period) => [period, period + lag]);
    },
    (first) => [
      [first, first + 1],
      [first + 1, first],
    ],
    // A period drops out or comes twice, and all on one side of it follow.
    (first, random) => {
      const [step, length] = [random.pick([-1, 1]), random.pick([3, 6, periods])];
      return stretchFrom(first - random.pick([0, length]), length).map((period) => [period, period + step]);
    },
  ];
  const family = (random: Random): number[] => {
    const leaders = range(random.integer(1, 2)).map(() => random.below(owners));
    return [...new Set(leaders.flatMap((leader) => [leader, ...related[leader]]))];
  };
  const groups = owners <= largestGroup ? [family, (): number[] => range(owners)] : [family];
  const inStep = groups.flatMap((group) =>
    rearrangements.map(
      (rearrange): Draw =>
        (random) => {
          const pairs = rearrange(random.below(periods), random).filter((pair) => pair.every(isPeriod));
          return group(random).flatMap((owner) =>
            pairs
              .filter(([to, from]) => setups[owner][to] !== setups[owner][from])
              .map(([to]): Flips[number] => [owner, to]),
          );
        },
    ),
  );

  /** One product or family takes a cycle of its own, or the setups of another, over a long stretch. */
  const patterned =
    (pattern: (owner: number, random: Random) => (period: number) => number): Draw =>
    (random) => {
      const owner = random.below(owners);
      const wanted = pattern(owner, random);
      const length = random.pick([6, 12, 24]);
      return stretchFrom(random.below(periods) - length / 2, length)
        .filter((period) => setups[owner][period] !== wanted(period))
        .map((period) => [owner, period]);
    };
  const cycle = patterned((_, random) => {
    const length = random.integer(2, longestCycle);
    const phase = random.below(length);
    return (period) => Number(period % length === phase);
  });
  const alignment = patterned((owner, random) => {
    const model = setups[random.pick(related[owner]) ?? owner];
    return (period) => model[period];
  });

  return [...alone, ...alone.map(withFollowers), ...inStep, cycle, withFollowers(cycle), alignment];
}
