import { HighsTrialLp } from '../../../lp/highs-trial-lp.ts';
import { type Landscape, LpWalker } from '../../../methods/search/index.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { mean, range } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { firstSetups } from './first-setups.ts';
import type { Setup } from './levels.ts';
import { Moves } from './moves.ts';
import { inPeriods, type Pattern } from './patterns.ts';
import { choicesIn, planOf } from './plan.ts';
import type { Plant } from './plant.ts';
import type { PlantPlan } from './schema.ts';
import { type SetupLp, setupLp } from './setup-lp.ts';

export function plantLandscape(plant: Plant, pool: () => Pattern[]): Landscape<PlantPlan> {
  return {
    temperatures() {
      // Each move takes an LP, so there are few, and the walk has to be cool.
      const costs = [...plant.products, ...plant.objects].map(({ setupCost }) => setupCost);
      const usual = mean(costs) || mean(plant.objects.map(({ patternCost }) => patternCost)) || 1;
      return { first: 0.15 * usual, last: 0.02 * usual };
    },
    enter(plan) {
      const choices = plan && choicesIn(plant, plan);
      const cargoes = pool().filter(({ holder }) => plant.holders[holder].isVehicle);
      const patterns = inPeriods(choices ? [...choices.patterns, ...cargoes] : pool(), range(plant.periods));
      const open = choices?.open ?? firstSetups(plant, patterns);
      return new PlantWalker(plant, setupLp(plant, patterns, open), open).startedAt(undefined);
    },
  };
}

/** Its position is the setups, and an LP finds the quantities. */
class PlantWalker extends LpWalker<Setup[], PlantPlan> {
  private readonly open: Set<Setup>;
  private readonly moves: Moves;

  constructor(
    private readonly plant: Plant,
    private readonly layout: SetupLp,
    openKeys: Set<string>,
  ) {
    // Patterns tie the parts together, which makes the pivots dense.
    super(new HighsTrialLp(layout.model));
    this.open = new Set(layout.setups.filter(({ key }) => openKeys.has(key)));
    this.moves = new Moves(layout.setups, this.open);
  }

  plan(): PlantPlan {
    const { model, levels, frequencies } = this.layout;
    const values = model.cost.map((_, column) => this.lp.value(column));
    for (const { column } of frequencies) values[column] = Math.ceil(values[column] - tolerance.primal);
    return planOf(this.plant, levels, frequencies, values);
  }

  protected draw(random: Random): Setup[] | undefined {
    const setups = [...new Set(this.moves.draw(random))];
    return setups.length > 0 ? setups : undefined;
  }

  /** Its LP has the patterns of one plan only, so it cannot go to another. */
  protected moveTo(plan: PlantPlan | undefined): Setup[] | undefined {
    return plan ? undefined : [];
  }

  protected setBounds(setups: Setup[]): number {
    for (const setup of setups) {
      for (const bounds of this.layout.boundsOf(setup, !this.open.has(setup))) this.lp.setColumnBounds(...bounds);
    }
    return 0;
  }

  protected keep(setups: Setup[]): void {
    for (const setup of setups) if (!this.open.delete(setup)) this.open.add(setup);
  }

  /** Setups that a move leaves idle are closed. */
  protected override attempt(setups: Setup[] | undefined, threshold: number): boolean {
    if (!super.attempt(setups, threshold)) return false;
    const idle = [...this.open].filter((setup) =>
      this.layout.quantitiesOf(setup).every((quantity) => this.lp.value(quantity) < tolerance.primal),
    );
    if (idle.length > 0) super.attempt(idle, Infinity);
    return true;
  }
}
