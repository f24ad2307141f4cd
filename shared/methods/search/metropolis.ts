import type { Random } from '../../support/random.ts';

/**
 * The highest cost that annealing accepts for the next move. It is drawn before the move is costed, so that the
 * costing can stop as soon as it is passed.
 */
export function acceptanceThreshold(cost: number, temperature: number, random: Random): number {
  return cost - temperature * Math.log(1 - random.next());
}
