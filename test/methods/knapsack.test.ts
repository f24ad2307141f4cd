import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { costOf, priceByRegions } from '../../shared/methods/dantzig-wolfe/pricing/charges.ts';
import { Knapsack } from '../../shared/methods/dantzig-wolfe/pricing/knapsack.ts';
import { knapsackPricer } from '../../shared/methods/dantzig-wolfe/pricing/knapsack-pricer.ts';
import { ModelBuilder } from '../../shared/model/builder.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';

function randomKnapsack(seed) {
  const random = new Random(seed);
  const size = random.integer(1, 5);
  const draw = (value) => Float64Array.from(range(size), value);
  // Whole weights, decimal ones, and ones too fine to tabulate.
  const [scale, jitter] = random.pick([
    [1, 0],
    [0.25, 0],
    [1e6, 999],
  ]);
  const weights = draw(() => scale * random.integer(-3, 9) + random.integer(0, jitter));
  const lower = draw(() => random.pick([0, 0, 0, -1, 1]));
  const side = () => ({ variable: random.below(size), threshold: random.integer(0, 2), above: random.chance(0.7) });
  const charges = range(random.below(5)).map(() => ({
    box: range(random.integer(1, 3)).map(side),
    cost: random.pick([Infinity, 3, -2, -5.5]),
  }));
  const upper = lower.map((least) => least + random.below(4));
  const problem = { costs: draw(() => random.uniform(-6, 3)), lower, upper, charges, exact: true, wanted: 3 };
  return { weights, capacity: scale * random.integer(-2, 25), problem };
}

function pointsWithin({ lower, upper }) {
  return range(lower.length).reduce(
    (points, at) =>
      points.flatMap((point) => range(upper[at] - lower[at] + 1).map((step) => [...point, lower[at] + step])),
    [[]],
  );
}

describe('the knapsack pricer', () => {
  it.each([
    ['by itself', (knapsack, problem) => knapsack.price(problem, 10)],
    ['by regions', (knapsack, problem) => priceByRegions(problem, (region) => knapsack.price(region, 10))],
  ])('matches enumeration, with charged boxes priced %s', (_, price) => {
    const property = fc.property(fc.noBias(fc.nat()), (seed) => {
      const { weights, capacity, problem } = randomKnapsack(seed);
      const fitting = pointsWithin(problem).filter((point) => sum(point.map((x, at) => x * weights[at])) <= capacity);
      const least = Math.min(...fitting.map((point) => costOf(problem, point)));
      const { points, bound } = price(new Knapsack(weights, capacity), problem);
      expect(bound).toBeCloseTo(least, 8);
      if (least < Infinity) expect(costOf(problem, points[0])).toBeCloseTo(least, 8);
      for (const point of points) expect(fitting.map(String)).toContain(String(point));
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
  });

  it('is chosen only when one row implies the others', () => {
    const pricerWith = (extra) => {
      const builder = new ModelBuilder();
      const [open, first, second] = range(3).map(() => builder.binary());
      builder.atMost(
        [
          [3, first],
          [4, second],
          [-7, open],
        ],
        0,
      );
      builder.atMost(extra({ open, first, second }), 0);
      return knapsackPricer(builder.build());
    };
    expect(
      pricerWith(({ open, first }) => [
        [1, first],
        [-1, open],
      ]),
    ).toBeDefined();
    expect(
      pricerWith(({ first, second }) => [
        [1, first],
        [-1, second],
      ]),
    ).toBeUndefined();
  });
});
