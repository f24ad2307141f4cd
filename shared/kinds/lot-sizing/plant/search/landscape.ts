import { acceptanceThreshold, type Landscape, type Walker } from '../../../../methods/search/index.ts';
import { once } from '../../../../support/once.ts';
import type { Random } from '../../../../support/random.ts';
import type { Plant } from '../plant.ts';
import { planOf, scheduleOf } from '../schedule.ts';
import type { PlantPlan } from '../schema.ts';
import { Draft } from './draft.ts';
import { fill } from './fill.ts';
import { Moves } from './moves.ts';
import { scalesOf } from './scales.ts';

export class PlantWalker implements Walker<PlantPlan> {
  private readonly moves: Moves;

  constructor(
    readonly draft: Draft,
    random: Random,
  ) {
    this.moves = new Moves(draft, random);
  }

  get cost(): number {
    return this.draft.books.total;
  }

  step(_random: Random, threshold: number): void {
    const { books } = this.draft;
    this.moves.make(threshold);
    if (books.total > threshold) books.undo();
    books.keep();
  }

  walk(random: Random, temperature: number, count: number): void {
    for (let move = 0; move < count; move++) this.step(random, acceptanceThreshold(this.cost, temperature, random));
  }

  plan(): PlantPlan {
    return planOf(this.draft.plant, this.draft.schedule());
  }
}

export function plantLandscape(plant: Plant): Landscape<PlantPlan> {
  const scales = once(() => scalesOf(plant));
  return {
    temperatures: () => ({ first: 0.5 * scales().cost, last: 0.01 * scales().cost }),
    enter(plan, random) {
      const draft = new Draft(plant, scales());
      if (plan) draft.load(scheduleOf(plant, plan));
      else fill(draft, random);
      return new PlantWalker(draft, random);
    },
  };
}
