import { type Landscape, LpWalker } from '../../../methods/search/index.ts';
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

class FurnaceWalker extends LpWalker<Sequences, GlassPlan> {
  private campaigns: Campaign[];

  constructor(
    private readonly furnace: Furnace,
    private readonly layout: TimingLp,
    private sequences: Sequences,
  ) {
    super(trialAt(furnace, layout, sequences));
    this.campaigns = this.timedCampaigns();
    this.fixedCost = along(furnace.changeoverCost, sequences.flat());
  }

  /** A move settles which periods each campaign touches, and the LP then times them all afresh. */
  protected draw(random: Random): Sequences | undefined {
    const campaigns = drawMove(this.furnace, this.campaigns, random);
    const sequences = campaigns && layOut(this.furnace, campaigns);
    return sequences && this.changesIn(sequences).includes(true) ? sequences : undefined;
  }

  protected moveTo(plan: GlassPlan | undefined): Sequences | undefined {
    return plan && sequencesOf(this.furnace, plan);
  }

  protected setBounds(sequences: Sequences): number {
    const { furnace, layout, lp } = this;
    const isChanged = this.changesIn(sequences);
    for (const period of sequences.keys()) {
      if (isChanged[period - 1] || isChanged[period] || isChanged[period + 1])
        setBounds(lp, furnace, layout, sequences, period);
    }
    return along(furnace.changeoverCost, sequences.flat());
  }

  protected keep(sequences: Sequences): void {
    this.sequences = sequences;
    this.campaigns = this.timedCampaigns();
  }

  plan(): GlassPlan {
    return planOf(this.furnace, this.sequences, this.layout, (column) => this.lp.value(column));
  }

  private changesIn(sequences: Sequences): boolean[] {
    return sequences.map((sequence, period) => {
      const old = this.sequences[period];
      return old.length !== sequence.length || sequence.some((substrate, place) => substrate !== old[place]);
    });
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
