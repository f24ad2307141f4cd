import type { Landscape, Walker } from '../../../methods/search/index.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { mean, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { complete, construct } from './completion.ts';
import { Draft } from './draft.ts';
import { type Cut, type Mill, planOf, solutionOf, trimCostOf } from './mill.ts';
import type { MillPlan } from './schema.ts';

const mostRecut = 7;
/** In typical jumbos: what a move must gain for each pattern that it adds, or long runs would crumble for nothing. */
const patternCharge = 0.001;

export function landscape(mill: () => Mill): Landscape<MillPlan> {
  const typicalCost = (): number =>
    mean(mill().jumbos.map(({ cost, trimCost, width }) => cost || trimCost * width)) || 1;
  return {
    temperatures: () => ({ first: 0.02 * typicalCost(), last: 0.0005 * typicalCost() }),
    enter(plan, random) {
      const draft = plan ? Draft.of(mill(), solutionOf(mill(), plan)) : construct(mill(), random);
      return draft && walkerAt(draft, patternCharge * typicalCost());
    },
  };
}

function walkerAt(start: Draft, charge: number): Walker<MillPlan> {
  let [draft, cost] = [start, start.cost()];
  const patternsIn = ({ cuts }: Draft): number => sum(cuts.map(({ length }) => length));
  return {
    get cost() {
      return cost;
    },
    step(random, threshold) {
      const next = draft.copy();
      const grade = random.below(next.cuts.length);
      if (!next.cuts[grade]?.length || !(random.chance(0.2) ? shiftLot : recut)(next, grade, random)) return;
      const nextCost = next.cost();
      if (nextCost + charge * (patternsIn(next) - patternsIn(draft)) <= threshold) [draft, cost] = [next, nextCost];
    },
    plan: () => planOf(draft.mill, draft.solution()),
  };
}

/** Takes back a few jumbos, the first of them often a wasteful one and the rest near it in time, and cuts anew. */
function recut(draft: Draft, grade: number, random: Random): boolean {
  const { mill, rollStock } = draft;
  const cuts = draft.cuts[grade];
  const wasteOf = (cut: Cut): number =>
    mill.jumbos[cut.jumbo].products.reduce(
      (waste, product, place) => {
        const surplus = Math.min(cut.counts[place], rollStock[product][mill.periods - 1]);
        return waste + Math.max(0, surplus) * mill.products[product].surplusCost;
      },
      trimCostOf(mill, cut),
    );
  const pickWasteful = (): Cut => cuts[random.weighted(cuts.map((cut) => wasteOf(cut) + tolerance.zero))];
  const first = random.chance(0.5) ? pickWasteful() : random.pick(cuts);
  draft.cut(first, -1);
  const reach = random.pick([0, 1, 2, mill.periods]);
  for (let left = random.below(mostRecut); left > 0 && cuts.length > 0; left--) {
    const near = cuts.filter(({ period }) => Math.abs(period - first.period) <= reach);
    draft.cut(near.length === 0 || random.chance(0.15) ? pickWasteful() : random.pick(near), -1);
  }
  draft.dropSpare();
  return complete(draft, [grade], { urgency: 10 ** random.uniform(-3.5, -0.5) }, random);
}

/** Moves a lot, or part of it, to another period. */
function shiftLot(draft: Draft, grade: number, random: Random): boolean {
  const jumbo = random.pick(draft.mill.grades[grade].jumbos);
  const from = random.below(draft.mill.periods);
  const to = from + random.pick([-3, -2, -1, -1, 1, 1, 2]);
  if (to < 0 || to >= draft.mill.periods) return false;
  const waiting = Math.min(...draft.jumboStock[jumbo].slice(from, to));
  const count = Math.min(draft.made[jumbo][from], draft.room(jumbo, to), waiting);
  draft.make(jumbo, from, -count);
  draft.make(jumbo, to, count);
  return count > 0;
}
