import { drawMove } from '../../../planning/runs/run-moves.ts';
import { groupBy, range } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { Line } from './line.ts';
import type { Pattern, PatternRun } from './patterns.ts';

/** Turns a pattern into one that is like it. The result may be unmountable, with -1 for a loading that is missing. */
type Change = (pattern: Pattern) => Pattern;

/** Moves on a sequence of runs. */
export class Moves {
  /** By conveyor: the loadings with each arrangement and lanes. */
  private readonly byLanes: Map<string, number[]>[];
  /** By conveyor: what `handOver` has looked up. */
  private readonly handedOver: Map<number, number[]>[];
  /** By product: the other products of its width. */
  private readonly alike: number[][];

  constructor(private readonly line: Line) {
    const { products } = line.data;
    this.byLanes = line.loadings.map((loadings) =>
      groupBy(loadings.keys(), (index) => `${loadings[index].arrangement}:${loadings[index].lanes}`),
    );
    this.handedOver = line.loadings.map(() => new Map());
    this.alike = products.map(({ width }, product) =>
      range(products.length).filter((other) => other !== product && products[other].width === width),
    );
  }

  /** One or more changes in a row. The runs that come back may repeat a pattern, or be out of order. */
  draw(runs: readonly PatternRun[], random: Random): PatternRun[] {
    let moved = [...runs];
    do {
      const kind = random.next();
      if (kind < 0.25) moved = this.resequence(moved, random);
      else if (kind < 0.45) this.split(moved, random);
      else this.alter(moved, random);
    } while (moved.length > 0 && random.chance(0.4) && moved.every(({ pattern }) => !pattern.includes(-1)));
    return moved;
  }

  /** The moves that all kinds share, with the patterns now in use as the setups. */
  private resequence(runs: PatternRun[], random: Random): PatternRun[] {
    const machines = [{ setups: runs.map((_, product) => ({ product })) }];
    const schedule = [runs.map(({ period }, setup) => ({ period, setup }))];
    const [edit] = drawMove({ periods: this.line.hours.length, machines }, schedule, random);
    return edit?.runs.map(({ period, setup }) => ({ period, pattern: runs[setup].pattern })) ?? runs;
  }

  /** Gives a part of a run to a pattern like its own. */
  private split(runs: PatternRun[], random: Random): void {
    const place = random.below(runs.length);
    const { period, pattern } = runs[place];
    const ends = runs[place + 1]?.period ?? this.line.hours.length - 1;
    const changed = this.drawChange(runs, place, random)(pattern);
    const [first, second] = random.chance(0.5) ? [pattern, changed] : [changed, pattern];
    runs.splice(place, 1, { period, pattern: first }, { period: random.integer(period, ends), pattern: second });
  }

  /** Makes one change to a stretch of runs, which leaves the setups between them much as they are. */
  private alter(runs: PatternRun[], random: Random): void {
    const centre = random.below(runs.length);
    const change = this.drawChange(runs, centre, random);
    const reach = (): number => (random.chance(0.55) ? 0 : random.chance(0.7) ? random.integer(1, 3) : runs.length);
    const last = Math.min(runs.length - 1, centre + reach());
    for (let place = Math.max(0, centre - reach()); place <= last; place++)
      runs[place] = { period: runs[place].period, pattern: change(runs[place].pattern) };
  }

  /** A change that suits the run at `place`. */
  private drawChange(runs: PatternRun[], place: number, random: Random): Change {
    const { loadings } = this.line;
    const [conveyor, other] = [random.below(loadings.length), random.below(loadings.length)];
    const given = random.weighted(loadings[conveyor][runs[place].pattern[conveyor]].lanes);
    const kind = random.next();
    if (kind < 0.55 && this.alike[given].length > 0) {
      const taken = random.pick(this.alike[given]);
      const hand = (pattern: Pattern, at: number, from: number, to: number): Pattern =>
        pattern.with(at, random.pick(this.handOver(at, pattern[at], from, to)));
      if (kind < 0.4) return (pattern) => hand(pattern, conveyor, given, taken);
      if (kind < 0.47 && other !== conveyor)
        return (pattern) => hand(hand(pattern, conveyor, given, taken), other, taken, given);
      // Clearing a product off the line makes way for those that are incompatible with it.
      return (pattern) => {
        let cleared = pattern;
        for (const at of loadings.keys())
          while (loadings[at][cleared[at]]?.lanes[given] > 0) cleared = hand(cleared, at, given, taken);
        return cleared;
      };
    }
    // Only conveyors with as many faces share their loadings, and can trade them.
    if (kind < 0.62 && other !== conveyor && loadings[conveyor] === loadings[other])
      return (pattern) => pattern.with(conveyor, pattern[other]).with(other, pattern[conveyor]);
    const neighbour = kind < 0.8 ? runs[place + random.pick([-1, 1])] : undefined;
    const loading = neighbour?.pattern[conveyor] ?? random.below(loadings[conveyor].length);
    return (pattern) => pattern.with(conveyor, loading);
  }

  /** What a loading becomes when one product gives a lane to another. */
  private handOver(conveyor: number, index: number, from: number, to: number): number[] {
    const key = (index * this.alike.length + from) * this.alike.length + to;
    let found = this.handedOver[conveyor].get(key);
    if (!found) {
      const { arrangement, lanes } = this.line.loadings[conveyor][index];
      const edited = lanes[from] > 0 ? lanes.with(from, lanes[from] - 1).with(to, lanes[to] + 1) : lanes;
      found = this.byLanes[conveyor].get(`${arrangement}:${edited}`) ?? [-1];
      this.handedOver[conveyor].set(key, found);
    }
    return found;
  }
}
