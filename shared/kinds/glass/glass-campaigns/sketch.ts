import { trialLp } from '../../../lp/trial-lp.ts';
import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { clamp, minBy, range, sum } from '../../../support/arrays.ts';
import type { Family, Furnace } from './furnace.ts';
import { addOutput } from './output.ts';
import { type TimingLp, timingLp } from './timing-lp.ts';

interface Point {
  days: number;
  cost: number;
}

/** Where a curve is sampled, as shares of a period to either side of the family's demand. */
const offsets = [0, 0.04, 0.1, 0.2, 0.4, 1, Infinity];

/**
 * The timing LP without products, for trying moves. A family's stock at the end of a period costs a convex function
 * of all its days so far, as if their mix could still be chosen. That is a little too cheap, and proves nothing.
 */
export function sketchLp(furnace: Furnace): TimingLp {
  const builder = new ModelBuilder();
  const running = furnace.days.map((upper) => furnace.families.map(() => builder.continuous({ upper })));
  furnace.families.forEach((family, index) => {
    for (const period of running.keys()) {
      const curve = stockCurve(furnace, family, period);
      const lowest = minBy(range(curve.length), (point) => curve[point].cost) ?? 0;
      const pieces = curve.slice(1).map((right, left): Term => {
        const width = right.days - curve[left].days;
        const cost = Math.abs(right.cost - curve[left].cost) / width;
        return [left < lowest ? 1 : -1, builder.continuous({ cost, upper: width })];
      });
      builder.offset += curve[lowest].cost;
      const soFar = running.slice(0, period + 1).map((columns) => columns[index]);
      builder.equal([...terms(soFar), ...pieces], curve[lowest].days);
    }
  });
  return timingLp(builder, furnace, running);
}

/** Treats all periods up to `period` as one. A family whose yields allow no mix has only the point of no days. */
function stockCurve(furnace: Furnace, family: Family, period: number): Point[] {
  const horizon = furnace.boundaries[period + 1];
  const products = family.products
    .map((product) => furnace.products[product])
    .map((product) => ({ ...product, demand: [sum(product.demand.slice(0, period + 1))] }));
  const builder = new ModelBuilder();
  const families = [{ ...family, products: range(products.length) }];
  const [[running]] = addOutput(builder, { days: [horizon], families, products }).running;
  const lp = trialLp(builder.build());
  const needed = sum(products.map(({ demand, openingStock }) => Math.max(0, demand[0] - openingStock)));
  const samples = offsets
    .flatMap((offset) => [-offset, offset])
    .map((offset) => clamp(needed + offset * furnace.days[period], 0, horizon));
  const curve = [...new Set(samples)]
    .sort((one, other) => one - other)
    .flatMap((days) => {
      lp.setColumnBounds(running, days, days);
      return lp.acceptIfBelow(Infinity) ? [{ days, cost: lp.objective }] : [];
    });
  lp.dispose?.();
  return curve;
}
