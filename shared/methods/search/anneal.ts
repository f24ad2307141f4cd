import * as tolerance from '../../model/tolerances.ts';
import { Random } from '../../support/random.ts';
import { now } from '../../support/time.ts';
import type { Context, Incumbent, Task } from '../method.ts';
import type { Plan } from '../problem.ts';
import type { Landscape } from './landscape.ts';
import { acceptanceThreshold } from './metropolis.ts';

/** A stretch of one annealing chain. */
export interface Cooling {
  from: Plan | undefined;
  temperatures: { first: number; last: number };
  cooled?: number;
  seconds: number;
  /** Only cheaper plans are worth offering. */
  costToBeat: number;
  seed: number;
}

export interface CoolingResult {
  end: Incumbent | undefined;
  moves: number;
}

const movesBetweenClockReads = 32;
const secondsBetweenOffers = 0.2;

export const anneal: Task<Cooling, CoolingResult> = {
  name: 'anneal',
  run: (cooling, context) => annealOn(context.problem.landscape, cooling, context),
};

export function annealOn(landscape: Landscape | undefined, cooling: Cooling, context: Context): CoolingResult {
  const { from, temperatures, cooled, seconds: wanted, costToBeat, seed } = cooling;
  const { first, last } = temperatures;
  const random = new Random(seed);
  const walker = landscape?.enter(from, random, cooled);
  if (!walker) return { end: undefined, moves: 0 };
  const started = now();
  const seconds = Math.min(wanted, context.secondsLeft());
  let record = Math.min(costToBeat, walker.cost);
  let unpublished = walker.cost < costToBeat ? walker.plan() : undefined;
  let nextOffer = 0;
  let moves = 0;
  try {
    for (let elapsed = 0; elapsed < seconds && context.secondsLeft() > 0; elapsed = now() - started) {
      const temperature = first * (last / first) ** (elapsed / seconds);
      for (let move = 0; move < movesBetweenClockReads; move++) {
        walker.step(random, acceptanceThreshold(walker.cost, temperature, random));
        if (walker.cost < record - tolerance.rounding * Math.abs(walker.cost)) {
          record = walker.cost;
          unpublished = walker.plan();
        }
      }
      moves += movesBetweenClockReads;
      if (unpublished && elapsed >= nextOffer) {
        context.offer(unpublished);
        unpublished = undefined;
        nextOffer = elapsed + secondsBetweenOffers;
      }
    }
    if (unpublished) context.offer(unpublished);
    return { end: { plan: walker.plan(), cost: walker.cost }, moves };
  } finally {
    walker.dispose?.();
  }
}
