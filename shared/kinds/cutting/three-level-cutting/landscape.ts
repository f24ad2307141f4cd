import { HighsTrialLp } from '../../../lp/highs-trial-lp.ts';
import type { Landscape, Walker } from '../../../methods/search/index.ts';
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
      const walker = new PlantWalker(plant, patterns, choices?.open ?? firstSetups(plant, patterns));
      if (walker.cost < Infinity) return walker;
      walker.dispose();
      return undefined;
    },
  };
}

/** Its position is the setups, and an LP finds the quantities. */
class PlantWalker implements Walker<PlantPlan> {
  private readonly layout: SetupLp;
  private readonly lp: HighsTrialLp;
  private readonly open: Set<Setup>;
  private readonly moves: Moves;

  constructor(
    private readonly plant: Plant,
    patterns: Pattern[],
    openKeys: Set<string>,
  ) {
    this.layout = setupLp(plant, patterns, openKeys);
    const { setups, model } = this.layout;
    this.open = new Set(setups.filter(({ key }) => openKeys.has(key)));
    this.moves = new Moves(setups, this.open);
    // Patterns tie the parts together, which would fill in the inverse that the dense simplex keeps.
    this.lp = new HighsTrialLp(model);
    if (this.lp.acceptIfBelow(Infinity)) this.closeIdle();
  }

  get cost(): number {
    return this.lp.objective;
  }

  step(random: Random, threshold: number): void {
    if (this.flip([...new Set(this.moves.draw(random))], threshold)) this.closeIdle();
  }

  plan(): PlantPlan {
    const { model, levels, frequencies } = this.layout;
    const values = model.cost.map((_, column) => this.lp.value(column));
    for (const { column } of frequencies) values[column] = Math.ceil(values[column] - tolerance.primal);
    return planOf(this.plant, levels, frequencies, values);
  }

  dispose(): void {
    this.lp.dispose();
  }

  private flip(setups: Setup[], threshold: number): boolean {
    if (setups.length === 0) return false;
    for (const setup of setups) {
      for (const bounds of this.layout.boundsOf(setup, !this.open.has(setup))) this.lp.setColumnBounds(...bounds);
    }
    if (!this.lp.acceptIfBelow(threshold)) return false;
    for (const setup of setups) if (!this.open.delete(setup)) this.open.add(setup);
    return true;
  }

  private closeIdle(): void {
    const isIdle = (setup: Setup): boolean =>
      this.layout.quantitiesOf(setup).every((quantity) => this.lp.value(quantity) < tolerance.primal);
    this.flip([...this.open].filter(isIdle), Infinity);
  }
}
