import type { Run, TrackRecord } from '../method.ts';

/** What is left of its weight to a method that is behind. It keeps being measured, and can catch up. */
const trailingShare = 0.06;
/** Every method gets this many seconds of a worker before it is judged. */
const graceSeconds = 0.3;
/** A gap, or a time to close it, that is within this factor of the least is as good. */
const closeBehind = 1.15;

/**
 * Exact methods run side by side and are judged by the bounds that each proves by itself. The workers go to the one
 * whose gap is smallest, and to the one that would close its gap soonest at its recent pace.
 */
export class Trials {
  private readonly histories: TrackRecord[][] = [];

  constructor(private readonly run: Pick<Run, 'best' | 'bound' | 'roundTrip'>) {}

  /** Returns the `favour` of a new contender. */
  enter(): (record: TrackRecord) => number {
    const history: TrackRecord[] = [];
    this.histories.push(history);
    return (record) => {
      if (record.seconds > (history.at(-1)?.seconds ?? -1)) history.push(record);
      // The pace is that of the last two thirds of its time.
      while (history.length > 2 && history[1].seconds < record.seconds / 3) history.shift();
      const isNew = record.seconds < graceSeconds + 4 * this.run.roundTrip;
      return isNew || this.leads(history, this.gapOf) || this.leads(history, this.secondsToClose) ? 1 : trailingShare;
    };
  }

  private leads(own: TrackRecord[], measure: (history: TrackRecord[]) => number): boolean {
    const least = Math.min(...this.histories.filter(({ length }) => length > 0).map(measure));
    return measure(own) <= closeBehind * least && (least < Infinity || measure === this.gapOf);
  }

  /** Without a plan, the target is a little above the best bound. */
  private readonly gapOf = (history: TrackRecord[]): number => {
    const { best, bound } = this.run;
    const own = history[history.length - 1].bound;
    return own > -Infinity ? Math.max(0, (best?.cost ?? bound + 0.01 * Math.abs(bound)) - own) : Infinity;
  };

  private readonly secondsToClose = (history: TrackRecord[]): number => {
    const [first, last] = [history.find(({ bound }) => bound > -Infinity), history[history.length - 1]];
    if (!first || last.bound <= first.bound) return Infinity;
    return (this.gapOf(history) * (last.seconds - first.seconds)) / (last.bound - first.bound);
  };
}
