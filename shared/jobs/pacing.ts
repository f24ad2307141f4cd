import { clamp } from '../support/arrays.ts';

// How the orchestrator cuts up a round.

/** More packs than workers even out uneven tasks, where each is long enough to be worth its trip. */
const mostPacksPerWorker = 4;
const tripsPerPack = 20;
/** What one more pack adds to a round, in round trips: its requests, and a longer wait for the last message. */
const tripsPerExtraPack = 1 / 100;

export interface RoundSize {
  count: number;
  workers: number;
  /** Undefined for a type of task that has not been timed yet. */
  secondsEach: number | undefined;
  mayRunInPlace: boolean;
}

/** How many packs to cut a round into; 0 runs it in place. */
export function packCount({ count, workers, secondsEach, mayRunInPlace }: RoundSize, roundTrip: number): number {
  if (secondsEach === undefined) return Math.min(count, workers);
  const inPlace = secondsEach * count;
  // A round of n packs takes inPlace / n, plus n times the price of a pack. This n makes that least.
  const worthwhile = Math.ceil(Math.sqrt(inPlace / (tripsPerExtraPack * roundTrip)));
  const spread = Math.min(count, workers, mayRunInPlace ? Math.max(1, worthwhile) : workers);
  const fannedOut = secondsEach * Math.ceil(count / spread) + roundTrip;
  if (inPlace <= fannedOut && mayRunInPlace) return 0;
  const perWorker = clamp(Math.floor(fannedOut / (tripsPerPack * roundTrip)), 1, mostPacksPerWorker);
  return Math.min(count, spread * perWorker);
}

/** A moving average of what a task takes. */
export function retimed(before: number | undefined, latest: number): number {
  return 0.7 * (before ?? latest) + 0.3 * latest;
}
