import { type Landscape, periodsIn, type Window, type WindowedWalker } from '../../../../methods/search/index.ts';
import { clamp, range } from '../../../../support/arrays.ts';
import { once } from '../../../../support/once.ts';
import type { Random } from '../../../../support/random.ts';
import type { Plant } from '../plant.ts';
import { scalesOf } from '../scales.ts';
import { planOf, scheduleOf } from '../schedule.ts';
import type { PlantPlan } from '../schema.ts';
import { Draft } from './draft.ts';
import { fill, mend } from './fill.ts';
import { Moves } from './moves.ts';

/** A window is worth a worker from so many pairs of a rate and a period, and so many periods. */
const leastWindow = { cells: 1500, periods: 5 };
/** A plant of so many pairs starts at the temperature of one changeover. A larger one has no time to cool from there. */
const cellsAtUsualHeat = 2000;

export class PlantWalker implements WindowedWalker<PlantPlan> {
  readonly mostWindows: number;
  readonly leastMoves: number;
  private readonly moves: Moves;
  /** For each period that may change, the stretch that it lies in. */
  private stretches: [first: number, end: number][];

  constructor(
    readonly draft: Draft,
    random: Random,
  ) {
    const { rates, periods } = draft.plant;
    this.moves = new Moves(draft, random);
    this.leastMoves = 3 * rates.length * periods;
    this.mostWindows = Math.max(
      1,
      Math.floor(periods / Math.max(leastWindow.periods, leastWindow.cells / rates.length)),
    );
    this.stretches = [[0, periods + 1]];
  }

  get cost(): number {
    return this.draft.books.total;
  }

  step(random: Random, threshold: number): void {
    const { draft } = this;
    [draft.first, draft.end] = random.pick(this.stretches);
    this.moves.make(threshold);
    if (draft.books.total > threshold) draft.books.undo();
    draft.books.commit();
  }

  plan(): PlantPlan {
    return planOf(this.draft.plant, this.draft.schedule());
  }

  /**
   * Units only move within a stretch, so the stock at its ends stays as it is. Its first period is left alone, which
   * keeps the changeovers and runs of neighbouring windows apart.
   */
  confineTo(window: Window): void {
    const { periods } = this.draft.plant;
    const isInside = periodsIn(window, periods);
    const isFree = isInside.map((is, period) => is && (period === 0 || isInside[period - 1]));
    const stretches = range(periods)
      .filter((period) => isFree[period])
      .map((period): [number, number] => {
        const end = isFree.indexOf(false, period);
        return [isFree.lastIndexOf(false, period) + 1, end < 0 ? periods + 1 : end];
      });
    if (stretches.length > 0) this.stretches = stretches;
  }

  borrow(donor: PlantPlan, windows: Window[], allowance: number): void {
    const { draft } = this;
    const { plant, books } = draft;
    // Chains that were searched apart have other stocks at the edges of every window.
    if (windows.length > 1) return;
    const before = books.total;
    draft.adopt(scheduleOf(plant, donor), periodsIn(windows[0], plant.periods));
    books.keepBelow(before + allowance, 0);
    books.commit();
  }
}

export function plantLandscape(plant: Plant): Landscape<PlantPlan> {
  const scales = once(() => scalesOf(plant));
  return {
    temperatures() {
      const { cost, lateness } = scales();
      // Where machines are full, the plan turns on which product is late, and that can far outweigh a changeover.
      const heat = Math.max(1, (0.5 * lateness) / cost);
      const first = cost * clamp(Math.min(heat, cellsAtUsualHeat / (plant.rates.length * plant.periods)), 0.2, 6);
      // Lots of the last plan that are once boiled away seldom come back.
      const gentle = plant.previous.length > 0 ? Math.max(0.15 * plant.moveCost, 0.05 * cost) : Infinity;
      return { first: Math.min(first, gentle), last: 0.025 * cost };
    },
    enter(plan, random) {
      const draft = new Draft(plant, scales());
      if (plan) draft.adopt(scheduleOf(plant, plan));
      else fill(draft, random);
      draft.books.commit();
      mend(draft, random);
      return new PlantWalker(draft, random);
    },
  };
}
