import { trialLp } from '../../../lp/trial-lp.ts';
import { type Landscape, LpWalker } from '../../../methods/search/index.ts';
import { ModelBuilder, scaled } from '../../../model/builder.ts';
import type { Model } from '../../../model/model.ts';
import { afterOpening } from '../../../planning/runs/opening-runs.ts';
import { drawMove, type Lines } from '../../../planning/runs/run-moves.ts';
import { type RunStart, withoutRepeats } from '../../../planning/runs/run-starts.ts';
import { mean, range, sum } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import type { Random } from '../../../support/random.ts';
import { type Allocation, addAllocation, addLeftOvers, towardsMinimum, unitsOf } from './allocation.ts';
import { type Lineups, lineupsOf, planOf, productBefore } from './lineups.ts';
import type { Plant } from './plant.ts';
import type { ArticlesPlan } from './schema.ts';

/** The inventory model by period. A lineup only opens bounds, asks for minimum lots and takes hours away. */
interface QuantityLp {
  model: Model;
  allocation: Allocation;
  leftOver: number[][];
  minimumRow: number[][];
  capacityRow: number[];
}

function quantityLp(plant: Plant): QuantityLp {
  const builder = new ModelBuilder();
  const buckets = range(plant.periods).map((period) => ({ period }));
  const allocation = addAllocation(builder, plant, buckets, 'inventory');
  const leftOver = addLeftOvers(builder, plant);
  const minimumRow = buckets.map(({ period }) =>
    plant.products.map((one) => builder.atLeast(towardsMinimum(one, period, allocation, leftOver), 0)),
  );
  // Leaving out a frozen lot has a price above all that is at stake, so that the search can start anywhere.
  const stake =
    sum(plant.articles.map((one) => (one.margin + one.lostSaleCost) * (one.openingBacklog + sum(one.demand)))) +
    sum(plant.changeoverCost.flat()) +
    1;
  const capacityRow = allocation.made.map((made, period) => {
    for (const one of plant.products) {
      const [most, frozen] = [one.mostUnits[period], one.frozen.at(period)];
      if (most < plant.hours[period] / one.hoursPerUnit) builder.atMost(unitsOf(one, made), most);
      if (frozen === undefined) continue;
      const holding = plant.periods * sum(one.articles.map((article) => plant.articles[article].holdingCost));
      const missing = builder.continuous({ cost: frozen > 0 ? holding + (100 * stake) / frozen : 0 });
      builder.equal([...unitsOf(one, made), [1, missing]], frozen);
    }
    return builder.atMost(
      plant.products.flatMap((one) => scaled(unitsOf(one, made), one.hoursPerUnit)),
      plant.hours[period],
    );
  });
  return { model: builder.build(), allocation, leftOver, minimumRow, capacityRow };
}

/**
 * The moves see two steps to a period. A run that starts in the first opens the period, its changeover having ended the
 * period before. One that starts in the second leaves the first lot to the product that carries over.
 */
function runsOf(plant: Plant, lineups: Lineups): RunStart[] {
  const runs = lineups.flatMap((lineup, period) =>
    lineup.map((setup, position) => ({ period: 2 * period + Math.sign(position), setup })),
  );
  return withoutRepeats([{ period: 0, setup: plant.openingProduct }, ...runs]);
}

/** Undefined if a period has too many lots. */
function lineupsFrom({ periods, lotsPerPeriod }: Plant, runs: RunStart[]): Lineups | undefined {
  const lineups: Lineups = [];
  for (let period = 0, next = 1; period < periods; period++) {
    const [first, lineup] = [next, [runs[next - 1].setup]];
    while (next < runs.length && runs[next].period < 2 * period + 2) lineup.push(runs[next++].setup);
    if (lineup.length > lotsPerPeriod || runs[first]?.period === 2 * period) lineup.shift();
    if (lineup.length > lotsPerPeriod) return undefined;
    lineups.push(lineup);
  }
  return lineups;
}

class ArticlesWalker extends LpWalker<Lineups, ArticlesPlan> {
  private readonly lines: Lines;
  private lineups: Lineups = [];
  private runs: RunStart[] = [];

  constructor(
    private readonly plant: Plant,
    private readonly layout: QuantityLp,
  ) {
    super(trialLp(layout.model));
    this.lines = { periods: 2 * plant.periods, machines: [{ setups: plant.products }] };
  }

  protected draw(random: Random): Lineups | undefined {
    const [edit] = drawMove(this.lines, [this.runs], random);
    const runs = edit && afterOpening(this.plant.openingProduct, edit.runs, this.lines.periods);
    return runs && lineupsFrom(this.plant, runs);
  }

  protected moveTo(plan: ArticlesPlan = { lots: [], allocations: [] }): Lineups {
    return lineupsOf(this.plant, plan);
  }

  protected setBounds(lineups: Lineups): number {
    const { plant } = this;
    let [changeoverCost, state] = [0, plant.openingProduct];
    const changed = lineups.map((lineup, period) => {
      for (const product of lineup) {
        changeoverCost += plant.changeoverCost[state][product];
        state = product;
      }
      const old = this.lineups[period];
      return old?.length !== lineup.length || lineup.some((product, position) => product !== old[position]);
    });
    for (let period = 0; period < plant.periods; period++)
      if (changed[period - 1] || changed[period] || changed[period + 1]) this.openLots(lineups, period);
    return changeoverCost;
  }

  protected keep(lineups: Lineups): void {
    this.lineups = lineups;
    this.runs = runsOf(this.plant, lineups);
  }

  plan(): ArticlesPlan {
    return planOf(this.plant, this.lineups, this.layout.allocation, (column) => this.lp.value(column));
  }

  private openLots(lineups: Lineups, period: number): void {
    const { plant, layout, lp } = this;
    const lineup = lineups[period];
    const [before, last] = [productBefore(plant, lineups, period), lineup[lineup.length - 1]];
    const next = lineups[period + 1]?.[0];
    let available = plant.hours[period] - plant.changeoverHours[last][next ?? last];
    if (period === 0) available -= plant.changeoverHours[before][lineup[0]];
    for (let position = 1; position < lineup.length; position++)
      available -= plant.changeoverHours[lineup[position - 1]][lineup[position]];
    lp.setRowBounds(layout.capacityRow[period], -Infinity, available);

    const mayGoOn = next === last && (lineup.length > 1 || (plant.lotsPerPeriod === 1 && last !== before));
    for (const { product, articles, minimumLot, mostUnits } of plant.products) {
      let lots = 0;
      for (const other of lineup) if (other === product) lots++;
      const starts = lots - Number(product === before && product === lineup[0]);
      for (const article of articles)
        lp.setColumnBounds(layout.allocation.made[period][article][0][1], 0, lots > 0 ? mostUnits[period] : 0);
      lp.setColumnBounds(layout.leftOver[period][product], 0, mayGoOn && product === last ? minimumLot : 0);
      lp.setRowBounds(layout.minimumRow[period][product], starts * minimumLot, Infinity);
    }
  }
}

export function articlesLandscape(plant: Plant): Landscape<ArticlesPlan> {
  const layout = once(() => quantityLp(plant));
  return {
    temperatures() {
      // What a product's demand of one period costs to hold, or earns: the stake of moving one lot.
      const perProduct = (rate: 'holdingCost' | 'margin'): number =>
        sum(plant.articles.map((article) => article[rate] * mean(article.demand))) / plant.products.length;
      const scale = perProduct('holdingCost') + 0.02 * perProduct('margin') + mean(plant.changeoverCost.flat()) || 1;
      return { first: 2.5 * scale, last: 0.06 * scale };
    },
    enter: (plan) => new ArticlesWalker(plant, layout()).startedAt(plan),
  };
}
