import { HighsTrialLp } from '../../../lp/highs-trial-lp.ts';
import { type TrialLp, trialLp } from '../../../lp/trial-lp.ts';
import type { Landscape, Walker } from '../../../methods/search/index.ts';
import { ModelBuilder } from '../../../model/builder.ts';
import { mean, range, sum } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import type { Random } from '../../../support/random.ts';
import type { Furnace } from './furnace.ts';
import { CampaignMoves } from './moves.ts';
import { addOutput, type Output } from './output.ts';
import type { GlassPlan } from './schema.ts';
import { sketchLp } from './sketch.ts';
import { type Campaign, campaignsIn, campaignsOf, planOf, type Sequences, sequencesOf } from './timeline.ts';
import { type TimingLp, timingLp, trySequences } from './timing-lp.ts';

/** What all walkers of a furnace share. */
interface Terrain {
  furnace: Furnace;
  moves: CampaignMoves;
  sketch: TimingLp;
  full: TimingLp;
  output: Output;
}

function terrainOf(furnace: Furnace): Terrain {
  const builder = new ModelBuilder();
  const output = addOutput(builder, furnace);
  const full = timingLp(builder, furnace, output.running);
  return { furnace, moves: new CampaignMoves(furnace), sketch: sketchLp(furnace), full, output };
}

/** Sequences get the full LP if they would be the best so far with this much less of the sketch's last error. */
const errorDoubt = 0.25;

/** Walks on the sketch, and solves the LP with every product only where it may have found the best plan. */
class FurnaceWalker implements Walker<GlassPlan> {
  cost = Infinity;
  private readonly sketch: TrialLp;
  /** Co-production fills the basis inverse, which is too slow for our own simplex. */
  private readonly full: HighsTrialLp;
  private sequences: Sequences = [];
  private campaigns: Campaign[] = [];
  /** The true cost less the sketch's, where both were last known. */
  private error = 0;
  private readonly trueCosts = new Map<string, number>();
  private record = Infinity;

  constructor(private readonly terrain: Terrain) {
    this.sketch = trialLp(terrain.sketch.model);
    this.full = new HighsTrialLp(terrain.full.model);
  }

  step(random: Random, threshold: number): void {
    const campaigns = this.terrain.moves.draw(this.campaigns, random);
    if (campaigns) this.moveTo(sequencesOf(this.terrain.furnace, campaigns, 0), threshold);
  }

  jumpTo(plan: GlassPlan): boolean {
    const { furnace } = this.terrain;
    this.sequences = [];
    return this.moveTo(sequencesOf(furnace, campaignsIn(furnace, plan)), Infinity);
  }

  /** Takes on new sequences if they fit and the cost stays within `threshold`. */
  moveTo(sequences: Sequences, threshold: number): boolean {
    const { furnace, sketch } = this.terrain;
    const sketched = trySequences(furnace, sketch, this.sketch, sequences, threshold - this.error);
    if (sketched === undefined) return false;
    const isFirst = this.sequences.length === 0;
    if (isFirst || sketched + this.error - errorDoubt * Math.abs(this.error) < this.record) {
      const cost = this.trueCost(sequences);
      if (cost > threshold || cost === Infinity) {
        if (!isFirst) trySequences(furnace, sketch, this.sketch, this.sequences, Infinity);
        return false;
      }
      this.error = cost - sketched;
      this.record = Math.min(this.record, cost);
    }
    this.cost = sketched + this.error;
    this.sequences = sequences;
    this.campaigns = campaignsOf(furnace, sequences, (period, family) =>
      this.sketch.value(sketch.running[period][family]),
    );
    return true;
  }

  plan(): GlassPlan {
    const { furnace, full, output } = this.terrain;
    trySequences(furnace, full, this.full, this.sequences, Infinity);
    return planOf(furnace, this.sequences, output, (column) => this.full.value(column));
  }

  dispose(): void {
    this.sketch.dispose?.();
    this.full.dispose();
  }

  private trueCost(sequences: Sequences): number {
    const { furnace, full } = this.terrain;
    const key = sequences.join(' ');
    const cost = this.trueCosts.get(key) ?? trySequences(furnace, full, this.full, sequences, Infinity) ?? Infinity;
    this.trueCosts.set(key, cost);
    return cost;
  }
}

export function furnaceLandscape(furnace: Furnace): Landscape<GlassPlan> {
  const { days, families, products, openingFamily } = furnace;
  const terrain = once(() => terrainOf(furnace));
  return {
    temperatures() {
      const changeoverCost = mean(furnace.changeoverCost.flat().filter((cost) => cost > 0 && cost < Infinity));
      const holding = sum(products.map(({ holdingCost, demand }) => holdingCost * mean(demand))) / families.length;
      const scale = Math.max(changeoverCost, holding) || 1;
      return { first: 1.5 * scale, last: 0.15 * scale };
    },
    enter(plan, random) {
      const walker = new FurnaceWalker(terrain());
      const openers = openingFamily === undefined ? random.shuffled(range(families.length)) : [openingFamily];
      const opensWith = (family: number): boolean =>
        walker.moveTo(
          days.map(() => [family]),
          Infinity,
        );
      if (plan ? walker.jumpTo(plan) : openers.some(opensWith)) return walker;
      walker.dispose();
      return undefined;
    },
  };
}
