import { drawMove, type Lines } from '../../../planning/runs/run-moves.ts';
import { type RunStart, withoutRepeats } from '../../../planning/runs/run-starts.ts';
import { mean, range } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { Furnace } from './furnace.ts';
import type { Campaign } from './timeline.ts';

/** The LP often stops a changeover at a period end. Moving it by this many days lets it go on from either side. */
const nudge = 1e-5;

/**
 * The common moves on runs, in continuous time: a run's "period" is the time at which its changeover begins, in steps
 * of about one short campaign. The times only decide which period each changeover falls in, and the LP sets them anew.
 */
export class CampaignMoves {
  private readonly horizon: number;
  private readonly step: number;
  private readonly lines: Lines;
  private readonly bridges: (number[] | undefined)[][];

  constructor(private readonly furnace: Furnace) {
    const { boundaries, days, families } = furnace;
    this.horizon = boundaries[days.length];
    const steps = Math.ceil(this.horizon / Math.max(mean(days) / 4, mean(families.map((each) => each.minimumDays))));
    this.step = this.horizon / steps;
    this.lines = { periods: steps + 1, machines: [{ setups: families.map((_, product) => ({ product })) }] };
    this.bridges = bridgesOf(furnace);
  }

  /** Campaigns near `current` that keep the rules; none if the move that was drawn does not apply. */
  draw(current: Campaign[], random: Random): Campaign[] | undefined {
    const runs = current.map(({ family }, place) => ({
      period: place > 0 ? current[place - 1].end / this.step : 0,
      setup: family,
    }));
    const moved = random.chance(0.05) ? runs : drawMove(this.lines, [runs], random).at(0)?.runs;
    const bridged = moved?.length ? this.bridged(moved, random) : undefined;
    return bridged && this.timed(bridged, random);
  }

  /** Starts on the opening family, and goes round forbidden changeovers. */
  private bridged(runs: RunStart[], random: Random): RunStart[] | undefined {
    const result = [{ period: 0, setup: this.furnace.openingFamily ?? runs[0].setup }];
    for (const { period, setup } of runs) {
      const bridge = this.bridges[result[result.length - 1].setup][setup];
      if (!bridge) return undefined;
      const begins = period - (bridge.length > 0 && random.chance(0.5) ? bridge.length : 0);
      result.push(...bridge.map((family) => ({ period: begins, setup: family })), { period, setup });
    }
    return withoutRepeats(result);
  }

  /** Pushes the runs apart until each holds its changeover and its minimum. */
  private timed(runs: RunStart[], random: Random): Campaign[] | undefined {
    const { families, changeoverDays } = this.furnace;
    const last = runs.length - 1;
    const changing = runs.map(({ setup }, place) => (place > 0 ? changeoverDays[runs[place - 1].setup][setup] : 0));
    const least = runs.map(
      ({ setup }, place) => changing[place] + (place > 0 && place < last ? families[setup].minimumDays : 0),
    );
    const begins = [0, ...runs.slice(1).map(({ period }) => period * this.step), this.horizon];
    for (let place = 1; place <= last; place++)
      begins[place] = Math.max(begins[place], begins[place - 1] + least[place - 1]);
    for (let place = last; place > 0; place--)
      begins[place] = Math.min(begins[place], begins[place + 1] - least[place]);
    if (begins[1] < -nudge) return undefined;
    const shift = random.pick([-nudge, nudge]);
    return runs.map(({ setup: family }, place) => ({
      family,
      start: begins[place] + changing[place] + shift,
      end: begins[place + 1] + shift,
    }));
  }
}

/** By family before and after: the fewest families to pass through, if there is a way at all. */
function bridgesOf({ families, changeoverDays }: Furnace): (number[] | undefined)[][] {
  const all = range(families.length);
  return all.map((from) => {
    const ways = new Map<number, number[]>([[from, []]]);
    for (const [reached, way] of ways) {
      const onward = all.filter((to) => !ways.has(to) && changeoverDays[reached][to] < Infinity);
      for (const to of onward) ways.set(to, reached === from ? [] : [...way, reached]);
    }
    return all.map((to) => ways.get(to));
  });
}
