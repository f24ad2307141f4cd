import { busySeconds, now } from '../../support/time.ts';
import { joinRounds, shapeOf, type TimedPack, type TimedRound } from '../timeline.ts';

/** Rounds in place can take microseconds, and are not worth an entry each. */
const finestInPlaceSeconds = 0.02;

/** Times the rounds of one shift, on the method's thread. */
export class Stopwatch {
  private readonly open = new Map<TimedRound, { packsOut: number }>();
  private readonly finished: TimedRound[] = [];
  /** The thread's busy time up to here is accounted for. */
  private accounted = busySeconds();

  startRound(task: string, by: { source: string; path: string }, way: TimedRound['way'], packs: number): TimedRound {
    const busy = busySeconds();
    const masterSeconds = Math.max(0, busy - this.accounted);
    const round = { task, method: by.source, branch: by.path, way, repeats: 1, masterSeconds, packs: [] };
    this.accounted = busy;
    this.open.set(round, { packsOut: packs });
    return round;
  }

  /** Returns the function to call when the pack is back, with its solving time if that is known. */
  startPack(round: TimedRound, count: number, bytes: number): (seconds?: number) => void {
    const pack: TimedPack = { count, sent: now(), back: Infinity, seconds: Infinity, bytes };
    round.packs.push(pack);
    return (seconds) => {
      pack.back = now();
      pack.seconds = seconds ?? pack.back - pack.sent;
      if (round.way === 'in-place') this.accounted += pack.seconds;
      const waiting = this.open.get(round);
      if (waiting && --waiting.packsOut === 0) this.finish(round);
    };
  }

  /** The rounds that have ended since the last call. */
  take(): TimedRound[] {
    return this.finished.splice(0);
  }

  /** Ends the rounds that are under way. */
  stop(): void {
    for (const round of this.open.keys()) {
      for (const pack of round.packs.filter(({ back }) => back === Infinity)) {
        Object.assign(pack, { back: now(), seconds: now() - pack.sent });
      }
      if (round.packs.length > 0) this.finish(round);
    }
  }

  private finish(round: TimedRound): void {
    this.open.delete(round);
    const last = this.finished.at(-1);
    const isTiny = round.way === 'in-place' && last && now() - last.packs[0].sent < finestInPlaceSeconds;
    if (isTiny && shapeOf(last) === shapeOf(round)) this.finished.splice(-1, 1, joinRounds(last, round));
    else this.finished.push(round);
  }
}
