import type { Landscape, Walker } from '../../../methods/search/index.ts';
import { groupBy } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { Coater } from './coater.ts';
import { afterFinishing, afterMounting, atStart, planOf, type Step, waitingFor } from './progress.ts';
import type { CoatingPlan } from './schema.ts';

export function coatingLandscape(coater: Coater): Landscape<CoatingPlan> {
  return {
    temperatures: () => ({ first: 0.4, last: 0.1 }),
    enter: (plan) => new OrderWalker(coater, finishingOrder(coater, plan)),
  };
}

/** A product for each layer, in the order of their last deposits. Without a plan, all first layers come first. */
function finishingOrder({ products }: Coater, plan: CoatingPlan | undefined): number[] {
  const depositsOn = groupBy(plan?.deposits ?? [], ({ product }) => product);
  return products
    .flatMap(({ name, layers }, product) =>
      layers.map(({ number }, place) => {
        const parts = depositsOn.get(name)?.filter(({ layer }) => layer === number) ?? [];
        return { product, last: Math.max(place, ...parts.map(({ position }) => position)) };
      }),
    )
    .sort((one, other) => one.last - other.last)
    .map(({ product }) => product);
}

/** Its position is the order in which layers are finished. Each mounts the cathodes that it lacks, the largest first. */
class OrderWalker implements Walker<CoatingPlan> {
  cost: number;
  private steps: Step[];

  constructor(
    private readonly coater: Coater,
    private order: number[],
  ) {
    ({ cost: this.cost, steps: this.steps } = this.build(order, Infinity));
  }

  step(random: Random, threshold: number): void {
    const moved = [...this.order];
    const from = random.below(moved.length);
    const block = moved.splice(from, random.chance(0.6) ? 1 : random.integer(2, 5));
    const span = 2 * this.coater.products.length;
    moved.splice(Math.max(0, from + random.integer(-span, span)), 0, ...block);
    const { cost, steps } = this.build(moved, threshold);
    if (cost <= threshold) [this.order, this.steps, this.cost] = [moved, steps, cost];
  }

  plan(): CoatingPlan {
    return planOf(this.coater, this.steps);
  }

  /** A cathode that is not in stock costs a whole line, so such an order never passes for the best. */
  private build(order: number[], threshold: number): { cost: number; steps: Step[] } {
    const { coater } = this;
    const stock = coater.types.map(({ available }) => available);
    const steps: Step[] = [];
    let [progress, cost] = [atStart(coater), 0];
    for (const product of order) {
      const { metal } = coater.products[product].layers[progress.open[product]];
      const { types } = coater.metals[metal];
      const mounted: number[] = [];
      let after = afterFinishing(coater, progress, product);
      while (!after) {
        const type = types.find((candidate) => stock[candidate] > 0) ?? types[0];
        cost += stock[type]-- > 0 ? 1 : 1 + coater.positions;
        if (cost > threshold || mounted.push(type) > coater.positions) return { cost: Infinity, steps };
        progress = afterMounting(progress, waitingFor(coater, progress, metal), coater.types[type].volume);
        after = afterFinishing(coater, progress, product);
      }
      progress = after;
      steps.push({ mounted, finished: [product] });
    }
    return { cost, steps };
  }
}
