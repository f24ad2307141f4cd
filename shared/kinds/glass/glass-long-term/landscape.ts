import type { TrialLp } from '../../../lp/trial-lp.ts';
import type { Landscape, Walker } from '../../../methods/search/index.ts';
import { mean, sum } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import type { Random } from '../../../support/random.ts';
import { type Furnace, type Sequences, sequencesOf } from './furnace.ts';
import { drawMove } from './moves.ts';
import { planOf } from './production.ts';
import { firstSequences } from './rotation.ts';
import type { GlassPlan } from './schema.ts';
import { type Campaign, campaignsOf, layOut } from './timeline.ts';
import { along, setBounds, type TimingLp, timingLp, trialAt } from './timing-lp.ts';

class FurnaceWalker implements Walker<GlassPlan> {
  private readonly lp: TrialLp;
  private campaigns: Campaign[];
  private changeoverCost: number;

  constructor(
    private readonly furnace: Furnace,
    private readonly layout: TimingLp,
    private sequences: Sequences,
  ) {
    this.lp = trialAt(furnace, layout, sequences);
    this.campaigns = this.timedCampaigns();
    this.changeoverCost = along(furnace.changeoverCost, sequences.flat());
  }

  get cost(): number {
    return this.changeoverCost + this.lp.objective;
  }

  /** A move settles which periods each campaign touches, and the LP then times them all afresh. */
  step(random: Random, threshold: number): void {
    const { furnace, layout, lp } = this;
    const campaigns = drawMove(furnace, this.campaigns, random);
    const sequences = campaigns && layOut(furnace, campaigns);
    if (!sequences) return;
    const isChanged = sequences.map((sequence, period) => {
      const old = this.sequences[period];
      return old.length !== sequence.length || sequence.some((substrate, place) => substrate !== old[place]);
    });
    if (!isChanged.includes(true)) return;
    for (const period of sequences.keys()) {
      if (isChanged[period - 1] || isChanged[period] || isChanged[period + 1])
        setBounds(lp, furnace, layout, sequences, period);
    }
    const changeoverCost = along(furnace.changeoverCost, sequences.flat());
    if (!lp.acceptIfBelow(threshold - changeoverCost)) return;
    this.sequences = sequences;
    this.changeoverCost = changeoverCost;
    this.campaigns = this.timedCampaigns();
  }

  plan(): GlassPlan {
    return planOf(this.furnace, this.sequences, this.layout, (column) => this.lp.value(column));
  }

  dispose(): void {
    this.lp.dispose?.();
  }

  private timedCampaigns(): Campaign[] {
    return campaignsOf(this.sequences, (period, substrate) =>
      sum(this.layout.making[period][substrate].map((column) => this.lp.value(column))),
    );
  }
}

export function furnaceLandscape(furnace: Furnace): Landscape<GlassPlan> {
  const layout = once(() => timingLp(furnace));
  return {
    temperatures() {
      // What a changeover costs, and what the stock of one run costs to hold for a period.
      const holding = mean(furnace.products.map(({ output, holdingCost }) => output * mean(holdingCost)));
      const scale = mean(furnace.changeoverCost.flat()) + holding * mean(furnace.days) ** 2 || 1;
      return { first: 0.3 * scale, last: 0.02 * scale };
    },
    enter: (plan, random) =>
      new FurnaceWalker(furnace, layout(), plan ? sequencesOf(furnace, plan) : firstSequences(furnace, random)),
  };
}
