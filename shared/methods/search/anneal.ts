import { range } from '../../support/arrays.ts';
import { Random } from '../../support/random.ts';
import { now } from '../../support/time.ts';
import type { Context, Incumbent, Task } from '../method.ts';
import type { Plan } from '../problem.ts';
import { acceptanceThreshold } from './metropolis.ts';
import { RecordKeeper } from './record-keeper.ts';
import { WarmWalker } from './warm-walker.ts';
import { isWindowed, type Window, type WindowedWalker, wholeHorizon } from './windowed-walker.ts';

/** A stretch of one annealing chain. */
export interface Cooling {
  from: Plan | undefined;
  /** Another chain's plan, whose better parts it takes over first. */
  donor?: Plan;
  window?: Window;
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
  /** Of a walker that knows windows. */
  mostWindows?: number;
}

const movesBetweenClockReads = 32;
const windowsBorrowed = 12;

export const anneal: Task<Cooling, CoolingResult> = {
  name: 'anneal',
  run: (cooling, context) => annealOn(WarmWalker.of(context), cooling, context),
};

export function annealOn(warm: WarmWalker, cooling: Cooling, context: Context): CoolingResult {
  const { from, donor, window = wholeHorizon, temperatures, cooled, costToBeat, seed } = cooling;
  const { first, last } = temperatures;
  const random = new Random(seed);
  const result = warm.use(from, random, cooled, (walker): CoolingResult => {
    const started = now();
    const seconds = Math.min(cooling.seconds, context.secondsLeft());
    const windowed = isWindowed(walker) ? walker : undefined;
    if (windowed && donor) recombine(windowed, donor, random);
    windowed?.confineTo(window);
    const records = new RecordKeeper(walker, context, costToBeat);
    records.afterMove();
    let moves = 0;
    const goesOn = (time: number): boolean => time < started + seconds || moves < (walker.leastMoves ?? 0);
    for (let time = started; goesOn(time) && context.secondsLeft() > 0; time = now()) {
      records.tick(time);
      const temperature = first * (last / first) ** (time < started + seconds ? (time - started) / seconds : 1);
      for (let move = 0; move < movesBetweenClockReads; move++) {
        walker.step(random, acceptanceThreshold(walker.cost, temperature, random));
        records.afterMove();
      }
      moves += movesBetweenClockReads;
    }
    records.finish();
    return { end: { plan: walker.plan(), cost: walker.cost }, moves, mostWindows: windowed?.mostWindows };
  });
  return result ?? { end: undefined, moves: 0 };
}

/** Short windows are drawn more often. None is the whole horizon, which would only make the chain a copy. */
export function recombine(walker: WindowedWalker, donor: Plan, random: Random): void {
  const windows = range(windowsBorrowed).map(() => ({ start: random.next(), length: 0.1 + 0.7 * random.next() ** 2 }));
  walker.borrow(donor, windows, 0, random);
}
