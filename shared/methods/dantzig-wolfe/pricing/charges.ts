import { type Box, type ComponentBound, keeps } from '../box.ts';
import type { Priced, PricingProblem } from './pricer.ts';

function holds(box: Box, point: Float64Array): boolean {
  return box.every((component) => keeps(component, point[component.variable]));
}

export function costOf({ costs, charges }: PricingProblem, point: Float64Array): number {
  let total = 0;
  for (let variable = 0; variable < point.length; variable++) total += costs[variable] * point[variable];
  for (const { box, cost } of charges) if (holds(box, point)) total += cost;
  return total;
}

/**
 * Prices with charges through a pricer that knows only bounds. Within a region, a box that is still undecided is
 * given the benefit of the doubt; where the best point does not earn that, the region is split on one of its sides.
 */
export function priceByRegions(problem: PricingProblem, priceRegion: (region: PricingProblem) => Priced): Priced {
  if (problem.charges.length === 0) return priceRegion(problem);
  const found: { point: Float64Array; cost: number }[] = [];
  let [best, bound] = [Infinity, Infinity];
  let ray: Float64Array | undefined;

  function search(lower: Float64Array, upper: Float64Array): void {
    const isOpen = ({ variable, threshold }: ComponentBound): boolean =>
      lower[variable] < threshold && threshold <= upper[variable];
    const reachable = problem.charges.filter(({ box }) =>
      box.every((component) => isOpen(component) || keeps(component, lower[component.variable])),
    );
    let leastCharge = 0;
    for (const { box, cost } of reachable) if (cost < 0 || !box.some(isOpen)) leastCharge += cost;
    if (leastCharge === Infinity) return;

    const priced = priceRegion({ ...problem, lower, upper, charges: [] });
    ray ??= priced.ray;
    for (const point of priced.points) {
      const cost = costOf(problem, point);
      if (cost < Infinity) found.push({ point, cost });
      best = Math.min(best, cost);
    }
    const [point] = priced.points;
    const misjudged = point && reachable.find(({ box, cost }) => box.some(isOpen) && holds(box, point) === cost > 0);
    const split = misjudged?.box.find(
      (side) => isOpen(side) && keeps(side, point[side.variable]) === misjudged.cost > 0,
    );
    if (!split || priced.bound + leastCharge >= best) {
      bound = Math.min(bound, priced.bound + leastCharge);
      return;
    }
    search(lower.with(split.variable, split.threshold), upper);
    search(lower, upper.with(split.variable, split.threshold - 1));
  }

  search(problem.lower, problem.upper);
  const points = found.sort((first, second) => first.cost - second.cost).map(({ point }) => point);
  return { points: points.slice(0, problem.wanted), bound, ray };
}
